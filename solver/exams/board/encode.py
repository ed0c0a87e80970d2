"""Turning an exam problem's records into the model's arrays."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime
from itertools import chain

import numpy as np

from solver.core.compiled.vectors import padded
from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.exams.arrangements import side_needs, side_places
from solver.exams.board.encode_links import Link, links_of
from solver.exams.board.encode_rooms import encode_rooms
from solver.exams.board.model import Model, Pairs, Profiles, Times
from solver.exams.board.terms import PERIODS_TERM, require_terms
from solver.exams.records import ExamProblem


def encode(problem: ExamProblem, home: Timetable | None = None) -> Model:
    """Return the problem's model. Raise `ProblemError` if the kernels could not price it.

    With `home`, an exam pays dearly for using more rooms than it has there.
    """
    require_terms(problem.rules)
    size = np.array([exam.size for exam in problem.exams], np.int32)
    by_size = np.argsort(size, kind="stable")
    return Model(
        size=size,
        by_size=by_size.astype(np.int32),
        rank=np.argsort(by_size).astype(np.int32),
        pairs=_pairs(problem),
        times=_times(problem),
        rooms=encode_rooms(problem, home or {}),
        profiles=_profiles(problem),
    )


def _pairs(problem: ExamProblem) -> Pairs:
    exams = len(problem.exams)
    by_students = _pair_keys(problem.sittings.values(), exams)
    by_staff = _pair_keys(problem.attendances.values(), exams)
    keys, people = np.unique(np.concatenate([by_students, by_staff]), return_counts=True)
    students = people - np.bincount(np.searchsorted(keys, by_staff), minlength=len(keys))
    exam, other = np.divmod(keys, exams)

    price = _pair_prices(problem)
    _check_prices_fit(problem, price, np.bincount(exam, weights=students, minlength=exams))
    links = links_of(problem)
    link_rows = [(link.other, link.kind, link.weight, link.in_step) for link in links]
    needs, places = _side_rooms(problem)
    midnight = problem.periods[0].start.replace(hour=0, minute=0, second=0)
    return Pairs(
        price=price,
        start=_starts(exam, exams),
        other=other.astype(np.uint32),
        students=students.astype(np.int32),
        people=people.astype(np.int32),
        ties=_ties(exams, exam, other, links),
        link_start=_starts(np.array([link.exam for link in links]), exams),
        links=np.array(link_rows, np.int32).reshape(-1, 4),
        begins=_minutes_after(midnight, problem),
        side_needs=needs,
        side_places=places,
    )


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


def _minutes_after(origin: datetime, problem: ExamProblem) -> np.ndarray:
    """Return (P) how long after `origin` each period starts."""
    minutes = [(period.start - origin).total_seconds() // 60 for period in problem.periods]
    return np.array(minutes, np.int64)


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


def _pair_prices(problem: ExamProblem) -> np.ndarray:
    """Return `Pairs.price`."""
    weights = problem.weights
    day = np.array([period.start.toordinal() for period in problem.periods])
    order = np.arange(len(day))
    gap = abs(order[:, None] - order)
    nights = abs(day[:, None] - day)
    proximity = 32 >> np.minimum(gap, 6)  # 16, 8, 4, 2, 1 and then 0
    price = (gap > 0) * (
        weights.back_to_back * ((gap == 1) & (nights == 0))
        + weights.same_day * ((gap > 1) & (nights == 0))
        + weights.overnight * ((gap == 1) & (nights == 1))
        + weights.proximity * proximity
        + weights.spread * (gap <= weights.spread_periods)
    )
    return np.pad(price, ((0, 0), (0, padded(len(day)) - len(day)))).astype(np.int32)


def _times(problem: ExamProblem) -> Times:
    weights, periods = problem.weights, problem.periods
    codes = [period.code for period in periods]
    order = {code: at for at, code in enumerate(codes)}
    minutes = np.array([exam.minutes for exam in problem.exams])
    breaches = (minutes[:, None] > [period.minutes for period in periods]).astype(np.int32)
    cost = np.zeros(breaches.shape, np.int64)
    cost += [weights.period_penalty * period.penalty for period in periods]
    cost[problem.large, max(len(periods) - weights.late_periods, 0) :] += weights.large_late
    for (exam, period), people in problem.absent.items():
        breaches[exam, order[period]] += len(people)
    for rule in problem.rules:
        if rule.kind == PERIODS_TERM:
            exams = [problem.index[code] for code in rule.exams]
            outside = ~np.isin(codes, rule.values)
            if rule.weight is None:
                breaches[exams] += outside
            else:
                cost[exams] += rule.weight * outside
    # An exam that suits no period must still go somewhere.
    allowed = breaches == breaches.min(axis=1, keepdims=True)
    for pin in problem.pins:
        exam = problem.index[pin.event]
        allowed[exam] = np.arange(len(periods)) == order[pin.slot]
        breaches[exam] += ~allowed[exam]
    return Times(cost, breaches, allowed)


def _profiles(problem: ExamProblem) -> Profiles:
    weights = problem.weights
    sittings = problem.sittings.values() if weights.overload else ()
    students_with = Counter(tuple(own) for own in sittings if len(own) >= weights.overload_exams)
    exams = np.fromiter(chain.from_iterable(students_with), np.uint32)
    owner = np.repeat(np.arange(len(students_with)), [len(own) for own in students_with])
    by_exam = np.argsort(exams, kind="stable")
    return Profiles(
        start=_starts(owner, len(students_with)),
        exams=exams,
        price=weights.overload * np.array(list(students_with.values()), np.int64),
        exam_start=_starts(exams[by_exam], len(problem.exams)),
        of_exam=owner[by_exam].astype(np.uint32),
        begins=_minutes_after(problem.periods[0].start, problem),
        minutes=np.array([exam.minutes for exam in problem.exams], np.int64),
        overload_exams=weights.overload_exams,
        overload_minutes=60 * weights.overload_hours,
    )


def _starts(owners: np.ndarray, count: int) -> np.ndarray:
    """Return (count + 1) where each owner's slice of a sorted array begins, and the end."""
    return np.searchsorted(owners, np.arange(count + 1)).astype(np.uint32)
