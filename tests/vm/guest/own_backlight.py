"""The device of backlight_name, as its users see it."""

import select
import socket

from judge import Judge
from machine import *

NODE = Path(f"/dev/{BACKLIGHT_MODULE}")
DEVICE = Path("/sys/class/backlight/lcd")
OFFERED = MAX8759 + "backlight_name = lcd\n"
SET_BRIGHTNESS = "org.inverterd.Inverter1 /org/inverterd/Inverter1/display/lcd org.inverterd.Inverter1.Display SetBrightness"
# What the kernel says when a busy host has not run the guest for a while.
STALL_MESSAGES = re.compile(r"hrtimer: interrupt took|clocksource|TSC |sched_clock|RT throttling|hogged CPU")
NETLINK_KOBJECT_UEVENT, KERNEL_GROUP = 15, 1


def read(attribute: str = "brightness") -> str:
    return (DEVICE / attribute).read_text().strip()


def write(value: int, attribute: str = "brightness") -> None:
    (DEVICE / attribute).write_text(str(value))


def start_lit(settings: str = OFFERED) -> Judge:
    watcher = start(settings)
    ctl("on")
    assert DEVICE.exists(), status()["warnings"]
    return watcher


@contextlib.contextmanager
def uevent_sources() -> Iterator[list[str]]:
    """When the block ends, the list has the SOURCE of each change that the kernel sent within it."""
    sources: list[str] = []
    with socket.socket(socket.AF_NETLINK, socket.SOCK_DGRAM, NETLINK_KOBJECT_UEVENT) as listener:
        listener.bind((0, KERNEL_GROUP))
        yield sources
        while select.select([listener], [], [], 0)[0]:
            head, *fields = listener.recv(4096).decode().split("\0")
            if head.startswith("change@") and head.endswith(f"/backlight/{DEVICE.name}"):
                sources += [field[7:] for field in fields if field.startswith("SOURCE=")]


def kernel_warnings() -> set[str]:
    """What the kernel has logged at the level of a warning or above, stack traces included."""
    lines = run("dmesg --level emerg,alert,crit,err,warn").stdout.splitlines()
    return {line for line in lines if not STALL_MESSAGES.search(line)}
