"""Turning an exam problem's records into the model's arrays."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, pairwise

import numpy as np

from solver.core.compiled.vectors import padded
from solver.core.errors import ProblemError
from solver.exams.arrangements import overruns, side_needs, side_places
from solver.exams.board.encode_rooms import encode_rooms
from solver.exams.board.model import (
    DIFFERENT,
    EARLIER,
    HARD,
    IS_OVERRUN,
    JUST_AFTER,
    JUST_BEFORE,
    LATER,
    OVERRUNS,
    SAME,
    Model,
    Pairs,
    Profiles,
    Times,
)
from solver.exams.records import ExamProblem

LINKS = {
    "same_period": (SAME, SAME),
    "different_periods": (DIFFERENT, DIFFERENT),
    "before": (EARLIER, LATER),
    "consecutive": (JUST_BEFORE, JUST_AFTER),
}


def encode(problem: ExamProblem) -> Model:
    size = np.array([exam.size for exam in problem.exams], np.int32)
    by_size = np.argsort(size, kind="stable")
    return Model(
        size=size,
        by_size=by_size.astype(np.int32),
        rank=np.argsort(by_size).astype(np.int32),
        pairs=_pairs(problem),
        times=_times(problem),
        rooms=encode_rooms(problem),
        profiles=_profiles(problem),
    )


def _pairs(problem: ExamProblem) -> Pairs:
    exams = len(problem.exams)
    by_students = _pair_keys(problem.sittings.values(), exams)
    by_staff = _pair_keys(problem.attendances.values(), exams)
    keys, people = np.unique(np.concatenate([by_students, by_staff]), return_counts=True)
    students = people - np.bincount(np.searchsorted(keys, by_staff), minlength=len(keys))
    exam, other = np.divmod(keys, exams)

    links = np.array(sorted(_links(problem)), np.int32).reshape(-1, 4)
    binding = links[(links[:, 3] == HARD) & (links[:, 2] <= DIFFERENT)].astype(np.int64)
    ties = np.zeros((exams, padded(-(-exams // 64))), np.int64)
    for row, column in ((exam, other), (binding[:, 0], binding[:, 1])):
        np.bitwise_or.at(ties, (row, column >> 6), 1 << (column & 63))

    day = np.array([period.start.toordinal() for period in problem.periods], np.int32)
    midnight = problem.periods[0].start.replace(hour=0, minute=0, second=0)
    price = _pair_prices(problem, day)
    load = np.bincount(exam, students, exams)
    if load.max() * int(price.max()) >= 2**31:
        raise ProblemError(
            f"The weights are too large for an exam as big as {problem.exams[load.argmax()].code}. "
            "Divide them all by ten: only their proportions matter."
        )
    return Pairs(
        price=price,
        start=_starts(exam, exams),
        other=other.astype(np.uint32),
        students=students.astype(np.int32),
        people=people.astype(np.int32),
        ties=ties,
        link_start=_starts(links[:, 0], exams),
        links=np.ascontiguousarray(links[:, 1:]),
        begins=np.array(
            [(p.start - midnight).total_seconds() // 60 for p in problem.periods], np.int64
        ),
        **_side_rooms(problem),
    )


def _side_rooms(problem: ExamProblem) -> dict[str, np.ndarray]:
    wanted = side_needs(problem)
    kinds = sorted({kind for _, kind in wanted})
    needs = np.zeros((len(problem.exams), len(kinds), 2), np.int64)
    for (exam, kind), need in wanted.items():
        needs[exam, kinds.index(kind)] = need.places, need.minutes
    places = [len(side_places(problem, kind, p.code)) for kind in kinds for p in problem.periods]
    shape = len(kinds), len(problem.periods)
    return {"side_needs": needs, "side_places": np.array(places, np.int64).reshape(shape)}


def _pair_keys(people: Iterable[list[int]], exams: int) -> np.ndarray:
    """`a * exams + b` for each person and each ordered pair of their exams."""
    by_count = defaultdict(list)
    for own in people:
        by_count[len(own)].append(own)
    keys = [np.zeros(0, np.int64)]
    for count, rows in by_count.items():
        table, (a, b) = np.array(rows), np.nonzero(~np.eye(count, dtype=bool))
        keys.append((table[:, a] * exams + table[:, b]).ravel())
    return np.concatenate(keys)


def _pair_prices(problem: ExamProblem, day: np.ndarray) -> np.ndarray:
    weights, order = problem.weights, np.arange(len(day))
    gap, nights = abs(order[:, None] - order), abs(day[:, None] - day)
    price = (gap > 0) * (
        weights.back_to_back * ((gap == 1) & (nights == 0))
        + weights.same_day * ((gap > 1) & (nights == 0))
        + weights.overnight * ((gap == 1) & (nights == 1))
        + weights.proximity * (32 >> np.minimum(gap, 6))
        + weights.spread * (gap <= weights.spread_periods)
    )
    return np.pad(price, ((0, 0), (0, padded(len(day)) - len(day)))).astype(np.int32)


def _links(problem: ExamProblem) -> Iterator[tuple[int, int, int, int]]:
    for (a, b), minutes in overruns(problem).items():
        yield a, b, OVERRUNS + minutes, HARD
        yield b, a, IS_OVERRUN + minutes, HARD
    for rule in problem.rules:
        if rule.kind not in LINKS:
            continue
        exams = [problem.index[code] for code in rule.exams]
        weight = HARD if rule.weight is None else rule.weight
        forward, backward = LINKS[rule.kind]
        for a, b in combinations(exams, 2) if forward == DIFFERENT else pairwise(exams):
            yield a, b, forward, weight
            yield b, a, backward, weight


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
        if rule.kind == "periods":
            exams = [problem.index[code] for code in rule.exams]
            outside = ~np.isin(codes, rule.values)
            if rule.weight is None:
                breaches[exams] += outside
            else:
                cost[exams] += rule.weight * outside
    allowed = breaches == breaches.min(axis=1, keepdims=True)
    for pin in problem.pins:
        exam = problem.index[pin.exam]
        allowed[exam] = np.arange(len(periods)) == order[pin.period]
        breaches[exam] += ~allowed[exam]
    return Times(cost, breaches, allowed)


def _profiles(problem: ExamProblem) -> Profiles:
    weights = problem.weights
    sittings = problem.sittings.values() if weights.overload else ()
    alike = Counter(tuple(own) for own in sittings if len(own) >= weights.overload_exams)
    exams = np.fromiter(chain.from_iterable(alike), np.uint32)
    owner = np.repeat(np.arange(len(alike)), [len(own) for own in alike])
    by_exam = np.argsort(exams, kind="stable")
    origin = problem.periods[0].start
    begins = [(period.start - origin).total_seconds() // 60 for period in problem.periods]
    return Profiles(
        start=_starts(owner, len(alike)),
        exams=exams,
        price=weights.overload * np.array(list(alike.values()), np.int64),
        of_start=_starts(exams[by_exam], len(problem.exams)),
        of_exam=owner[by_exam].astype(np.uint32),
        begins=np.array(begins, np.int64),
        minutes=np.array([exam.minutes for exam in problem.exams], np.int64),
        run=weights.overload_exams,
        window=60 * weights.overload_hours,
    )


def _starts(owners: np.ndarray, count: int) -> np.ndarray:
    return np.searchsorted(owners, np.arange(count + 1)).astype(np.uint32)
