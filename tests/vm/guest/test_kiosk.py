"""Idleness, with uinput devices and the real logind, and the timers for opening hours."""

from judge import DOWN, UP
from machine import *
from uinput import ABS_X, EV_ABS, EV_KEY, EV_REL, KEY_A, KEY_POWER, REL_X, Device, touch_screen

KIOSK = MAX8759 + "default_brightness = 50 %\nidle_dim = 5 s\nidle_brightness = 0 %\nidle_off = 8 s\n"
TIMERS = "inverterd-open.timer inverterd-close.timer"


def test_a_touch_screen_plugged_in_later_ends_idleness_and_an_inhibitor_prevents_it() -> None:
    watcher = start(KIOSK)
    with Device(EV_ABS, [ABS_X]) as accelerometer, Device(EV_KEY, [KEY_POWER]), touch_screen() as screen:
        until(lambda: accelerometer.send(ABS_X, 1, 2) or status()["state"] == "blanked", "idleness")
        codes = watcher.codes()
        assert codes[0] == HALF and codes[-1] == FLOOR and codes == sorted(codes, reverse=True) and len(codes) > 5
        assert status().items() >= {"idle": "off", "override": "idle", "brightness": 50}.items()

        screen.send(ABS_X, 100)
        until(lambda: "lamp" in board.nets_on(), "the lamp")
        assert watcher.verdict() == f"{UP} lamp- lamp+" and watcher.codes()[len(codes)] == HALF

        until_status(idle="dimmed")
        with subprocess.Popen(["systemd-inhibit", "--what=idle", "cat"], stdin=subprocess.PIPE):
            until_status(idle_inhibited=True, idle="active", output_brightness=50)
        until_status(idle_inhibited=False)


def test_a_key_or_a_pointer_wakes_it_and_a_joysticks_axes_do_not() -> None:
    with Device(EV_REL, [REL_X]) as mouse, Device(EV_ABS, [ABS_X], keys=(KEY_A,)) as joystick:
        watcher = start(KIOSK.replace("idle_off = 8 s", "idle_off = 1 h"))
        for wake in lambda: joystick.send(KEY_A, 1, 0, kind=EV_KEY), lambda: mouse.send(REL_X, 1):
            until(lambda: joystick.send(ABS_X, 1, 2) or status()["output_brightness"] == 0, "idleness")
            wake()
            until(lambda: watcher.code() == HALF, "the user's level")


@contextlib.contextmanager
def clock_ahead_by_a_week() -> Iterator[None]:
    """As when a board with no RTC learns the time, or resumes."""
    week = 7 * 24 * 3600
    time.clock_settime(time.CLOCK_REALTIME, time.time() + week)
    try:
        yield
    finally:
        time.clock_settime(time.CLOCK_REALTIME, time.time() - week)


def test_the_timers_for_opening_hours() -> None:
    watcher = start(MAX8759)
    ctl("on")
    run("sh -c 'cp /usr/share/doc/inverterd/opening-hours/* /etc/systemd/system'")
    try:
        run(f"systemctl enable --now {TIMERS}")
        for timer, state in zip(TIMERS.split()[::-1], ("off", "on")):
            assert run(f"systemctl show --value -p NextElapseUSecRealtime {timer}").stdout.strip()
            run(f"systemctl start {timer.replace('.timer', '.service')}")
            assert status()["state"] == state
        with clock_ahead_by_a_week():
            until(lambda: watcher.verdict() == f"{UP} {DOWN} {UP} {DOWN} {UP}", "both timers, and opening last")
            run(f"systemctl stop {TIMERS}")
        assert status()["state"] == "on"
    finally:
        run(f"systemctl disable --now {TIMERS}")
        run("sh -c 'cd /etc/systemd/system && rm inverterd-open.* inverterd-close.*'")
