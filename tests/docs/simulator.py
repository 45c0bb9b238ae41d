"""The display of './run demo', on a private bus that stands in for the system bus."""

import os
import select
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pages import BUILD, ROOT

DAEMON, CLIENT = BUILD / "daemon/inverterd", BUILD / "cli/inverterctl"
CONFIG = ROOT / "tools/demo.conf"

directory = tempfile.TemporaryDirectory(prefix="inverterd-docs.")
SCRATCH = Path(directory.name)
BUS = f"unix:path={SCRATCH}/bus"
os.environ.update(
    DBUS_SYSTEM_BUS_ADDRESS=BUS, DBUS_SESSION_BUS_ADDRESS=BUS, INVERTERD_PANEL_DIR=str(ROOT / "config/panels"), LC_ALL="C.UTF-8"
)


def attempt(*words: object, text: str = "") -> subprocess.CompletedProcess:
    return subprocess.run([str(word) for word in words], cwd=SCRATCH, input=text, text=True, capture_output=True, timeout=120)


def run(*words: object) -> str:
    result = attempt(*words)
    assert result.returncode == 0, f"{words} exited with {result.returncode}: {result.stderr}"
    return result.stdout


@contextmanager
def started(*words: object, **options: object) -> Iterator[subprocess.Popen]:
    with subprocess.Popen([str(word) for word in words], stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def await_latch() -> None:
    with started(CLIENT, "watch") as watch:
        assert any("(latched)" in run(CLIENT, "status") for _change in watch.stdout)


def relight() -> None:
    for command in ("simulate", "none"), ("clear-fault",), ("on",):
        run(CLIENT, *command)


@contextmanager
def running() -> Iterator[None]:
    with started("dbus-daemon", "--nofork", "--print-address", f"--config-file={ROOT}/tests/support/bus.conf", f"--address={BUS}") as bus:
        assert bus.stdout.readline()
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notify:
            (SCRATCH / "notify").unlink(missing_ok=True)
            notify.bind(str(SCRATCH / "notify"))
            environment = os.environ | {"NOTIFY_SOCKET": notify.getsockname()}
            with started(DAEMON, "--simulate", "--config", CONFIG, env=environment) as daemon:
                while True:
                    assert notify in select.select([notify, daemon.stdout], [], [])[0], "the daemon exited"
                    if b"READY=1" in notify.recv(512):
                        break
                notify.close()  # or the daemon would block once its queue was full
                relight()
                yield
            assert daemon.returncode == 0
