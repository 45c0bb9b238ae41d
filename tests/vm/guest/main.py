"""Runs in the guest: every test, the shutdown last; or one of boots.py, if the kernel's command line names it."""

import importlib
import pathlib
import re
import sys
import time
import traceback

import boots
import machine

FILES = ["package", "drivers", "crashes", "faults", "devices", "setup", "desktop", "access", "system"]


def chosen_tests():
    selection = pathlib.Path("/opt/selection").read_text().split()
    tests = [
        (f"{file}.{name[5:]}", function)
        for file in ["bench"] * ("bench" in selection) + FILES
        for name, function in vars(importlib.import_module(f"test_{file}")).items()
        if name.startswith("test_")
    ]
    return [test for test in tests if not selection or any(word in test[0] for word in selection)]


def passes(name, *steps):
    started = time.monotonic()
    try:
        for step in steps:
            step()
    except Exception:
        print(f"FAILED  {name}\n{traceback.format_exc()}{machine.journal()[-2500:]}")
        return False
    print(f"ok      {name} ({time.monotonic() - started:.0f} s)")
    return True


def main():
    if boot := re.search(r"boot_test=(\w+)", pathlib.Path("/proc/cmdline").read_text()):
        results = [passes(f"boots.{boot[1]}", getattr(boots, boot[1]))]
    else:
        machine.prepare()
        results = [passes(name, machine.reset, function) for name, function in chosen_tests()]
        machine.run("systemctl stop inverterd", check=False)
        boots.set_up_next_boot()
    print(f"guest: {results.count(True)} passed, {results.count(False)} failed")
    sys.stdout.flush()
    pathlib.Path("/run/verdict.released").touch()
    machine.run("systemctl poweroff", check=False)


main()
