"""Suspend, restarts of the bus and the daemon, rescue and emergency mode, and, last of all, shutdown."""

from judge import DOWN, UP
from machine import *


def suspend(watcher: Judge) -> None:
    until(lambda: "inverterd" in run("systemd-inhibit --list").stdout, "the inhibitor")
    # Real S3 and s2idle do not wake under QEMU; this freezes every process and comes back.
    Path("/sys/power/pm_test").write_text("freezer")
    Path("/sys/module/suspend/parameters/pm_test_delay").write_text("1")
    before = watcher.verdict().count("suspend")
    run("systemctl suspend")
    until(lambda: watcher.verdict().count("suspend") > before, "the suspend")
    until(lambda: not status()["override"], "the resume")


def test_suspend_powers_down_first_and_resume_restores_the_users_state() -> None:
    watcher = start()
    ctl("on")
    ctl("set-brightness 37")
    code = status()["code"]
    suspend(watcher)
    until_status(state="on", brightness=37)
    assert watcher.verdict() == f"{UP} {DOWN} suspend {UP}" and watcher.codes()[-2:] == [code, code]

    ctl("lamp off")
    suspend(watcher)
    until_status(state="blanked")
    assert watcher.verdict().endswith(f"{DOWN} suspend vdd+ video+")


def test_the_lamp_stays_lit_through_a_restart_of_the_bus() -> None:
    watcher = start()
    ctl("on")
    pid = unit("MainPID")
    run("systemctl restart dbus")
    assert status()["state"] == "on"  # inverterctl waits for the daemon to reconnect
    run("systemctl restart systemd-logind")
    until(lambda: "inverterd" in run("systemd-inhibit --list", check=False).stdout, "the inhibitor")
    assert unit("MainPID") == pid and watcher.verdict() == UP


def test_start_last_keeps_off_and_on_through_a_restart() -> None:
    def restart() -> None:
        run("systemctl stop inverterd")
        Path("/run/inverterd/lcd.request").unlink(missing_ok=True)  # as a reboot does
        run("systemctl start inverterd")

    watcher = start(MAX8759 + "start = last\n")
    until_status(state="on")
    ctl("off")
    until_stored("request off")
    restart()
    until_status(state="off", override=None)
    assert watcher.verdict() == f"{UP} {DOWN}"

    ctl("on")
    until_stored("request on")
    restart()
    until_status(state="on")
    assert watcher.verdict() == f"{UP} {DOWN} {UP} {DOWN} {UP}"


def until_the_state_unit_ends() -> None:
    until(lambda: not is_active("inverterd-state"), "the end of inverterd-state.service")


@contextlib.contextmanager
def state_mount_id() -> Iterator[str]:
    """Of the daemon's state directory. It is held open, so that no other mount can get this ID."""
    directory = os.open(f"/proc/{unit('MainPID')}/root{STATE.parent}", os.O_PATH)
    try:
        yield re.findall(r"mnt_id:\s+(\d+)", Path(f"/proc/self/fdinfo/{directory}").read_text())[0]
    finally:
        os.close(directory)


def test_a_state_directory_that_is_there_at_the_start_is_never_mounted_again() -> None:
    """While it was being replaced, a save would fail."""
    STATE.parent.mkdir(exist_ok=True)
    start()
    until_the_state_unit_ends()
    with state_mount_id() as before:
        run("systemctl start inverterd-state")
        until_the_state_unit_ends()
        with state_mount_id() as after:
            assert after == before

    run("systemctl restart inverterd")
    ctl("set-brightness 37")
    run("systemctl stop inverterd")
    assert "level 3700" in STATE.read_text()


def isolate(target: str) -> None:
    drop_in = Path("/run/systemd/system/vm-test.service.d/isolate.conf")
    drop_in.parent.mkdir(exist_ok=True)
    drop_in.write_text("[Unit]\nIgnoreOnIsolate=yes\n")
    run("systemctl daemon-reload")
    watcher = start()
    ctl("on")
    pid = unit("MainPID")
    try:
        run(f"systemctl isolate {target}")
        until(lambda: not is_active("dbus") and not run("systemctl list-jobs --no-legend").stdout, "the isolation")
        assert is_active(target) and unit("StatusText") == "lcd: on" and watcher.verdict() == UP
    finally:
        run("systemctl isolate multi-user.target")
    until_status(state="on")
    assert unit("MainPID") == pid and watcher.verdict() == UP


def test_the_lamp_stays_lit_in_rescue_mode() -> None:
    isolate("rescue.target")


def test_the_lamp_stays_lit_in_emergency_mode() -> None:
    isolate("emergency.target")


def test_shutdown_powers_down_late_and_in_order() -> None:
    hold("late", "-p After=sysinit.target -p Before=basic.target")
    hold("verdict", "-p Before=inverterd.service")
    watcher = start(chip=board.add_lines())
    ctl("on")
    run("systemctl --no-block poweroff")
    until(Path("/run/late.reached").exists, "the end of the ordinary services")
    try:
        assert not is_active("basic.target") and unit("SubState") == "running" and watcher.verdict() == UP
    finally:
        Path("/run/late.released").touch()
    until(Path("/run/verdict.reached").exists, "the shutdown")
    assert watcher.verdict() == f"{UP} {DOWN}"
