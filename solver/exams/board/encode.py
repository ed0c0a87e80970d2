"""Turning an exam problem's records into the model's arrays."""

import numpy as np

from solver.core.compiled.vectors import wide_rows
from solver.core.placements import Timetable
from solver.exams.board.encode_pairs import edges_of, encode_clock, encode_pairs, encode_staff
from solver.exams.board.encode_profiles import encode_days, encode_profiles
from solver.exams.board.encode_room_links import encode_holds, encode_same_rooms, encode_travel
from solver.exams.board.encode_rooms import encode_rooms, encode_splits
from solver.exams.board.model import PROHIBITIVE, Model, Times
from solver.exams.board.terms import PERIODS_TERM, require_terms
from solver.exams.records import ExamProblem


def encode(problem: ExamProblem, home: Timetable | None = None) -> Model:
    """Return the problem's model. Raise `ProblemError` if the kernels could not price it.

    With `home`, an exam pays dearly for using more rooms than it has there.
    """
    require_terms(problem.rules)
    size = np.array([exam.size for exam in problem.exams], np.int32)
    by_size = np.argsort(size, kind="stable")
    edges = edges_of(problem)
    travel, same_rooms = encode_travel(problem, edges), encode_same_rooms(problem)
    return Model(
        size=size,
        by_size=by_size.astype(np.int32),
        rank=np.argsort(by_size).astype(np.int32),
        pairs=encode_pairs(problem, edges),
        times=_times(problem),
        clock=encode_clock(problem),
        staff=encode_staff(problem, edges),
        days=encode_days(problem),
        rooms=encode_rooms(problem, home or {}),
        splits=encode_splits(problem),
        holds=encode_holds(problem),
        travel=travel,
        same_rooms=same_rooms,
        links_rooms=travel.in_use or len(same_rooms.other) > 0,
        profiles=encode_profiles(problem),
    )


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
    toll = wide_rows(np.where(allowed, cost, PROHIBITIVE), np.float32, padding=PROHIBITIVE)
    return Times(cost, breaches, allowed, toll)
