"""Writing the file that a command makes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.core.errors import ProblemError


def check_destination(out: Path, sources: tuple[Path, ...], flag: str = "--out") -> None:
    """Find out now, rather than after hours of search, and leave the file as it is."""
    with writing(out):
        if out.resolve() in [source.resolve() for source in sources]:
            raise ProblemError(f"{out}: this file is part of the input. Choose another {flag}.")
        existed = out.exists()
        out.open("ab").close()
        if not existed:
            out.resolve().unlink()


@contextmanager
def writing(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ProblemError(f"{out}: cannot be written: {error.strerror}.") from None
