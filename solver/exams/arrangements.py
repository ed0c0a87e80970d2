"""What students' special arrangements ask of an exam timetable.

A student who sits elsewhere still counts among their exam's seats. So a timetable itself shows
nothing of the arrangements, and only its seating does.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise, permutations

from solver.core.placements import SIDE_ROOMS
from solver.core.problem import once_per_problem
from solver.exams.records import ExamProblem

SEPARATE = SIDE_ROOMS[0]


@dataclass(frozen=True, slots=True)
class Need:
    """So many of an exam's students hold places of one kind until the last of them ends."""

    places: int
    minutes: int


@once_per_problem
def side_needs(problem: ExamProblem) -> dict[tuple[int, str], Need]:
    """Return what each exam needs of side rooms, by its position and the kind of room."""
    lengths = defaultdict(list)
    for each in problem.arrangements:
        if not each.room:
            continue
        for exam in problem.sittings.get(each.student, ()):
            if problem.exams[exam].needs_room:
                lengths[exam, each.room].append(each.length(problem.exams[exam].minutes))
    return {key: Need(places=len(own), minutes=max(own)) for key, own in lengths.items()}


def side_places(problem: ExamProblem, kind: str, period: str) -> list[tuple[str, int]]:
    """Return each open room and seat of this kind. A separate room has one, whatever its size."""
    places = []
    for room in problem.rooms:
        if room.purpose == kind and period not in room.unavailable:
            seats = 1 if kind == SEPARATE else room.seats
            places += [(room.code, number) for number in range(1, seats + 1)]
    return places


def reached(problem: ExamProblem, period: int, minutes: int) -> Iterator[int]:
    """Yield the period, and the later ones that begin during a sitting of this length in it."""
    end = problem.periods[period].start + timedelta(minutes=minutes)
    yield period
    for later in range(period + 1, len(problem.periods)):
        if problem.periods[later].start < end:
            yield later


@once_per_problem
def longest_stays(problem: ExamProblem) -> dict[tuple[int, int], int]:
    """Return how long the first exam of a pair keeps a student of both who has extra time."""
    found: dict[tuple[int, int], int] = {}
    for each in problem.arrangements:
        for a, b in permutations(problem.sittings.get(each.student, ()), 2):
            minutes = each.length(problem.exams[a].minutes)
            if minutes > problem.exams[a].minutes:
                found[a, b] = max(found.get((a, b), 0), minutes)
    return found


def _overruns(problem: ExamProblem) -> dict[tuple[int, int], int]:
    """Return how long after the first exam of a pair the second may start, where that matters.

    That is the longest stay of a student of both, and then the least break.
    """
    gaps = ((b.start - a.start).total_seconds() / 60 for a, b in pairwise(problem.periods))
    shortest = min(gaps, default=float("inf"))
    return {
        pair: minutes + problem.least_break
        for pair, minutes in longest_stays(problem).items()
        if minutes + problem.least_break > shortest
    }


@once_per_problem
def too_soon(problem: ExamProblem) -> dict[tuple[int, int], range]:
    """Return the minutes after the first exam of a pair starts at which the second may not start.

    While the first is running for everybody, that is a clash, which a weight may excuse.
    """
    return {
        (a, b): range(problem.exams[a].minutes if problem.weights.clash else 1, minutes)
        for (a, b), minutes in _overruns(problem).items()
    }
