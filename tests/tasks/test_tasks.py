"""The tasks of ./run pass only when their checks ran and passed. Scripts stand in for the slow programs."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NO_BUILDING = "need() { :; }\nconfigure() { :; }\nquietly() { :; }\n"
# Notes each board in ./walked, and then runs ./board.N if there is one.
WALK = """case $1 in --*) exec seq 0 7 ;; esac
echo $1 >>walked
[ ! -f board.$1 ] || . ./board.$1
echo "board $1: 10 states, 100 moves"
"""
WHOLE_WALK = "walk: 8 boards, 80 states, 800 moves, no violation"


class Tasks(unittest.TestCase):
    def setUp(self):
        self.top = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name in ("tools", "config", "tests/data"):
            shutil.copytree(ROOT / name, self.top / name)
        shutil.copy(ROOT / "run", self.top)
        with (self.top / "tools/common.sh").open("a") as file:
            file.write(NO_BUILDING)
        self.script("build/proof/tests/walk", WALK)

    def script(self, name, text):
        path = self.top / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/bash\n# Task: stand in\n{text}\n")
        path.chmod(0o755)

    def start(self, *words):
        # One core, so that the boards are walked in order. A background job inherits SIGINT as ignored.
        return subprocess.Popen(
            ["env", "--default-signal=INT", "OMP_NUM_THREADS=1", "./run", *words],
            cwd=self.top,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def finish(self, task, status):
        output = task.communicate()[0]
        self.assertEqual(task.returncode, status, output)
        return output

    def run_task(self, status, *words):
        return self.finish(self.start(*words), status)

    def start_until(self, script, *words):
        """Returns the task once it is waiting in `script`, and a file that lets it go on when closed."""
        os.mkfifo(self.top / "fifo")
        self.script(script, "cat fifo")
        task = self.start(*words)
        return task, (self.top / "fifo").open("w")

    def walked(self):
        return "".join((self.top / "walked").read_text().split())

    def test_all_goes_on_after_a_failure_and_ends_with_a_table(self):
        self.script("tools/lint.sh", "echo bad; exit 1")
        self.script("tools/vm-test.sh", "exit 75")
        self.script("tools/demo.sh", "echo good")
        output = self.run_task(1, "all", "lint", "guest", "demo")
        self.assertRegex(output, r"\nlint +FAILED .* bad\nguest +STALLED .*\ndemo +passed .* good\nparts: 1 passed, 2 failed\n$")

    def test_all_prints_its_table_after_ctrl_c(self):
        self.script("tools/lint.sh", "echo good")
        task, fifo = self.start_until("tools/demo.sh", "all", "lint", "demo", "walk")
        with fifo:
            os.killpg(task.pid, signal.SIGINT)
            self.assertRegex(self.finish(task, 130), r"\nlint +passed .* good\n$")

    def test_all_runs_every_task_and_every_guest_test(self):
        parts = self.run_task(0, "all", "--help")
        # install-test builds the package.
        tasks = set(re.findall(r"^  (\S+)", self.run_task(0), re.MULTILINE)) - {"all", "deb"}
        self.assertEqual(set(re.findall(r" \./run (\S+)", parts.partition("\n")[2])), tasks)
        self.assertIn("--integration", parts)

        guest = {path.stem.removeprefix("test_") for path in ROOT.glob("tests/vm/guest/test_*.py")}
        by_default = re.search(r'^FILES = "(.*)"', (ROOT / "tests/vm/guest/main.py").read_text(), re.MULTILINE)[1]
        by_name = re.findall(r"vm-test(?:\.sh)? ([\w ]+)", parts + (ROOT / "tools/bench.sh").read_text())
        self.assertEqual(guest - set(" ".join([by_default, *by_name]).split()), set())

    def test_the_walk_names_a_board_that_dies_and_then_walks_only_that(self):
        self.script("board.3", "kill -KILL $$")
        self.assertIn("board 3 failed", self.run_task(123, "walk"))
        (self.top / "board.3").unlink()
        self.assertIn(WHOLE_WALK, self.run_task(0, "walk"))
        self.assertEqual(self.walked(), "012345673")

    def test_the_walk_fails_without_a_board(self):
        for program in ("exit 1", "exit 0"):
            self.script("build/proof/tests/walk", program)
            self.assertIn("lists no board", self.run_task(1, "walk"))

    def test_the_walk_starts_again_for_another_program_or_profile(self):
        self.run_task(0, "walk")
        self.script("build/proof/tests/walk", WALK + ":")
        self.run_task(0, "walk")
        (self.top / "config/panels/new.conf").write_text("[panel]\n")
        self.run_task(0, "walk")
        self.assertEqual(self.walked(), "01234567" * 3)

    def test_the_walk_keeps_the_profiles_that_it_began_with(self):
        self.script("board.0", "rm config/panels/generic-ccfl.conf")
        self.script("board.1", 'test -f "${INVERTERD_PANEL_DIR:-config/panels}/generic-ccfl.conf" || exit 1')
        self.assertIn(WHOLE_WALK, self.run_task(0, "walk"))

    def test_a_terminated_walk_starts_no_more_boards(self):
        task, fifo = self.start_until("board.2", "walk")
        with fifo:
            task.terminate()
            task.wait()
        # The output ends only when every process that the task started has gone.
        self.finish(task, -signal.SIGTERM)
        self.assertEqual(self.walked(), "012")
        self.assertIn(WHOLE_WALK, self.run_task(0, "walk"))
        self.assertEqual(self.walked(), "01234567")

    def fuzzers(self, ending=""):
        for name in ("config", "edid", "quantity", "state", "vcd"):
            self.script(f"build/fuzz/tests/fuzz/fuzz-{name}", f'echo "Done with $1"\n{ending if name == "state" else ""}')

    def test_the_fuzzers_get_a_new_seed_that_is_printed(self):
        self.fuzzers()
        seeds = set()
        for _ in range(3):
            output = self.run_task(0, "fuzz", "1")
            seeds.add(seed := re.search(r"The seed is (\d+)", output)[1])
            self.assertEqual(output.count(f"-seed={seed}\n"), 5)
        self.assertGreater(len(seeds), 1)

    def test_a_fuzzer_that_fails_at_its_exit_fails_the_task(self):
        self.fuzzers("echo a leak; exit 1")
        self.assertIn("a leak", self.run_task(1, "fuzz", "1"))


if __name__ == "__main__":
    unittest.main()
