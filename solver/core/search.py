"""What a caller may ask of a search, whatever its method."""

from collections.abc import Callable
from typing import Protocol

from solver.core.placements import Timetable

Flag = Callable[[], bool]


def never() -> bool:
    """The flag that is never raised."""
    return False


class Search(Protocol):
    """Call `advance` until `finished`, take `best`, and then `close`."""

    @property
    def elapsed(self) -> float:
        """Seconds since the first `advance`, with those before any checkpoint."""

    @property
    def moves(self) -> int:
        """How many moves have been tried."""

    @property
    def fraction(self) -> float:
        """How much of the budget is used."""

    @property
    def finished(self) -> bool:
        """Whether the budget is used up, or nothing better can be found."""

    @property
    def standing(self) -> tuple[int, float]:
        """The best timetable's distance from feasible, and its cost.

        In a minimal search the cost includes the price of the changes.
        """

    @property
    def bound(self) -> float | None:
        """A cost that no timetable is below, if the method has proved one."""

    @property
    def pausable(self) -> bool:
        """Whether a checkpoint taken now would keep the work done so far."""

    def advance(self, seconds: float, stop_asked: Flag = never) -> None:
        """Work for about this long. The first call always makes a whole timetable.

        `stop_asked` is called often, and only on the caller's thread. Once it is true the call
        returns within about a second, after finishing in haste any timetable that is half made.
        """

    def settle(self, seconds: float) -> None:
        """Cool the timetable in hand for at most this long, and keep the result if it is the best.

        It is for a search that is being stopped early. The walk, `elapsed` and `moves` stay as they
        were, so the search can still go on. A method that builds timetables does nothing.
        """

    def offer(self, timetable: Timetable) -> None:
        """Keep what another search of the same problem has found, if it is better than the best.

        A method that builds timetables ignores it, as does a search that has no timetable yet.
        """

    def best(self) -> Timetable:
        """Return the best timetable found so far."""

    def checkpoint(self) -> bytes:
        """Return the state from which `open_search` can resume."""

    def close(self) -> None:
        """Stop any work that goes on in the background."""
