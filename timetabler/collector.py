"""Python's garbage collector, in a process that may hold a large plan."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_seldom() -> None:
    """A large plan is millions of lasting objects, which the collector would keep walking."""
    gc.set_threshold(50_000, 20, 20)


@contextmanager
def lasting_objects() -> Iterator[None]:
    """Keep the collector from ever walking what is made here. It is for a command's one plan."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
