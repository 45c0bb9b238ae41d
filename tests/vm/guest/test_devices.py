"""Devices that are missing, busy or late, and that go and return."""

from judge import DOWN, UP
from machine import *
from test_drivers import PWM, use_libgpiod_2
from test_faults import assert_journal_explains


def test_a_healthy_display_lights_beside_a_broken_one():
    """The judge fails on a write to any line but the healthy display's."""
    broken = MAX8759.replace(ADAPTER, "/dev/i2c-99") + "vdd_gpio = rig:5\nlamp_gpio = rig:6\n"
    watcher = start(f"{MAX8759}[display broken]\n{broken}")
    until(lambda: unit("StatusText") == "lcd: on, broken: fault after no-device", "the healthy display")
    assert "/dev/i2c-99" in ctl("--display broken status", check=False).stdout
    assert run("gpioinfo rig").stdout.count("inverterd") == 3
    ctl("reload")
    run("systemctl stop inverterd")
    assert unit("Result") == "success" and watcher.verdict() == f"{UP} {DOWN}"


def test_a_busy_line_is_named_and_no_output_is_touched_until_it_is_free():
    holder = subprocess.Popen(["gpioset", "--mode=signal", "rig", "2=0"])
    try:
        until(lambda: "gpioset" in run("gpioinfo rig").stdout, "the other program")
        watcher = start()
        assert "lamp_gpio rig:2: it is in use" in ctl("on", check=False).stderr
        assert_journal_explains("no-device", "no other program holds it")
        assert "lamp_gpio rig:2: it is in use" in journal() and not list(watcher.events())
    finally:
        holder.terminate()
        holder.wait()
    until_status(state="on")
    assert watcher.verdict() == UP


def test_a_chip_that_is_60_s_late():
    watcher = judge.Judge(first_line("rig"))
    plug_chip(False)
    configure(MAX8759)
    run("systemctl start inverterd")
    time.sleep(60)  # the lateness itself, which is longer than systemd would go on restarting
    assert status()["fault"] == "no-device" and not list(watcher.events())
    plug_chip(True)
    arrived = time.monotonic()
    watcher.watch(first_line("rig"))
    until(lambda: watcher.last("lamp"), "the lamp")
    lit = next(when for when, name, value in watcher.events() if (name, value) == ("lamp", 1))
    print(f"        the lamp was enabled {lit - arrived:.2f} s after the chip came")
    until_status(state="on")
    assert unit("NRestarts") == "0" and watcher.verdict() == UP


def replug(watcher):
    """Never with an input line: Linux 6.1 corrupts memory if gpio-sim goes while its interrupt is held."""
    plug_chip(False)
    watcher.lines_fell()
    until_status(fault="no-device")
    assert "vdd_gpio" in status()["warnings"][0]
    plug_chip(True)
    watcher.watch(first_line("rig"))


def test_a_chip_that_goes_while_lit():
    watcher = start(MAX8759 + "poll_interval = 10 s\n")
    ctl("on")
    replug(watcher)
    until_status(state="on", warnings=[])
    assert unit("NRestarts") == "0" and watcher.verdict() == f"{UP} gone {UP}"


def test_a_chip_that_goes_while_off():
    watcher = start()
    ctl("on")
    ctl("off")
    replug(watcher)
    until_status(state="off", warnings=[])
    assert watcher.verdict() == f"{UP} {DOWN} gone"
    ctl("on")
    assert unit("NRestarts") == "0" and watcher.verdict() == f"{UP} {DOWN} gone {UP}"


def test_a_failed_reload_keeps_a_display_whose_chip_has_gone():
    start()
    ctl("off")
    plug_chip(False)
    configure(MAX8759 + "temperature_sensor = none-such\n")
    assert "the running config stays in force" in ctl("reload", check=False).stderr
    plug_chip(True)
    ctl("on")


def test_a_chip_that_goes_with_libgpiod_2():
    for test in test_a_chip_that_goes_while_lit, test_a_chip_that_goes_while_off:
        reset()
        use_libgpiod_2()
        test()


def test_an_expander_that_goes_and_keeps_its_levels():
    chip = add_expander()
    watcher = start(f"{MAX8759}vdd_sense_gpio = {chip}:3 active-low\n", chip)
    ctl("on")
    remove_client(EXPANDER)
    until(lambda: watcher.last("control") == 0x04, "the lamp bit")
    poke(EXPANDER, 0, peek(EXPANDER, 1))  # the pins are as they were driven
    add_client("pca9534", EXPANDER)
    watcher.watch(first_line(chip))
    until_status(state="on", recent_faults=[])
    assert watcher.verdict() == f"{UP} {DOWN} {UP}"


def test_a_pwm_channel_that_is_unexported():
    watcher = start(f"panel = auo-b141ew03-vb\n{PWM}{RATED}", codes=range(150, 1001), register=None)
    ctl("on")
    next(Path("/sys/devices/platform/rig/pwm").glob("*/unexport")).write_text("0")
    until_status(state="on", strikes=2)
    assert watcher.verdict() == f"{UP} {DOWN} {UP}"


def test_a_reload_may_respell_a_line_that_is_held():
    watcher = start()
    ctl("on")
    CONFIG.write_text(CONFIG.read_text().replace("rig:2", "LAMP"))
    ctl("reload")
    until_status(state="on")
    assert watcher.verdict() == f"{UP} {DOWN} {UP}"
