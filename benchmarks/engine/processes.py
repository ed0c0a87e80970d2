"""Run a command that prints JSON, measure it, and perhaps interrupt it as a user would."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
import termios
import time
from dataclasses import dataclass
from typing import Any

RSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10
PROGRESS_BAR = b"% |"  # which `timetabler solve` first draws as its search begins
TERMINAL_SIZE = (24, 100)


class BenchmarkError(Exception):
    """A run failed, or its result did not stand up."""


@dataclass(frozen=True)
class Outcome:
    report: dict[str, Any]
    peak_mb: float
    stop_seconds: float | None  # from Ctrl-C to the end of the process, if it was interrupted


def run(command: list[str]) -> Outcome:
    """Run a command to its end."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        assert process.stdout
        return _outcome(command, process, process.stdout.read(), interrupted_at=None)


def run_and_stop(command: list[str], after: float) -> Outcome:
    """Run `timetabler solve`, and send it SIGINT when it has searched for this many seconds.

    It gets a terminal, since its progress bar is the only sign that loading is over.
    """
    terminal, its_end = pty.openpty()
    termios.tcsetwinsize(its_end, TERMINAL_SIZE)
    try:
        with subprocess.Popen(command, stdout=its_end, stderr=its_end) as process:
            os.close(its_end)
            output, interrupted_at = _watch(terminal, process.pid, after)
            return _outcome(command, process, output, interrupted_at)
    finally:
        os.close(terminal)


def _watch(terminal: int, pid: int, after: float) -> tuple[bytes, float | None]:
    """Return all that the process prints, and when it was interrupted, unless it ended first."""
    output = bytearray()
    while PROGRESS_BAR not in output and (text := _read(terminal)):
        output += text
    due = time.monotonic() + after
    while (left := due - time.monotonic()) > 0:
        is_readable, _, _ = select.select([terminal], [], [], left)
        if is_readable:
            text = _read(terminal)
            if not text:
                return bytes(output), None
            output += text
    os.kill(pid, signal.SIGINT)
    interrupted_at = time.monotonic()
    while text := _read(terminal):
        output += text
    return bytes(output), interrupted_at


def _read(terminal: int) -> bytes:
    """Return the next text, or none once the process has ended."""
    try:
        return os.read(terminal, 65536)
    except OSError:  # which is how Linux says that the other end is closed
        return b""


def _outcome(
    command: list[str],
    process: subprocess.Popen[bytes],
    output: bytes,
    interrupted_at: float | None,
) -> Outcome:
    _, status, usage = os.wait4(process.pid, 0)
    stop_seconds = None if interrupted_at is None else round(time.monotonic() - interrupted_at, 2)
    process.returncode = os.waitstatus_to_exitcode(status)
    text = output.decode().strip()
    last = text.splitlines()[-1] if text else ""
    if process.returncode not in (0, 1) or not last.startswith("{"):
        raise BenchmarkError(f"{' '.join(command)} failed:\n{text}")
    return Outcome(json.loads(last), usage.ru_maxrss / RSS_PER_MB, stop_seconds)
