"""How many exams can be held one after another, in periods that may overlap."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver.exams.diagnosis.graph import members
from solver.exams.times import MINUTES_PER_DAY, Calendar


class Wanted(NamedTuple):
    """An exam, or a group by its leader, that needs a turn to itself."""

    exam: int
    periods: int  # a bitset of those open to it
    minutes: int


class Shortfall(NamedTuple):
    """Exams of which only `fitting` can have a turn in the periods open to them."""

    exams: list[int]
    periods: int
    minutes: int  # the shortest of them
    fitting: int

    @property
    def excess(self) -> int:
        return len(self.exams) - self.fitting


def union(bitsets: Iterable[int]) -> int:
    found = 0
    for bits in bitsets:
        found |= bits
    return found


class Turns:
    """A turn is a set of periods so close that no two exams in them can follow each other."""

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar
        self._known: dict[tuple[int, int, int], list[int]] = {}

    def among(self, periods: int, minutes: int, gap: int = 0) -> list[int]:
        """Split a bitset of periods into the fewest turns, for exams this long and a gap after."""
        key = periods, minutes, gap
        if key not in self._known:
            self._known[key] = self._split(periods, minutes, gap)
        return self._known[key]

    def count(self, periods: int, minutes: int, gap: int = 0) -> int:
        return len(self.among(periods, minutes, gap))

    def shortfall(self, wanted: Sequence[Wanted], gap: int = 0) -> Shortfall | None:
        """Return the exams that most outnumber their turns, if any do."""
        choices = dict.fromkeys(each.periods for each in wanted)
        fixed = union(periods for periods in choices if periods.bit_count() == 1)
        worst = None
        for within in dict.fromkeys([*choices, fixed, union(choices)]):
            confined = [each for each in wanted if not each.periods & ~within]
            for minutes in sorted({each.minutes for each in confined}):
                long = [each for each in confined if each.minutes >= minutes]
                periods = union(each.periods for each in long)
                found = Shortfall(
                    exams=[each.exam for each in long],
                    periods=periods,
                    minutes=minutes,
                    fitting=self.count(periods, minutes, gap),
                )
                if found.excess > (worst.excess if worst else 0):
                    worst = found
        return worst

    def _split(self, periods: int, minutes: int, gap: int) -> list[int]:
        calendar = self._calendar
        turns: list[int] = []
        first_free = 0
        for period in members(periods):
            free = calendar.end_of(period, minutes) + gap
            if not gap:
                # Exams that a rule keeps to different days may still overlap after midnight.
                free = min(free, (calendar.days[period] + 1) * MINUTES_PER_DAY)
            if turns and calendar.begins[period] < first_free:
                turns[-1] |= 1 << period
                first_free = min(first_free, free)
            else:
                turns.append(1 << period)
                first_free = free
        return turns
