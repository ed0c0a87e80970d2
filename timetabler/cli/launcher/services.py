"""A group of child processes that cannot outlive the launcher."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from timetabler.cli.launcher import LaunchError

GRACE_SECONDS = 8
STEADY_SECONDS = 10  # a service that ends sooner than this would only end again


class Services:
    """The services join the watchdog's process group, so Ctrl-C reaches the launcher alone."""

    def __init__(self) -> None:
        # Not under TMPDIR, which may be too long for a Unix socket's path of about 100 bytes.
        self.scratch = Path(tempfile.mkdtemp(prefix="timetabler-", dir="/tmp"))
        script = Path(__file__).with_name("watchdog.py")
        self._watchdog = subprocess.Popen(
            [sys.executable, "-I", "-S", script, self.scratch],
            stdin=subprocess.PIPE,
            process_group=0,
        )
        self._commands: dict[str, Sequence[str]] = {}
        self._processes: dict[str, subprocess.Popen[bytes]] = {}
        self._started: dict[str, float] = {}

    def start(self, name: str, command: Sequence[str]) -> None:
        self._commands[name] = command
        self._started[name] = time.monotonic()
        self._processes[name] = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, process_group=self._watchdog.pid
        )

    def restart_ended(self) -> None:
        """Start again whatever has ended, such as a worker killed for want of memory."""
        for name, process in self._processes.items():
            status = process.poll()
            if status is None:
                continue
            if time.monotonic() - self._started[name] < STEADY_SECONDS:
                raise LaunchError(f"The {name} ended with status {status} soon after it started.")
            print(f"The {name} ended with status {status}: starting it again.", file=sys.stderr)
            self.start(name, self._commands[name])

    def close(self) -> None:
        """Stop every service. The first goes last: it is the broker, which the others need."""
        processes = list(self._processes.values())
        _stop(processes[1:])
        _stop(processes[:1])
        self._watchdog.communicate()
        for process in processes:
            process.wait()


def _stop(processes: Sequence[subprocess.Popen[bytes]]) -> None:
    deadline = time.monotonic() + GRACE_SECONDS
    for process in processes:
        process.terminate()
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(0, deadline - time.monotonic()))
