"""Counting the scorer's figures by kind, which the board only prices.

An assignment is counted by looking only at the exams in which it differs from a known one.
"""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from solver.core.board import UNPLACED
from solver.exams.board.assignments import rooms_and_students
from solver.exams.board.model import NOWHERE, Model
from solver.exams.board.state import PERIOD
from solver.exams.records import ExamProblem
from solver.exams.weights import Weights

NEVER = 1 << 40  # when an unplaced exam starts and ends

# The word for one of each figure, in the order in which a preview tells of them.
NOUNS = {
    "clash": "clash",
    "staff_clash": "staff clash",
    "back_to_back": "back-to-back",
    "far_back_to_back": "distant back-to-back",
    "over_day_limit": "over-limit exam",
    "same_day": "same-day pair",
    "overnight": "overnight pair",
    "staff_back_to_back": "staff back-to-back",
    "staff_far_back_to_back": "distant staff back-to-back",
    "staff_over_day_limit": "over-limit staff exam",
    "staff_overload": "staff overload",
    "staff_same_day": "staff same-day pair",
    "staff_overnight": "staff overnight pair",
}
ALWAYS_COUNTED = ("clash", "back_to_back", "same_day", "overnight")  # the others need a weight


class Times(NamedTuple):
    """When each exam is held. Each array is (E + 1), and ends with an exam that is never placed."""

    period: np.ndarray
    begin: np.ndarray
    end: np.ndarray
    day: np.ndarray

    def pauses(self, one: np.ndarray | int, other: np.ndarray) -> np.ndarray:
        """Return the minutes between placed exams, which are negative where they clash."""
        pause = np.maximum(self.begin[one] - self.end[other], self.begin[other] - self.end[one])
        return np.where(self.period[one] == self.period[other], -1, pause)

    def kinds(self, one: np.ndarray, other: np.ndarray, steps: np.ndarray) -> dict[str, np.ndarray]:
        """Return which pairs of placed exams have each trouble, given the calendar's `steps`."""
        clash = self.pauses(one, other) < 0
        adjacent = ~clash & (steps[self.period[one], self.period[other]] == 1)
        nights = abs(self.day[one] - self.day[other])
        return {
            "clash": clash,
            "back_to_back": adjacent & (nights == 0),
            "same_day": ~clash & ~adjacent & (nights == 0),
            "overnight": adjacent & (nights == 1),
        }


class Timekeeper:
    """Gives the real starts and ends of a problem's exams."""

    def __init__(self, problem: ExamProblem) -> None:
        calendar = problem.calendar
        # UNPLACED is -1, and so finds the last entry of these.
        self._begins = np.array([*calendar.begins, NEVER])
        self._lengths = np.array([*calendar.lengths, 0])
        self._days = np.array([*calendar.days, NEVER])
        self.minutes = np.array([*(exam.minutes for exam in problem.exams), 0])

    def times(self, slots: np.ndarray) -> Times:
        period = np.append(slots, UNPLACED)
        begin = self._begins[period]
        end = begin + np.minimum(self.minutes, self._lengths[period])
        return Times(period=period, begin=begin, end=end, day=self._days[period])

    def moved(self, times: Times, exams: np.ndarray, periods: np.ndarray) -> Times:
        """Return the times with a few exams in other periods, which is quicker than all anew."""
        period, begin, end, day = (each.copy() for each in times)
        period[exams] = periods
        begin[exams] = self._begins[periods]
        end[exams] = begin[exams] + np.minimum(self.minutes[exams], self._lengths[periods])
        day[exams] = self._days[periods]
        return Times(period=period, begin=begin, end=end, day=day)


class Diaries:
    """People's exams as a table, with one row for all who have the same ones."""

    def __init__(
        self, diaries: Mapping[str, list[int]], heads: Mapping[str, int], exams: int
    ) -> None:
        people: Counter[tuple[int, ...]] = Counter()
        for person, own in diaries.items():
            if len(own) > 1:
                people[tuple(own)] += heads.get(person, 1)
        width = max(map(len, people), default=1)
        self._table = np.full((len(people), width), exams, np.int32)
        for row, listed in zip(self._table, people, strict=True):
            row[: len(listed)] = listed
        self._people = np.array(list(people.values()), np.int64)
        by_exam = np.argsort(self._table, axis=None)
        self._rows = by_exam // width
        self._start = np.searchsorted(self._table.ravel()[by_exam], np.arange(exams + 1))
        self._last: tuple[list[int], np.ndarray, np.ndarray] | None = None

    def of(self, exams: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the rows that have any of these exams, and how many people each stands for."""
        if self._last is None or self._last[0] != exams.tolist():  # a preview asks again and again
            rows = np.unique(self._rows[_slices(self._start, exams)])
            self._last = exams.tolist(), self._table[rows], self._people[rows]
        return self._last[1:]


class Counts:
    """How many times each of the figures in `nouns` occurs in an assignment."""

    def __init__(
        self, problem: ExamProblem, model: Model, students: Diaries, empty: np.ndarray
    ) -> None:
        self._model = model
        self._weights = weights = problem.weights
        self._timekeeper = Timekeeper(problem)
        self._has_overlaps = problem.calendar.has_overlaps
        self._steps = np.array(problem.calendar.steps)
        self.nouns = {
            name: noun
            for name, noun in NOUNS.items()
            if name in ALWAYS_COUNTED or getattr(weights, name)
        }
        if weights.clash:
            self.nouns["clash"] = "alternative sitting"
        self._loads = {"": weights.for_students, "staff_": weights.for_staff}
        self._diaries = {}  # by the start of their figures' names
        if weights.clash or weights.over_day_limit:
            self._diaries[""] = students
        if weights.staff_clash or weights.staff_over_day_limit or weights.staff_overload:
            self._diaries["staff_"] = Diaries(problem.attendances, {}, len(problem.exams))
        self._assignment = empty
        self._times = self._timekeeper.times(empty[:, PERIOD])
        self._counts = dict.fromkeys(self.nouns, 0)
        # A preview moves the same exams many times, so their part in the held counts is kept.
        self._as_held: tuple[Collection[int], dict[str, int]] | None = None

    def hold(self, assignment: np.ndarray) -> None:
        """Make this the assignment from which others are counted."""
        changed = np.flatnonzero((assignment != self._assignment).any(axis=1))
        self._counts = self.of(assignment, changed.tolist())
        self._assignment = assignment
        self._times = self._timekeeper.times(assignment[:, PERIOD])
        self._as_held = None

    def of(self, assignment: np.ndarray, changed: Collection[int]) -> dict[str, int]:
        """Return the counts of an assignment that differs from the held one in these exams."""
        if not changed:
            return dict(self._counts)
        exams = np.array(sorted(changed))
        if self._as_held is None or self._as_held[0] != changed:
            self._as_held = changed, self._involving(exams, self._assignment)
        before, after = self._as_held[1], self._involving(exams, assignment)
        return {name: was + int(after[name] - before[name]) for name, was in self._counts.items()}

    def _involving(self, exams: np.ndarray, assignment: np.ndarray) -> dict[str, int]:
        """Count whatever these exams can have a part in."""
        weights = self._weights
        times = self._timekeeper.moved(self._times, exams, assignment[exams, PERIOD])
        found = self._pairs(exams, assignment, times)
        for prefix, diaries in self._diaries.items():
            table, people = diaries.of(exams)
            load = self._loads[prefix]
            if load.clash and self._has_overlaps:
                found[f"{prefix}clash"] = people @ _missed(table, times)
            elif load.clash:  # all but one of the exams that start together
                found[f"{prefix}clash"] = people @ beyond_limit(times.begin[table], 1)
            if load.over_day_limit:
                beyond = beyond_limit(times.day[table], weights.day_limit)
                found[f"{prefix}over_day_limit"] = people @ beyond
            if f"{prefix}overload" in self.nouns:
                runs = overloads(table, times, self._timekeeper.minutes, weights)
                found[f"{prefix}overload"] = people @ runs
        return found

    def _pairs(self, exams: np.ndarray, assignment: np.ndarray, times: Times) -> dict[str, int]:
        pairs = self._model.pairs
        edges = _slices(pairs.start, exams)
        one = np.repeat(exams, pairs.start[exams + 1] - pairs.start[exams])
        other = pairs.other[edges]
        is_changed = np.zeros(len(assignment), bool)
        is_changed[exams] = True
        once = (one < other) | ~is_changed[other]
        kept = once & (times.period[one] != UNPLACED) & (times.period[other] != UNPLACED)
        edges, one, other = edges[kept], one[kept], other[kept]

        kinds = times.kinds(one, other, self._steps)
        in_a_row = kinds["back_to_back"]
        far = kinds["far_back_to_back"] = np.zeros_like(in_a_row)
        if self._model.travel.far.any():
            far[in_a_row] = self._far_apart(assignment[one[in_a_row]], assignment[other[in_a_row]])
        is_so = np.array(list(kinds.values()), np.int64)
        students = (is_so @ pairs.students[edges]).tolist()
        staff = (is_so @ self._model.staff.shared[edges]).tolist()
        found = dict(zip(kinds, students, strict=True))
        return found | {f"staff_{name}": many for name, many in zip(kinds, staff, strict=True)}

    def _far_apart(self, ones: np.ndarray, others: np.ndarray) -> np.ndarray:
        """Return whether any rooms are far apart, for each two rows of an assignment."""
        travel = self._model.travel
        here = rooms_and_students(ones)[0][:, :, None]
        there = rooms_and_students(others)[0][:, None, :]
        far = travel.far[travel.site[here], travel.site[there]]
        return (far & (here != NOWHERE) & (there != NOWHERE)).any(axis=(1, 2))


def overloads(table: np.ndarray, times: Times, minutes: np.ndarray, weights: Weights) -> np.ndarray:
    """Return each row's runs of too many exams in too few hours."""
    period = np.where(times.period == UNPLACED, NEVER, times.period)
    in_order = np.take_along_axis(table, np.argsort(period[table], kind="stable"), axis=1)
    others = weights.overload_exams - 1
    first, last = in_order[:, :-others], in_order[:, others:]
    span = times.begin[last] + minutes[last] - times.begin[first]
    is_short = span <= weights.overload_hours * 60
    return (is_short & (times.period[last] != UNPLACED)).sum(axis=1)


def _missed(table: np.ndarray, times: Times) -> np.ndarray:
    """Return how many exams each row must miss, having sat whichever end soonest."""
    missed, free_from = np.zeros((2, len(table)), np.int64)
    for exams in np.take_along_axis(table, np.argsort(times.end[table]), axis=1).T:
        is_busy = times.begin[exams] < free_from
        missed += is_busy
        free_from = np.where(is_busy, free_from, times.end[exams])
    return missed


def beyond_limit(when: np.ndarray, limit: int) -> np.ndarray:
    """Return how many of each row's exams are beyond the limit for their day, or their start."""
    in_order = np.sort(when)
    later = in_order[:, limit:]
    return ((later == in_order[:, :-limit]) & (later != NEVER)).sum(axis=1)


def _slices(start: np.ndarray, exams: np.ndarray) -> np.ndarray:
    """Return the positions in all of these exams' slices of an array that `start` cuts."""
    slices = [np.arange(start[exam], start[exam + 1], dtype=int) for exam in exams]
    return np.concatenate(slices) if slices else np.zeros(0, int)
