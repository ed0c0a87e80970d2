"""How far a job has come, which also shows that its worker is alive.

This cannot go through the database: while a job stores, its transaction hides what it writes.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from uuid import UUID

from django.core.cache import caches
from redis import RedisError

BEAT_SECONDS = 0.25
SILENT_SECONDS = 20  # a worker that says nothing for this long is taken to be dead

Report = Callable[[float, str], None]


@dataclass
class Progress:
    fraction: float = 0
    step: str = "Starting"

    @property
    def percent(self) -> int:
        return round(100 * self.fraction)


def latest(ticket: UUID) -> Progress | None:
    return caches["uploads"].get(f"{ticket}:progress")


@contextmanager
def reporting(ticket: UUID) -> Iterator[Report]:
    """Yield a function that reports progress. A thread publishes it, even between reports."""
    progress = Progress()
    over = threading.Event()

    def report(fraction: float, step: str) -> None:
        progress.fraction = fraction
        progress.step = step

    def publish() -> None:
        with suppress(RedisError):
            caches["uploads"].set(f"{ticket}:progress", progress, timeout=SILENT_SECONDS)

    def beat() -> None:
        while not over.wait(BEAT_SECONDS):
            publish()

    publish()
    threading.Thread(target=beat, daemon=True).start()
    try:
        yield report
    finally:
        over.set()
