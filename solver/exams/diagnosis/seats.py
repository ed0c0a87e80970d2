"""Whether there are seats enough for all the exams, and for those that compete for some."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from solver.core.findings import Finding
from solver.core.placements import Room
from solver.core.words import counted, listed, some
from solver.exams.diagnosis.graph import bitset, members
from solver.exams.diagnosis.room_notes import with_room_notes, with_turn_notes
from solver.exams.diagnosis.seating import Seating
from solver.exams.diagnosis.turns import Turns
from solver.exams.diagnosis.wording import codes_of, when
from solver.exams.naming import named

MOST_SETS = 12  # the commonest sets of rooms, and of periods, whose seats are counted


class Pool(NamedTuple):
    """Exams, and the rooms and the bitset of periods to which all of them are kept."""

    exams: list[int]
    rooms: Sequence[Room]
    periods: int


def periods_needed(seating: Seating) -> int:
    """Return the fewest periods that have seats for every sitting, and rooms for those alone."""
    most = max(seating.capacities or [0])
    if not most:
        return 1
    least = max(math.ceil(sum(seating.seats) / most), 1)
    if seating.alone:
        rooms = sum(seating.fewest_rooms(exam) for exam in seating.alone)
        least = max(least, math.ceil(rooms / len(seating.rooms_in_use)))
    return least


def too_few(seating: Seating, turns: Turns, opens: list[int]) -> Finding | None:
    """Find exams that outnumber their seats. Only the widest such fault is reported."""
    if seating.capacities is None or not seating.exams:
        return None
    counter = _SeatCounter(seating, turns)
    return (
        counter.by_length()
        or counter.by_features()
        or counter.by_rooms()
        or _at_one_time(seating, opens)
        or counter.by_periods(opens)
    )


class _SeatCounter:
    def __init__(self, seating: Seating, turns: Turns) -> None:
        self.seating, self.turns, self.problem = seating, turns, seating.problem
        limit = self.problem.seat_limit
        self.rooms = seating.rooms_in_use if limit is None else [Room("", limit)]
        self.turnaround = self.problem.turnaround if limit is None else 0
        self.everything = (1 << len(self.problem.periods)) - 1

    def by_length(self) -> Finding | None:
        """Count all the exams, and then those of each length or more."""
        problem, most = self.problem, max(self.seating.capacities or [0])
        lengths = {exam: problem.exams[exam].minutes for exam in self.seating.exams}
        for least in [0, *sorted(set(lengths.values()))]:
            pool = Pool(
                exams=[exam for exam, minutes in lengths.items() if minutes >= least],
                rooms=self.rooms,
                periods=bitset(
                    at for at, each in enumerate(problem.periods) if each.minutes >= least
                ),
            )
            needed, offered = self._count(pool)
            if pool.periods and needed > offered:
                which = f" of {least} minutes or more" if least else ""
                cause = (
                    f"The exams{which} need {needed:,} seats in all, "
                    f"but the periods{which} have {offered:,}."
                )
                remedy = "Add seats."
                if most:
                    more = math.ceil((needed - offered) / most)
                    remedy = f"Add seats, or at least {counted(more, 'period')}{which}."
                return self._with_notes(Finding(cause, remedy), pool)
        return None

    def by_features(self) -> Finding | None:
        """Count the exams that need some features."""
        needs = {exam: set(self.problem.exams[exam].features) for exam in self.seating.choices}
        for features in sorted({tuple(sorted(each)) for each in needs.values()} - {()}):
            pool = Pool(
                exams=[exam for exam, own in needs.items() if own.issuperset(features)],
                rooms=[room for room in self.rooms if set(features) <= set(room.features)],
                periods=self.everything,
            )
            needed, offered = self._count(pool)
            if needed > offered:
                finding = Finding(
                    f"The exams that need {listed(features)} need {needed:,} seats in all, "
                    f"but such rooms have {offered:,} over all the periods.",
                    "Add such rooms or more periods, or relax the exams' needs.",
                    events=codes_of(self.problem, pool.exams),
                )
                return self._with_notes(finding, pool)
        return None

    def by_rooms(self) -> Finding | None:
        """Count the exams that rules or reservations keep to some of the rooms."""
        choices = self.seating.choices
        distinct = Counter(choices.values())
        for choice, _ in distinct.most_common(MOST_SETS):
            within = {own for own in distinct if own.codes <= choice.codes}
            exams = [exam for exam, own in choices.items() if own in within]
            pool = Pool(exams=exams, rooms=choice.rooms, periods=self.everything)
            needed, offered = self._count(pool)
            if needed > offered:
                finding = Finding(
                    f"{named(self.problem, exams)} need {needed:,} seats in all, but the rooms "
                    f"open to them ({some(sorted(choice.codes))}) have {offered:,} "
                    "over all the periods.",
                    "Open more rooms to them, or add periods.",
                    events=codes_of(self.problem, exams),
                )
                return self._with_notes(finding, pool)
        return None

    def by_periods(self, opens: list[int]) -> Finding | None:
        """Count the exams that are kept to some of the periods."""
        common = Counter(opens[exam] for exam in self.seating.exams)
        for periods, _ in common.most_common(MOST_SETS):
            exams = [exam for exam in self.seating.exams if not opens[exam] & ~periods]
            pool = Pool(exams=exams, rooms=self.rooms, periods=periods)
            needed, offered = self._count(pool)
            if needed > offered:
                finding = Finding(
                    f"{needed:,} seats are needed for {named(self.problem, exams)}, which can only "
                    f"be held on {when(self.problem, periods)}. Those periods have {offered:,}.",
                    "Add seats, or relax the rules and pins that keep them to those periods.",
                    events=codes_of(self.problem, exams),
                )
                return self._with_notes(finding, pool)
        return None

    def _count(self, pool: Pool) -> tuple[int, int]:
        """Return the seats that the exams need, and those that they are offered."""
        return self.seating.needed(pool.exams), self._offered(pool, self.turnaround)

    def _offered(self, pool: Pool, turnaround: int) -> int:
        minutes = min(self.problem.exams[exam].minutes for exam in pool.exams)
        offered = 0
        for room in pool.rooms:
            periods = pool.periods & self.seating.open_periods(room, minutes)
            offered += room.seats * self.turns.count(periods, minutes, turnaround)
        return offered

    def _with_notes(self, finding: Finding, pool: Pool) -> Finding:
        by_turnaround = self._offered(pool, self.turnaround) < self._offered(pool, 0)
        if by_turnaround or self.problem.calendar.has_overlaps:
            finding = with_turn_notes(finding, self.problem, by_turnaround=by_turnaround)
        return with_room_notes(finding, self.seating, pool.exams)


def sure_to_be_seated(seating: Seating, opens: list[int]) -> dict[int, list[int]]:
    """Return the exams that are going on when a period starts, wherever they go, by period."""
    calendar = seating.problem.calendar

    @cache
    def always_during(open_periods: int, minutes: int) -> list[int]:
        periods = list(members(open_periods))
        last_begin = calendar.begins[periods[-1]]
        first_end = min(calendar.end_of(period, minutes) for period in periods)
        return [at for at, begin in enumerate(calendar.begins) if last_begin <= begin < first_end]

    found = defaultdict(list)
    for exam in seating.exams:
        for period in always_during(opens[exam], seating.problem.exams[exam].minutes):
            found[period].append(exam)
    return found


def _at_one_time(seating: Seating, opens: list[int]) -> Finding | None:
    """Find exams that are bound to be going on at once, and outnumber the seats."""
    problem, capacities = seating.problem, seating.capacities or []
    for period, exams in sorted(sure_to_be_seated(seating, opens).items()):
        if (needed := seating.needed(exams)) > capacities[period]:
            finding = Finding(
                f"{needed:,} seats are needed at once for {named(problem, exams)}, on "
                f"{when(problem, 1 << period)}, but there are {capacities[period]:,}.",
                "Add seats, or relax the rules and pins that keep them to that time.",
                events=codes_of(problem, exams),
            )
            return with_room_notes(finding, seating, exams)
    return None
