"""The guest's system, and the installed product."""

import contextlib
import json
import os
import re
import shlex
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import board
import nets
from judge import Judge

T = TypeVar("T")

CONFIG = Path("/etc/inverterd/inverterd.conf")
STATE = Path("/var/lib/inverterd/lcd.state")
DAEMON = "/usr/bin/inverterd"
OTHER_DAEMON = "/opt/inverterd-other-gpiod"
BUS = f"i2c_bus = {board.ADAPTER}\ni2c_address = 0x2c\n"
RATED = "rated_current = 5.5-6.5 mA\n"
MAX8759 = f"panel = auo-b141ew03-vb\ninverter = max8759\n{RATED}{BUS}"
# Its codes at 0, 50 and 100 %.
FLOOR, HALF, FULL = 0x27, 0x73, 0xFF
PWM = f"inverter = pwm\npwm_chip = {board.PWM_CHIPS}/pwmchip*\n"
PWM_CARD = f"panel = auo-b141ew03-vb\n{PWM}{RATED}"
# A 0-2.5 V input is 3103 of the 4096 steps of a DAC on 3.3 V.
DAC = "panel = auo-b141ew03-vb\ninverter = sysfs\noutput = mcp4725:out_voltage0_raw\n"
DAC_CARD = f"{DAC}code_range = 0-3103\n{RATED}"
# 15 % of 3103 is 465.45.
DAC_CODES = range(466, 3104)
DS3882 = f"panel = auo-b141ew03-vb\ninverter = ds3882\n{RATED}{BUS.replace('0x2c', '0x50')}"
# (20 - 1) / 126 is the first duty over 15 %.
DS3882_CODES = range(20, 128)
NO_ENABLE = "lamp_gpio = none\n"
AMBIENT = "ambient_sensor = opt3001\nambient_smoothing = 0 s\nambient_fade = 0 s\n"
THERMOMETER = "temperature_sensor = mlx90614:in_temp_object_raw\n"
BACKLIGHT_MODULE = "inverterd_backlight"
BACKLIGHT_MODULE_FILE = Path(f"/lib/modules/{os.uname().release}/extra/{BACKLIGHT_MODULE}.ko")
ALL_ON = set(nets.NETS)

cursor = ""


def run(command: str, check: bool = True, user: str | None = None) -> subprocess.CompletedProcess[str]:
    result = subprocess.run(shlex.split(command), capture_output=True, text=True, user=user, timeout=120)
    assert not check or result.returncode == 0, f"{command}: {result.stdout}{result.stderr}"
    return result


def ctl(arguments: str, **options: Any) -> subprocess.CompletedProcess[str]:
    return run(f"inverterctl {arguments}", **options)


def status() -> dict[str, Any]:
    result = ctl("status --json", check=False)
    return json.loads(result.stdout) if result.returncode == 0 else {}


def until(condition: Callable[[], T], what: object, limit_s: float = 60) -> T:
    """Waits for something that offers no event. Only a hang reaches the limit."""
    limit = time.monotonic() + limit_s
    while not (value := condition()):
        assert time.monotonic() < limit, f"waited in vain for {what}"
        time.sleep(0.05)
    return value


def until_status(**wanted: object) -> None:
    until(lambda: wanted.items() <= status().items(), wanted)


def until_code(watcher: Judge, code: int) -> None:
    until(lambda: watcher.codes()[-1] == code, f"code {code:#x}")


def until_stored(text: str) -> None:
    until(lambda: STATE.exists() and text in STATE.read_text(), f"a save with {text!r}")


def unit(name: str) -> str:
    return run(f"systemctl show inverterd --value -p {name}").stdout.strip()


def is_active(name: str) -> bool:
    return run(f"systemctl is-active {name}", check=False).returncode == 0


def journal(arguments: str = "") -> str:
    run("journalctl --sync", check=False)
    since = f"--cursor '{cursor}'" if cursor else "--boot"
    return run(f"journalctl -q {since} {arguments or '-u inverterd'}").stdout


def configure(settings: str, chip: str = "rig", active_low: bool = False) -> None:
    polarity = " active-low" * active_low
    wired = [net for net in nets.NETS if f"{net}_gpio = none" not in settings]
    lines = "".join(f"{net}_gpio = {chip}:{nets.NETS.index(net)}{polarity}\n" for net in wired)
    CONFIG.write_text(f"[display lcd]\n{lines}{settings}")


def start(settings: str = MAX8759, chip: str = "rig", active_low: bool = False, **expected: Any) -> Judge:
    """Starts the service, and returns the judge of all that it does."""
    configure(settings, chip, active_low)
    watcher = Judge(**expected)
    run("systemctl start inverterd")
    return watcher


def pca9685_card() -> str:
    return PWM_CARD.replace(str(board.PWM_CHIPS), f"{board.client('pca9685')}/pwm")


def has_libgpiod_2(program: str) -> bool:
    return b"gpiod_chip_request_lines" in Path(program).read_bytes()


def use_other_libgpiod() -> None:
    """Runs the daemon that is built with the major version of libgpiod that this release lacks."""
    assert has_libgpiod_2(OTHER_DAEMON) != has_libgpiod_2(DAEMON)
    run(f"mount --bind {OTHER_DAEMON} {DAEMON}")


def move_to(cgroup: str) -> None:
    (Path("/sys/fs/cgroup") / cgroup.strip().lstrip("/") / "cgroup.procs").write_text(str(os.getpid()))


@contextlib.contextmanager
def seated(user: str, inside: bool = False) -> Iterator[None]:
    """Gives the user the active session on seat0. With `inside`, what we run is part of it."""
    seat = Path("/run/systemd/seats/seat0")
    home = Path("/proc/self/cgroup").read_text()[3:]
    run(
        f"systemd-run --unit=seat --uid={user} -p PAMName=login -p TTYPath=/dev/tty1"
        " -p StandardInput=tty -E XDG_SEAT=seat0 -E XDG_VTNR=1 sleep infinity"
    )
    try:
        session = until(lambda: re.search(r"ACTIVE=(\w+)\nACTIVE_UID", seat.read_text()), "the session")[1]
        if inside:
            scope = f"systemctl show --value -p ControlGroup session-{session}.scope"
            move_to(until(lambda: run(scope).stdout.strip(), "its scope"))
        yield
    finally:
        move_to(home)
        run(f"loginctl kill-user --signal=KILL {user}", check=False)
        run("systemctl stop seat", check=False)
        run("systemctl reset-failed", check=False)
        until(lambda: "ACTIVE_UID" not in seat.read_text(), "the logout")


def hold(name: str, dependencies: str) -> None:
    """A unit that holds a shutdown up, from when /run/NAME.reached exists until /run/NAME.released does."""
    run(
        f"systemd-run -r --unit={name} -p DefaultDependencies=no -p Conflicts=shutdown.target"
        f" -p Before=shutdown.target {dependencies} -p 'ExecStop=sh -c"
        f' "touch /run/{name}.reached; until [ -e /run/{name}.released ]; do sleep 0.2; done"\' true'
    )


def load_drivers() -> None:
    """Leaves i2c-dev and uleds alone: loading those is the unit's job."""
    run("mount -t tracefs none /sys/kernel/tracing", check=False)
    run(f"modprobe -a {board.DRIVERS} uinput evdev")
    run("insmod /opt/rig.ko")
    run("mount -t configfs none /sys/kernel/config", check=False)
    nets.start_tracing()
    board.make_sim()


def install_backlight_module() -> None:
    """Puts it where DKMS would. Loading it is the unit's job."""
    run(f"install -D /opt/{BACKLIGHT_MODULE}.ko {BACKLIGHT_MODULE_FILE}")
    run("depmod")


def remove_backlight_module() -> None:
    if os.path.exists(f"/sys/module/{BACKLIGHT_MODULE}"):
        run(f"rmmod {BACKLIGHT_MODULE}")
    BACKLIGHT_MODULE_FILE.unlink()
    run("depmod")


def prepare() -> None:
    load_drivers()
    install_backlight_module()
    assert not os.path.exists("/sys/module/i2c_dev") and not os.path.exists("/sys/module/uleds")
    run("dpkg -i /opt/inverterd.deb")


def forget_state() -> None:
    for directory in "/var/lib/inverterd", "/run/inverterd":
        for file in Path(directory).glob("*"):
            file.unlink()


def reset() -> None:
    """A stopped service, fresh chips, and nothing stored."""
    global cursor
    run("systemctl stop inverterd")
    run("systemctl reset-failed inverterd", check=False)
    if os.path.samefile(DAEMON, OTHER_DAEMON):
        run(f"umount {DAEMON}")
    forget_state()
    board.reset()
    cursor = run("journalctl -q -n 1 -o cat --show-cursor").stdout.split("-- cursor: ")[1].strip()
