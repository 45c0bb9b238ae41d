"""backlight_name and its kernel module, under the hardened unit; and follow_bl_power."""

import errno
import signal
import struct

from judge import DOWN, UP
from own_backlight import *

FOLLOWED = Path("/sys/class/backlight/rig")


def setup(name: bytes = b"test", kind: int = 3, scale: int = 2, most: int = 100, level: int = 7, flags: int = 0) -> bytes:
    return struct.pack("32s5I", name, kind, scale, most, level, flags)


def error_of(call: Callable[..., object], *arguments: object) -> int | None:
    try:
        call(*arguments)
    except OSError as error:
        return error.errno
    return None


@contextlib.contextmanager
def stopped(pid: int) -> Iterator[None]:
    os.kill(pid, signal.SIGSTOP)
    try:
        until(lambda: "(stopped)" in Path(f"/proc/{pid}/status").read_text(), "the stop")
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


def test_stock_tools_move_the_lamp_and_zero_is_the_floor() -> None:
    watcher = start_lit()
    assert [read(name) for name in ("type", "scale", "max_brightness")] == ["firmware", "non-linear", "10000"]
    # With no -d, brightnessctl takes the first backlight, so the board's own is hidden from it.
    alone = "mount -t tmpfs none /sys/class/backlight && ln -s $0 /sys/class/backlight && brightnessctl set $1"
    for value, code in ("100%", FULL), ("0", FLOOR):
        run(f"unshare --mount sh -c '{alone}' {DEVICE.resolve()} {value}")
        until_code(watcher, code)
    with seated("alice", inside=True):
        call = "busctl call org.freedesktop.login1 /org/freedesktop/login1/session/auto org.freedesktop.login1.Session"
        run(f"{call} SetBrightness ssu backlight lcd 5000", user="alice")
        until_code(watcher, HALF)
    assert status()["brightness"] == 50 and watcher.verdict() == UP


def test_the_slider_follows_with_one_uevent_and_the_later_of_two_requests_wins() -> None:
    watcher = start_lit()
    with uevent_sources() as sources:
        ctl("set-brightness 70.43")
        until(lambda: read() == read("actual_brightness") == "7043", "the slider")
        write(7043)
        write(5000)
        until_code(watcher, HALF)
        assert status()["brightness"] == 50
    assert sources == ["hotkey", "sysfs", "sysfs"] and len(watcher.codes()) == 3

    # The daemon finds the write and the call waiting together.
    match = "type=method_call,member=SetBrightness"
    with subprocess.Popen(["dbus-monitor", "--system", match], stdout=subprocess.PIPE, text=True) as monitor:
        next(line for line in monitor.stdout if "NameLost" in line)
        with stopped(int(unit("MainPID"))):
            write(1000)
            call = subprocess.Popen(shlex.split(f"busctl -q call {SET_BRIGHTNESS} du 60 0"))
            next(line for line in monitor.stdout if "SetBrightness" in line)
        monitor.terminate()
    assert call.wait() == 0
    until(lambda: read() == "6000", "the later request")

    # The last write of a burst is never lost, whatever races with it.
    racer = subprocess.Popen(["sh", "-c", "for i in 1 2 3 4 5; do inverterctl set-brightness 3$i; done"])
    while racer.poll() is None:
        for value in range(2000, 2020):
            write(value)
    for value in range(4950, 5001):
        write(value)
    until_status(brightness=50)
    assert racer.returncode == 0 and read() == "5000" and watcher.verdict() == UP


def test_bl_power_blanks_and_neither_it_nor_systemd_backlight_outlives_a_restart() -> None:
    saved = Path("/var/lib/systemd/backlight/backlight:lcd")
    saved.parent.mkdir(exist_ok=True)
    saved.write_text("9000\n")
    watcher = start_lit()
    write(100)
    write(4, "bl_power")
    until_status(state="blanked", override="bl-power", brightness=1)
    assert "when 0 is written" in ctl("on", check=False).stderr
    write(0, "bl_power")
    until_status(state="on")
    write(1, "bl_power")
    until_status(state="blanked")

    # At the first start after installation, the state directory reaches the sandbox late.
    until_stored("level 100\n")
    run("systemctl stop inverterd")
    assert not DEVICE.exists()
    run("systemctl start inverterd")
    until_status(state="on", brightness=1)
    run("udevadm settle")
    assert "SYSTEMD_READY=0" in run(f"udevadm info {DEVICE}").stdout
    unit_state = "systemctl show --value -p InactiveExitTimestampMonotonic systemd-backlight@backlight:{}.service"
    assert run(unit_state.format("lcd")).stdout == "0\n" != run(unit_state.format("rig")).stdout
    assert (read(), read("bl_power"), status()["brightness"]) == ("100", "0", 1)
    assert watcher.verdict() == f"{UP} lamp- lamp+ {DOWN} {UP}"


def test_a_missing_module_a_taken_name_and_our_own_device_are_explained() -> None:
    def warning() -> str:
        return "".join(status()["warnings"])

    before = kernel_warnings()
    remove_backlight_module()
    try:
        watcher = start(MAX8759 + "backlight_name = rig\n")
        ctl("on")
        assert "not loaded; install inverterd-dkms" in warning()
    finally:
        install_backlight_module()
    run(f"modprobe {BACKLIGHT_MODULE}")
    until(lambda: "after the service started; run 'systemctl restart" in warning(), "the advice")
    run("systemctl restart inverterd")
    until(lambda: "has that name; choose another" in warning(), "the clash")

    configure(OFFERED + "follow_backlight = l*\n")
    ctl("reload")
    until(lambda: "a device that inverterd makes" in warning(), "the refusal")
    configure(MAX8759)
    ctl("reload")
    until_status(state="on", warnings=[])
    assert not DEVICE.exists() and kernel_warnings() <= before and watcher.verdict() == f"{UP} {DOWN} {UP}"


def test_the_module_checks_its_caller_and_its_input() -> None:
    run(f"modprobe {BACKLIGHT_MODULE}")
    before, device = kernel_warnings(), Path("/sys/class/backlight/test")
    assert NODE.stat().st_mode & 0o777 == 0o600
    NODE.chmod(0o666)
    refusal = run(f"cat {NODE}", check=False, user="alice").stderr
    NODE.chmod(0o600)
    assert "not permitted" in refusal

    with NODE.open("r+b", buffering=0) as node:
        names = [setup(name) for name in (b"", b"..", b"a/b", b"a b", b"a" * 32)]
        fields = [setup(kind=0), setup(kind=4), setup(scale=3), setup(most=0, level=0), setup(most=2**31)]
        for bad in *names, *fields, setup(level=101), setup(flags=2), setup()[:-1], setup() + b"x", bytes(4):
            assert error_of(node.write, bad) == errno.EINVAL, bad
        assert error_of(node.write, setup(b"rig")) == errno.EEXIST
        node.write(setup())
        assert error_of(node.write, setup(b"second")) == error_of(node.write, struct.pack("I", 101)) == errno.EINVAL
        assert error_of((device / "bl_power").write_text, "4") == errno.EOPNOTSUPP

        node.write(struct.pack("I", 8))
        assert not select.select([node], [], [], 0)[0]
        (device / "brightness").write_text("9")
        assert select.select([node], [], [], 0)[0] and error_of(node.write, bytes(4)) == errno.EBUSY
        assert struct.unpack("QIi", node.read(16))[1:] == (9, 0)
        assert run(f"rmmod {BACKLIGHT_MODULE}", check=False).returncode != 0
        kept = (device / "brightness").open("wb", buffering=0)
    with kept:
        assert not device.exists() and error_of(kept.write, b"1") == errno.ENODEV
    assert kernel_warnings() <= before


def test_a_followed_bl_power_blanks_and_polling_sets_no_level() -> None:
    (FOLLOWED / "brightness").write_text("500")
    watcher = start(MAX8759 + "follow_backlight = rig\nfollow_bl_power = on\n")
    ctl("on")
    ctl("set-brightness 30")
    (FOLLOWED / "bl_power").write_text("4")
    try:
        until_status(state="blanked", override="bl-power")
    finally:
        (FOLLOWED / "bl_power").write_text("0")
    until_status(state="on", brightness=30)
    (FOLLOWED / "brightness").write_text("500")
    until_status(brightness=50)
    assert watcher.verdict() == f"{UP} lamp- lamp+"
