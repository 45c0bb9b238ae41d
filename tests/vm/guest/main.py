"""Runs in the guest: every test, the shutdown last; or one of boots.py, if the kernel's command line names it."""

import importlib
import re
import sys
import time
import traceback
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import boots
import machine
import stalls

Test = Callable[[], None]

FILES = "package stalls drivers lines inverters cards sensors crashes faults devices probe setup desktop backlight kiosk access system".split()
ONLY_WHEN_NAMED = ["bench", "kiosk_bench", "naks", "more_cards", "dkms", "kills", "sliders"]
# The guest cannot repeat this one. If the host stalls it, vm-test boots again.
SHUTDOWN = "system.shutdown_powers_down_late_and_in_order"


def kernel_argument(name: str) -> str:
    match = re.search(rf"\b{name}=(\S+)", Path("/proc/cmdline").read_text())
    return match[1] if match else ""


def chosen_tests() -> dict[str, Test]:
    words = Path("/opt/selection").read_text().split()
    files = [file for file in ONLY_WHEN_NAMED if any(word.split(".")[0] == file for word in words)] + FILES
    tests = {
        f"{file}.{name[5:]}": function
        for file in files
        for name, function in vars(importlib.import_module(f"test_{file}")).items()
        if name.startswith("test_")
    }
    if only := kernel_argument("only_tests"):
        return {name: tests[name] for name in only.split(",")}
    for word in words:
        assert word == "boots" or any(word in name for name in tests), f"no test has '{word}' in its name"
    return {name: test for name, test in tests.items() if not words or any(word in name for word in words)}


def outcome(name: str, test: Test, tries: int) -> str:
    started = time.monotonic()
    try:
        stalls.run_until_judged(test, tries)
    except stalls.HostStalled as stall:
        print(f"STALLED {name} ({stall})")
        return "stalled"
    except Exception:
        print(f"FAILED  {name}\n{traceback.format_exc(-4)}{machine.journal()[-2500:]}")
        return "failed"
    print(f"ok      {name} ({time.monotonic() - started:.0f} s)")
    return "passed"


def after_reset(test: Test) -> Test:
    def both() -> None:
        machine.reset()
        test()

    return both


def main() -> None:
    outcomes: Counter[str] = Counter()
    if boot := kernel_argument("boot_test"):
        outcomes[outcome(f"boots.{boot}", getattr(boots, boot), 1)] += 1
    else:
        machine.prepare()
        for name, test in chosen_tests().items():
            outcomes[outcome(name, after_reset(test), 1 if name == SHUTDOWN else stalls.TRIES)] += 1
        machine.run("systemctl stop inverterd", check=False)
        boots.set_up_next_boot()
    print(f"guest: {outcomes['passed']} passed, {outcomes['failed']} failed, {outcomes['stalled']} stalled")
    sys.stdout.flush()
    Path("/run/verdict.released").touch()
    machine.run("systemctl poweroff", check=False)


try:
    main()
except Exception:
    # The unit's standard error goes to a journal that nobody will read.
    print(traceback.format_exc())
    raise
