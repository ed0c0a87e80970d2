"""Python's garbage collector, in a process that may hold a large plan."""

import gc


def collect_seldom() -> None:
    """A large plan is millions of lasting objects, which the collector would keep walking."""
    gc.set_threshold(50_000, 20, 20)
