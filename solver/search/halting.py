"""Knowing when to let go: a stop has been asked, or the time is up."""

import threading
from collections.abc import Callable

from solver.core.search import Flag, never

# Even a run that is stopped at once gives its first timetable this long, which is enough for an
# ordinary plan to get one without a needless clash.
GRACE_SECONDS = 0.6


class Halt:
    """Tells all of a search's threads what the caller's flag says.

    The flag is read only on the caller's own thread, so that it may use that thread's database.
    """

    def __init__(self, elapsed: Callable[[], float], seconds: float | None) -> None:
        self._elapsed = elapsed
        self._seconds = seconds
        self.watch(never)

    def watch(self, stop_asked: Flag) -> None:
        """Go by this flag from now on, and forget what an earlier one said."""
        self._stop_asked = stop_asked
        self._caller = threading.get_ident()
        self._was_asked = False

    def is_asked(self) -> bool:
        """Return whether a stop has been asked."""
        if not self._was_asked and threading.get_ident() == self._caller:
            self._was_asked = self._stop_asked()
        return self._was_asked

    def must_hurry(self) -> bool:
        """Return whether a timetable that is half made must be finished by the quickest means.

        Using up a budget of moves is no reason, since it is not anybody's time.
        """
        elapsed = self._elapsed()
        is_late = self._seconds is not None and elapsed >= self._seconds
        return (is_late or self.is_asked()) and elapsed >= GRACE_SECONDS
