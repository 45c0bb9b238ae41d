"""The guest's devices, and the installed product."""

import contextlib
import json
import os
import re
import shlex
import subprocess
import time
from pathlib import Path

import judge

SIM = Path("/sys/kernel/config/gpio-sim/rig")
CONFIG = Path("/etc/inverterd/inverterd.conf")
DROP_IN = Path("/run/systemd/system/inverterd.service.d/test.conf")
LINES = ["VDD", "VIDEO", "LAMP", "POWER_GOOD", "FAULT"]
INVERTER, EXPANDER, EEPROM, THERMOMETER = 0x2C, 0x20, 0x50, 0x48
ADAPTER = "SMBus stub driver"
BUS = f"i2c_bus = {ADAPTER}\ni2c_address = 0x2c\n"
RATED = "rated_current = 5.5-6.5 mA\n"
MAX8759 = f"panel = auo-b141ew03-vb\ninverter = max8759\n{RATED}{BUS}"

cursor = ""


def run(command, check=True, user=None):
    result = subprocess.run(shlex.split(command), capture_output=True, text=True, user=user, timeout=120)
    assert not check or result.returncode == 0, f"{command}: {result.stdout}{result.stderr}"
    return result


def ctl(arguments, **options):
    return run(f"inverterctl {arguments}", **options)


def status():
    result = ctl("status --json", check=False)
    return json.loads(result.stdout) if result.returncode == 0 else {}


def until(condition, what):
    """Waits for something that offers no event. Only a hang reaches the limit."""
    limit = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < limit, f"waited in vain for {what}"
        time.sleep(0.05)
    return value


def until_status(**wanted):
    until(lambda: wanted.items() <= status().items(), wanted)


def unit(name):
    return run(f"systemctl show inverterd --value -p {name}").stdout.strip()


def is_active(name):
    return run(f"systemctl is-active {name}", check=False).returncode == 0


def journal(arguments=""):
    run("journalctl --sync", check=False)
    since = f"--cursor '{cursor}'" if cursor else "--boot"
    return run(f"journalctl -q {since} {arguments or '-u inverterd'}").stdout


def bus_number():
    for name in Path("/sys/bus/i2c/devices").glob("i2c-*/name"):
        if name.read_text().strip() == ADAPTER:
            return int(name.parent.name[4:])
    return None


def poke(address, register, value):
    """i2c-stub is only memory, so the test plays the chip. The judge ignores these writes."""
    run(f"i2cset -y -f {bus_number()} {address} {register} {value}")


def peek(address, register):
    return int(run(f"i2cget -y -f {bus_number()} {address} {register}").stdout, 16)


def add_adapter():
    run(f"modprobe i2c-stub chip_addr={INVERTER},{EXPANDER},{EEPROM},{THERMOMETER}")
    until(lambda: Path(f"/dev/i2c-{bus_number()}").exists(), "the adapter")
    poke(INVERTER, 0x02, 0x08)  # a MAX8759 whose lamp is lit


def add_client(name, address):
    Path(f"/sys/bus/i2c/devices/i2c-{bus_number()}/new_device").write_text(f"{name} {address}")


def add_expander(lit=False):
    """Unlike gpio-sim's, a PCA9534's lines stay as they are when their owner dies."""
    for register, value in enumerate([7 * lit, 7 * lit, 0, 0xF8]):
        poke(EXPANDER, register, value)
    add_client("pca9534", EXPANDER)
    return f"{bus_number()}-0020"


def remove_client(address):
    Path(f"/sys/bus/i2c/devices/i2c-{bus_number()}/delete_device").write_text(str(address))


def plug_chip(present):
    (SIM / "live").write_text(str(int(present)))


def pull(line, high):
    chip = (SIM / "bank/chip_name").read_text().strip()
    device = (SIM / "dev_name").read_text().strip()
    path = f"/sys/devices/platform/{device}/{chip}/sim_gpio{LINES.index(line)}/pull"
    Path(path).write_text("pull-up" if high else "pull-down")


def first_line(label):
    """The kernel's trace numbers lines across all chips. Not from debugfs, which lists removed chips too."""
    (chip,) = (path for path in Path("/sys/class/gpio").glob("*/label") if path.read_text() == f"{label}\n")
    return int(chip.with_name("base").read_text())


def configure(settings, chip="rig"):
    lines = "".join(f"{key}_gpio = {chip}:{i}\n" for i, key in enumerate(["vdd", "video", "lamp"]))
    CONFIG.write_text(f"[display lcd]\n{lines}{settings}")


def start(settings=MAX8759, chip="rig", **expected):
    """Starts the service with the trace running, and returns the trace's judge."""
    configure(settings, chip)
    watcher = judge.Judge(first_line(chip), **expected)
    run("systemctl start inverterd")
    return watcher


def override(text):
    DROP_IN.parent.mkdir(parents=True, exist_ok=True)
    DROP_IN.write_text(text)
    run("systemctl daemon-reload")


def move_to(cgroup):
    (Path("/sys/fs/cgroup") / cgroup.strip().lstrip("/") / "cgroup.procs").write_text(str(os.getpid()))


@contextlib.contextmanager
def seated(user, inside=False):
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


def hold(name, dependencies):
    """A unit that holds a shutdown up, from when /run/NAME.reached exists until /run/NAME.released does."""
    run(
        f"systemd-run -r --unit={name} -p DefaultDependencies=no -p Conflicts=shutdown.target"
        f" -p Before=shutdown.target {dependencies} -p 'ExecStop=sh -c"
        f' "touch /run/{name}.reached; until [ -e /run/{name}.released ]; do sleep 0.2; done"\' true'
    )


def make_chip():
    """Leaves i2c-dev alone: loading that is the unit's job."""
    run("modprobe -a gpio-sim gpio-pca953x rig uinput evdev")
    run("mount -t configfs none /sys/kernel/config", check=False)
    for offset, name in enumerate(LINES):
        (SIM / f"bank/line{offset}").mkdir(parents=True)
        (SIM / f"bank/line{offset}/name").write_text(name)
    (SIM / "bank/num_lines").write_text("8")
    (SIM / "bank/label").write_text("rig")
    plug_chip(True)


def prepare():
    make_chip()
    assert not os.path.exists("/sys/module/i2c_dev") and not os.path.exists("/sys/module/uleds")
    run("dpkg -i /opt/inverterd.deb")


def reset():
    """A stopped service, fresh chips, and nothing stored."""
    global cursor
    run("systemctl stop inverterd")
    run("systemctl reset-failed inverterd", check=False)
    if DROP_IN.exists():
        DROP_IN.unlink()
        run("systemctl daemon-reload")
    for directory in "/var/lib/inverterd", "/run/inverterd":
        for file in Path(directory).glob("*"):
            file.unlink()
    run("rmmod i2c-stub", check=False)
    if (SIM / "live").read_text() == "0\n":
        plug_chip(True)
    # The kernel does not trace a PWM state that an earlier test has left in place.
    for channel in Path("/sys/devices/platform/rig/pwm").glob("*/pwm[0-9]"):
        (channel / "enable").write_text("0")
    add_adapter()
    pull("POWER_GOOD", True)
    pull("FAULT", False)
    cursor = run("journalctl -q -n 1 -o cat --show-cursor").stdout.split("-- cursor: ")[1].strip()
