"""Turning who shares which exams, and how periods lie, into arrays."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from solver.core.compiled.vectors import padded, wide_rows
from solver.core.errors import ProblemError
from solver.exams.arrangements import side_needs, side_places
from solver.exams.board.encode_links import Link, links_of
from solver.exams.board.model import (
    COMES_LATER,
    FOLLOWS,
    OVERLAPS,
    PROHIBITIVE,
    Clock,
    Pairs,
    Staff,
)
from solver.exams.board.ragged import starts
from solver.exams.records import ExamProblem
from solver.exams.times import Calendar
from solver.exams.weights import Load


class Edges(NamedTuple):
    """Each ordered pair of exams that share people, sorted. Every array is (edges)."""

    exam: np.ndarray
    other: np.ndarray
    students: np.ndarray
    staff: np.ndarray


def edges_of(problem: ExamProblem) -> Edges:
    exams = len(problem.exams)
    by_students = _pair_keys(problem.sittings.values(), exams)
    by_staff = _pair_keys(problem.attendances.values(), exams)
    by_cohort = {name: _pair_keys([own], exams) for name, own in problem.cohorts.items()}
    everybody = np.concatenate([by_students, by_staff, *by_cohort.values()])
    keys, people = np.unique(everybody, return_counts=True)
    staff = np.bincount(np.searchsorted(keys, by_staff), minlength=len(keys))
    students = people - staff
    for name, own_keys in by_cohort.items():  # so far it counts as one student
        students[np.searchsorted(keys, own_keys)] += problem.heads[name] - 1
    exam, other = np.divmod(keys, exams)
    return Edges(exam, other, students.astype(np.int32), staff.astype(np.int32))


def encode_pairs(problem: ExamProblem, edges: Edges) -> Pairs:
    exams, weights = len(problem.exams), problem.weights
    price = _pair_prices(problem, weights.for_students)
    pair_counts = np.bincount(edges.exam, weights=edges.students, minlength=exams)
    _check_prices_fit(problem, price, pair_counts)
    excused = edges.students * (weights.clash > 0) + edges.staff * (weights.staff_clash > 0)
    links = links_of(problem)
    link_rows = [
        (each.other, each.kind, each.weight, each.in_step, each.amount, each.first_minute)
        for each in links
    ]
    needs, places = _side_rooms(problem)
    return Pairs(
        price=wide_rows(price, np.int32),
        rates=wide_rows(np.vstack([price, np.full(len(price), PROHIBITIVE)]), np.float32),
        start=starts(edges.exam, exams),
        other=edges.other.astype(np.uint32),
        students=edges.students,
        people=edges.students + edges.staff - excused,
        excused=excused,
        any_excused=bool(excused.any()),
        ties=_ties(exams, edges.exam, edges.other, links),
        link_start=starts(np.array([link.exam for link in links]), exams),
        links=np.array(link_rows, np.int32).reshape(-1, 6),
        begins=np.array(problem.calendar.begins, np.int64),
        order=_order(problem.calendar),
        side_needs=needs,
        side_places=places,
    )


def encode_staff(problem: ExamProblem, edges: Edges) -> Staff:
    price = _pair_prices(problem, problem.weights.for_staff)
    priced = np.flatnonzero(edges.staff)
    return Staff(
        in_use=bool(price.any()) and len(priced) > 0,
        price=price,
        shared=edges.staff,
        start=starts(edges.exam[priced], len(problem.exams)),
        other=edges.other[priced].astype(np.uint32),
        people=edges.staff[priced],
    )


def encode_clock(problem: ExamProblem) -> Clock:
    calendar = problem.calendar
    minutes = np.array([exam.minutes for exam in problem.exams], np.int64)
    close = (
        shortest_pauses(calendar, np.minimum(calendar.lengths, minutes.max())) < problem.least_break
    )
    np.fill_diagonal(close, False)
    return Clock(
        in_use=bool(close.any()),
        close=close,
        lengths=np.array(calendar.lengths, np.int64),
        minutes=minutes,
        least_break=problem.least_break,
    )


def shortest_pauses(calendar: Calendar, stays: np.ndarray) -> np.ndarray:
    """Return (P, P) the minutes between two periods, if people stay (P) so long in the earlier."""
    begins = np.array(calendar.begins)
    onwards = np.triu(begins - (begins + stays)[:, None], 1)
    return onwards + onwards.T


def _order(calendar: Calendar) -> np.ndarray:
    """Return `Pairs.order`."""
    count = len(calendar.begins)
    order = np.full((count, count), OVERLAPS, np.int8)
    for earlier, later in combinations(range(count), 2):
        if not calendar.overlap(earlier, later):
            order[earlier, later] = FOLLOWS if calendar.in_a_row(earlier, later) else COMES_LATER
    return order - order.T


def _check_prices_fit(problem: ExamProblem, price: np.ndarray, pair_counts: np.ndarray) -> None:
    """Refuse weights that overflow the 32 bits in which the kernels add up an exam's pairs."""
    if pair_counts.max() * int(price.max()) >= 2**31:
        code = problem.exams[pair_counts.argmax()].code
        raise ProblemError(
            f"The weights are too large for an exam as big as {code}. "
            "Divide them all by ten: only their proportions matter."
        )


def _ties(exams: int, exam: np.ndarray, other: np.ndarray, links: list[Link]) -> np.ndarray:
    """Return `Pairs.ties`, from the two ends (edges) of every edge and from the links."""
    linked = [(link.exam, link.other) for link in links if link.in_chains]
    ends = np.array(linked, np.int64).reshape(-1, 2)
    rows, columns = np.append(exam, ends[:, 0]), np.append(other, ends[:, 1])
    ties = np.zeros((exams, padded(math.ceil(exams / 64))), np.int64)
    np.bitwise_or.at(ties, (rows, columns // 64), 1 << (columns % 64))
    return ties


def _side_rooms(problem: ExamProblem) -> tuple[np.ndarray, np.ndarray]:
    """Return `Pairs.side_needs` and `Pairs.side_places`."""
    wanted = side_needs(problem)
    kinds = sorted({kind for _, kind in wanted})
    needs = np.zeros((len(problem.exams), len(kinds), 2), np.int64)
    for (exam, kind), need in wanted.items():
        needs[exam, kinds.index(kind)] = need.places, need.minutes
    places = [len(side_places(problem, kind, p.code)) for kind in kinds for p in problem.periods]
    shape = len(kinds), len(problem.periods)
    return needs, np.array(places, np.int64).reshape(shape)


def _pair_keys(people: Iterable[list[int]], exams: int) -> np.ndarray:
    """Return `a * exams + b` for each person and each ordered pair of their exams."""
    # People with equally many exams make one table, which numpy pairs up at once.
    by_count = defaultdict(list)
    for own in people:
        by_count[len(own)].append(own)
    keys = [np.zeros(0, np.int64)]
    for count, rows in by_count.items():
        table = np.array(rows)
        a, b = np.nonzero(~np.eye(count, dtype=bool))
        keys.append((table[:, a] * exams + table[:, b]).ravel())
    return np.concatenate(keys)


def _pair_prices(problem: ExamProblem, weights: Load) -> np.ndarray:
    """Return (P, P) what one person pays for exams in each two periods."""
    day = np.array(problem.calendar.days)
    gap = np.array(problem.calendar.steps)
    nights = abs(day[:, None] - day)
    proximity = 32 >> np.minimum(gap, 6)  # 16, 8, 4, 2, 1 and then 0
    price = (gap > 0) * (
        weights.back_to_back * ((gap == 1) & (nights == 0))
        + weights.same_day * ((gap > 1) & (nights == 0))
        + weights.overnight * ((gap == 1) & (nights == 1))
        + weights.proximity * proximity
        + weights.spread * (gap <= problem.weights.spread_periods)
    )
    return price.astype(np.int32)
