"""How a search waits out a database that is away, or a disk that is full."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import connection

from timetabler import broker
from timetabler.runs import saving

logger = logging.getLogger(__name__)

Result = TypeVar("Result")

RETRY_SECONDS = 1.0
BRIEF_SECONDS = 10.0  # a restart of the database is over by then, and is not worth a warning
REPORT_LASTS_SECONDS = 30  # which is long enough to score a timetable for the next try


class Outage:
    """The time from a failed write to the next one that succeeds."""

    def __init__(self, shutting_down: threading.Event) -> None:
        self._shutting_down = shutting_down
        self._began: float | None = None
        self._next_try = 0.0

    @property
    def is_on(self) -> bool:
        return self._began is not None

    @property
    def may_try(self) -> bool:
        return time.monotonic() >= self._next_try

    def attempt(self, action: Callable[[], Result]) -> Result | None:
        """Return the action's result, or None if it must be tried again."""
        with self._trying():
            return action()
        return None

    def insist(self, action: Callable[[], Result]) -> Result:
        """Try the action until it succeeds, or fails while the worker is shutting down."""
        while True:
            with self._trying():
                return action()
            self._shutting_down.wait(RETRY_SECONDS)

    @contextmanager
    def _trying(self) -> Iterator[None]:
        """Swallow an error that may pass, and note whether the outage is on."""
        started = time.monotonic()
        try:
            yield
        except Exception as error:
            if self._shutting_down.is_set() or not saving.may_pass(error):
                raise
            self._note(error, seconds_taken=time.monotonic() - started)
        else:
            if self.is_on:
                logger.warning("The run can save again.")
                broker.CANNOT_SAVE.clear()
                self._began = None

    def _note(self, error: Exception, seconds_taken: float) -> None:
        now = time.monotonic()
        if self._began is None:
            logger.warning("A run cannot save, and will keep trying: %s", error)
            self._began = now
        self._next_try = now + max(RETRY_SECONDS, seconds_taken)
        connection.close()
        if reason := saving.disk_problem(error):
            broker.CANNOT_SAVE.post(reason, seconds=REPORT_LASTS_SECONDS)
        elif now - self._began > BRIEF_SECONDS:
            broker.CANNOT_SAVE.post(saving.DATABASE_REFUSES, seconds=REPORT_LASTS_SECONDS)
