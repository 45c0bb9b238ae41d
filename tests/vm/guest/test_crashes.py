"""Crashes, with the lines on a PCA9534, which keeps them high when their owner dies."""

import signal
from dataclasses import replace

from judge import DOWN, UP
from machine import *


def start_on_expander(more: str = "") -> tuple[Judge, int]:
    watcher = start(MAX8759 + more, chip=board.add_lines())
    return watcher, int(unit("MainPID"))


def await_restart(old_pid: int) -> None:
    until(lambda: unit("MainPID") not in ("0", str(old_pid)), "a new daemon")
    until_status(state="on")


def crash_while_lit(how: signal.Signals) -> None:
    watcher, pid = start_on_expander()
    ctl("on")
    os.kill(pid, how)
    await_restart(pid)
    assert watcher.verdict() == f"{UP} {DOWN} {UP}"


def test_sigkill_while_lit() -> None:
    """Also libgpiod 32 and 40: what a line does when its owner exits is never left to chance."""
    crash_while_lit(signal.SIGKILL)


def test_sigkill_while_lit_with_the_other_libgpiod() -> None:
    use_other_libgpiod()
    crash_while_lit(signal.SIGKILL)


def test_a_segfault() -> None:
    crash_while_lit(signal.SIGSEGV)


def test_a_frozen_daemon() -> None:
    crash_while_lit(signal.SIGSTOP)
    assert "Watchdog timeout" in journal()


def test_sigkill_while_powering_up() -> None:
    watcher, pid = start_on_expander("t5 = 4 s\n")
    until(lambda: "video" in board.nets_on(), "video")
    os.kill(pid, signal.SIGKILL)
    await_restart(pid)
    assert watcher.verdict() == f"vdd+ video+ video- vdd- {UP}"


def test_sigkill_while_powering_down() -> None:
    watcher, pid = start_on_expander("t6 = 2 s\n")
    ctl("on")
    off = subprocess.Popen(["inverterctl", "off"], stderr=subprocess.DEVNULL)
    until(lambda: "lamp" not in board.nets_on(), "the lamp")
    os.kill(pid, signal.SIGKILL)
    assert off.wait() == 1
    await_restart(pid)
    watcher.delays = replace(watcher.delays, t6=2)
    assert watcher.verdict() == f"{UP} {DOWN} {UP}"


def test_a_crash_after_the_config_was_broken() -> None:
    watcher, pid = start_on_expander()
    ctl("on")
    CONFIG.write_text("[display lcd\n")
    os.kill(pid, signal.SIGKILL)
    until(lambda: "inverterd.conf:1" in journal(), "the failed restart")
    assert watcher.verdict() == f"{UP} {DOWN}"
    assert board.peek("pca9534", 1) & 7 == 0 and board.peek("max8759", 1) == 0x04


def test_safe_off_and_a_second_daemon_refuse_a_live_one() -> None:
    watcher, _ = start_on_expander()
    ctl("on")
    for command in "inverterd --safe-off", "inverterd":
        result = run(command, check=False)
        assert result.returncode == 1 and "another inverterd is running" in result.stderr
    assert watcher.verdict() == UP


def take_over() -> None:
    board.poke("max8759", 0x00, 0x08)
    board.poke("max8759", 0x01, 0x01)
    watcher = start(chip=board.add_lines(lit=True))
    ctl("on")
    assert (board.peek("max8759", 0), board.peek("max8759", 1)) == (0x27, 0x05)
    assert watcher.verdict() == ""
    run("systemctl stop inverterd")
    assert watcher.verdict() == DOWN


def test_a_lit_panel_is_taken_over_with_no_edge() -> None:
    take_over()


def test_a_lit_panel_is_taken_over_with_the_other_libgpiod() -> None:
    use_other_libgpiod()
    take_over()


def test_neither_a_failed_start_nor_a_missing_line_blanks_anything() -> None:
    chip = board.add_lines(lit=True)
    watcher = Judge()
    for mistake, starts in ("max_duty = 1 %\n", False), ("vdd_sense_gpio = NO_SUCH_LINE\n", True):
        configure(MAX8759 + mistake, chip)
        assert (run("systemctl start inverterd", check=False).returncode == 0) == starts
        run("systemctl stop inverterd")
        assert not watcher.writes() and board.peek("pca9534", 1) == 7
