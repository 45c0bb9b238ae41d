"""A kiosk's wake-ups. It runs only when named, and a miss fails nothing."""

from machine import *
from uinput import EV_KEY, KEY_A, Device

SECONDS = 20


def wakeups(each_tenth: Callable[[], None] = lambda: None) -> float:
    """Of the daemon's main thread, each second, once the signals and the save after a change have passed."""
    file = Path(f"/proc/{unit('MainPID')}/status")

    def switches() -> int:
        return int(re.findall(r"\nvoluntary_ctxt_switches:\s+(\d+)", file.read_text())[0])

    time.sleep(3)
    started, before = time.monotonic(), switches()
    while time.monotonic() < started + SECONDS:
        each_tenth()
        time.sleep(0.1)
    return (switches() - before) / (time.monotonic() - started)


def test_wakeups() -> None:
    with Device(EV_KEY, [KEY_A]) as keyboard:
        start(MAX8759 + "idle_off = 1 min\n")
        until_status(state="on")
        lit = wakeups()
        typing = wakeups(lambda: keyboard.send(KEY_A, 1, 0))
        configure(MAX8759 + "idle_off = 5 s\n")
        ctl("reload")
        until_status(state="blanked")
        blanked = wakeups()
    print(f"wake-ups a second, lit: {lit:.2f}")
    # One more wake-up can fall into a window by chance.
    print(f"blanked and idle: {blanked:.2f}; no more than lit: {'met' if blanked <= lit + 1 / SECONDS else 'MISSED'}")
    print(f"typing: {typing:.2f}; at most one more: {'met' if typing <= lit + 1 else 'MISSED'}")
