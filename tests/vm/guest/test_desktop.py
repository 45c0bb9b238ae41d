"""The desktop's routes, under the hardened unit, judged by the writes in the kernel's trace."""

from judge import DOWN, UP
from machine import *
from uinput import EV_KEY, EV_SW, KEY_A, KEY_DOWN, KEY_UP, SW_LID, Device

LED = "inverterd::lcd"
BOTH = MAX8759 + f"follow_backlight = rig\nled_name = {LED}\n"


def led_value() -> int:
    return int(Path(f"/sys/class/leds/{LED}/brightness").read_text())


def start_both() -> Judge:
    run("brightnessctl -d rig set 50%")
    watcher = start(BOTH)
    ctl("on")
    assert watcher.codes() == [HALF] and led_value() == 50
    return watcher


def test_brightnessctl_through_the_backlight_and_the_led_and_zero_is_the_floor() -> None:
    watcher = start_both()
    for device in "rig", LED:
        for value, code in ("100%", FULL), ("0", FLOOR), ("50%", HALF):
            run(f"brightnessctl -d {device} set {value}")
            until_code(watcher, code)
    assert status()["state"] == "on" and watcher.verdict() == UP


def test_loginds_set_brightness() -> None:
    watcher = start_both()
    with seated("alice", inside=True):
        call = "busctl call org.freedesktop.login1 /org/freedesktop/login1/session/auto org.freedesktop.login1.Session"
        run(f"{call} SetBrightness ssu leds {LED} 100", user="alice")
        until_code(watcher, FULL)
        run(f"{call} SetBrightness ssu backlight rig 0", user="alice")
        until_code(watcher, FLOOR)


def test_with_two_routes_nothing_echoes() -> None:
    watcher = start_both()
    run("brightnessctl -d rig set 404")
    until(lambda: led_value() == 40, "the LED")
    ctl("set-brightness 70.4")
    until(lambda: led_value() == 70, "the LED")
    assert status()["brightness"] == 70.4
    run(f"brightnessctl -d {LED} set 0")
    until_code(watcher, FLOOR)
    # An echo would have had a whole power cycle in which to come back.
    ctl("off")
    ctl("on")
    assert len(watcher.codes()) == 5 and status()["brightness"] == 0 and led_value() == 0


def test_keys_repeat_are_hot_plugged_and_signal_at_the_end() -> None:
    watcher = start(MAX8759 + "brightness_keys = on\ndefault_brightness = 40 %\n")
    ctl("on")
    for _ in range(2):
        until(lambda: status()["warnings"], "the report that there are no keys")
        with Device(EV_KEY, [KEY_A, KEY_DOWN, KEY_UP]) as keyboard:
            until_status(warnings=[])
            keyboard.send(KEY_A, 1, 0)
            keyboard.send(KEY_UP, 1, 2, 0)
            until_code(watcher, HALF)
            keyboard.send(KEY_DOWN, 1, 2, 0)
            until_status(brightness=40)

    with Device(EV_KEY, [KEY_A, KEY_UP]) as keyboard:
        until_status(warnings=[])
        ctl("set-brightness 100")
        match = "member=BrightnessChanged,arg1=key"
        monitor = subprocess.Popen(["dbus-monitor", "--system", match], stdout=subprocess.PIPE, text=True)
        next(line for line in monitor.stdout if "NameLost" in line)
        keyboard.send(KEY_UP, 1, 0)
        next(line for line in monitor.stdout if "double 100" in line)
        monitor.terminate()
        monitor.wait()


def test_typing_never_reaches_the_daemon() -> None:
    with Device(EV_KEY, [KEY_A, KEY_UP]) as keyboard:
        start(MAX8759 + "brightness_keys = on\nstart = off\ndefault_brightness = 0 %\n")
        until_status(warnings=[])
        counters = Path(f"/proc/{unit('MainPID')}/io")
        before = int(counters.read_text().split()[1])
        keyboard.send(KEY_A, *[1, 0] * 200)
        keyboard.send(KEY_UP, 1, 0)
        until_status(brightness=5)
        assert int(counters.read_text().split()[1]) - before < 20 * 24


def test_the_lid_and_systemd_29328_stopping_with_it_shut_keeps_the_level() -> None:
    with Device(EV_SW, [SW_LID]) as lid:
        watcher = start(MAX8759 + "lid_switch = on\n")
        ctl("on")
        ctl("set-brightness 50")
        lid.send(SW_LID, 1)
        until_status(state="blanked", override="lid")
        run("systemctl restart inverterd")
        until_status(state="blanked", brightness=50)
        lid.send(SW_LID, 0)
        until_status(state="on")
        assert watcher.verdict() == f"{UP} {DOWN} {UP}" and watcher.codes()[-1] == HALF
        lid.send(SW_LID, 1)
        until_status(state="blanked")
    until_status(state="on")
