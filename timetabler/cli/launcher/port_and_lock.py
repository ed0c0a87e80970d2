"""Make sure that the port and the data folder are ours before anything starts."""

import errno
import fcntl
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from timetabler.cli.launcher import LaunchError

HOST = "127.0.0.1"


def free_port(wanted: int) -> int:
    """Return `wanted` if nothing listens there, or any free port for 0."""
    if not 0 <= wanted <= 65535:
        raise LaunchError(f"There is no port {wanted}: use 1 to 65535, or 0 for any free one.")
    try:
        with socket.create_server((HOST, wanted)) as probe:
            return probe.getsockname()[1]
    except OSError as error:
        cause = "is already in use" if error.errno == errno.EADDRINUSE else "may not be opened"
        raise LaunchError(f"Port {wanted} {cause}. Choose another with --port.") from error


def listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def sole_use(data_dir: Path) -> Iterator[None]:
    """Lock the data folder. The system frees the lock however the launcher ends."""
    try:
        lock = (data_dir / "serve.lock").open("a")
    except OSError as error:
        raise LaunchError(f"The data folder {data_dir} is unusable: {error.strerror}.") from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise LaunchError(
                f"Another Timetabler is already using {data_dir}. "
                "Stop it, or choose another folder with --data-dir."
            ) from error
        yield
