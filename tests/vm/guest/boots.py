"""Tests that each need a boot of their own. The boot before sets the disk up for the next."""

import zlib

from judge import DOWN, UP
from machine import *

STORED = "inverterd-state 1\nlevel 3700\nambient_shift 0\nalight_us 3600000000000\nstrikes 500\nfailed_strikes 7\n"

# It holds the boot up, with the root still read-only, until the test lets that go on.
UNIT = """[Unit]
DefaultDependencies=no
IgnoreOnIsolate=yes
After=inverterd.service
Before=systemd-remount-fs.service basic.target
FailureAction=poweroff-immediate

[Service]
Type=notify
NotifyAccess=all
TimeoutStartSec=infinity
ExecStart=python3 -u /opt/main.py
StandardOutput=file:/dev/ttyS1

[Install]
WantedBy=sysinit.target emergency.target
"""


def set_up_next_boot() -> None:
    configure(MAX8759)
    STATE.parent.mkdir(exist_ok=True)
    for path in STATE, STATE.with_suffix(".state.bak"):
        path.write_text(f"{STORED}crc32 {zlib.crc32(STORED.encode()):08x}\n")
    Path("/etc/systemd/system/boot-test.service").write_text(UNIT)
    run("systemctl --root=/ disable vm-test.service")
    run("systemctl --root=/ enable boot-test.service")


def light_early() -> Judge:
    """The devices come only now, so that the trace has every write."""
    load_drivers()
    board.reset(sim=False)
    watcher = Judge()
    board.plug_sim(True)
    until(lambda: unit("StatusText") == "lcd: on", "the lamp")
    assert not is_active("basic.target") and not is_active("dbus.socket") and not os.access("/", os.W_OK)
    assert watcher.verdict() == UP
    return watcher


def assert_the_state_is_picked_up(watcher: Judge) -> None:
    until_status(state="on", brightness=37, strikes=501, failed_strikes=7)
    ctl("set-brightness 42")
    until_stored("level 4200")
    until_status(warnings=[])
    assert "strikes 501" in STATE.read_text() and status()["lamp_hours"] >= 1000
    assert unit("NRestarts") == "0" and watcher.verdict() == UP


def normal() -> None:
    try:
        watcher = light_early()
    finally:
        run("systemd-notify --ready")
    assert_the_state_is_picked_up(watcher)
    run("systemctl stop inverterd")

    # From the next boot on, /var is a file system of its own.
    set_up_next_boot()
    run("mv /var /srv/var")
    run("mkdir /var")
    run("mount -t tmpfs none /var")  # keeps the shutdown from writing to the mount point
    with open("/etc/fstab", "a") as fstab:
        fstab.write("/srv/var /var none bind 0 0\n")


def emergency() -> None:
    run("systemd-notify --ready")
    until(lambda: is_active("emergency.target"), "emergency mode")
    watcher = light_early()
    assert not os.listdir("/var")
    run("systemctl --no-block default")
    assert_the_state_is_picked_up(watcher)

    # As in a shutdown, /var goes before the last save.
    ctl("set-brightness 43")
    run("umount --lazy /var")
    run("systemctl stop inverterd")
    assert "level 4300" in Path(f"/srv{STATE}").read_text() and watcher.verdict() == f"{UP} {DOWN}"
