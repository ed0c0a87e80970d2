"""Turning what ties an exam's rooms to those of other exams into arrays."""

import numpy as np

from solver.exams.arrangements import longest_stays
from solver.exams.board.encode_pairs import Edges, shortest_pauses
from solver.exams.board.encode_rooms import rooms_by_size
from solver.exams.board.model import HARD, Holds, SameRooms, Travel
from solver.exams.board.ragged import starts
from solver.exams.board.terms import SAME_ROOM_TERM
from solver.exams.records import ExamProblem
from solver.exams.room_use import extended_lengths
from solver.exams.rules import PairCheck, rule_type
from solver.exams.travel import Map, Site, site_of


def encode_holds(problem: ExamProblem) -> Holds:
    calendar, rooms = problem.calendar, rooms_by_size(problem)
    turnaround = problem.turnaround if problem.rooms else 0
    extended = extended_lengths(problem)
    own = [extended.get(at, []) for at in range(len(problem.exams))]
    reach = [
        max([exam.minutes + turnaround, *lengths])
        for exam, lengths in zip(problem.exams, own, strict=True)
    ]
    longest_extra = max((max(lengths) for lengths in extended.values()), default=0)
    usual = np.minimum(calendar.lengths, max(exam.minutes for exam in problem.exams))
    pauses = shortest_pauses(calendar, np.maximum(usual + turnaround, longest_extra))
    in_use = bool(rooms) and bool((pauses < 0).any())
    return Holds(
        in_use=in_use,
        turnaround=turnaround,
        reach=np.array(reach, np.int64),
        extra_start=np.cumsum([0, *map(len, own)]).astype(np.uint32),
        extra_minutes=np.array([minutes for lengths in own for minutes in lengths], np.int64),
        closed=_closed_meanwhile(problem) if in_use else np.zeros((0, 0, 0), np.int8),
    )


def _closed_meanwhile(problem: ExamProblem) -> np.ndarray:
    """Return `Holds.closed`."""
    rooms = rooms_by_size(problem)
    closed = np.array(
        [[each.code in room.unavailable for room in rooms] for each in problem.periods]
    )
    lengths = sorted({exam.minutes for exam in problem.exams})
    meanwhile = np.zeros((len(lengths), *closed.shape), np.int8)
    for row, minutes in enumerate(lengths):
        for period in range(len(problem.periods)):
            during = problem.calendar.during(period, minutes)
            meanwhile[row, period] = closed[during].any(axis=0) & ~closed[period]
    return meanwhile


def encode_travel(problem: ExamProblem, edges: Edges) -> Travel:
    weights, calendar = problem.weights, problem.calendar
    is_wished = bool(weights.far_back_to_back or weights.staff_far_back_to_back)
    rooms = rooms_by_size(problem) if is_wished or problem.time_to_travel else []
    numbers: dict[Site, int] = {}
    site = [numbers.setdefault(site_of(room), len(numbers)) for room in rooms]
    minutes = np.array(Map(problem).table(list(numbers))).reshape(len(numbers), len(numbers))
    far = minutes > problem.far_minutes

    day = np.array(calendar.days)
    in_a_row = (np.array(calendar.steps) == 1) & (day[:, None] == day)
    is_hard = problem.time_to_travel and bool(minutes.any())
    matters = in_a_row & (is_wished and bool(far.any()))
    stays = _stays(problem, edges) if is_hard else np.zeros((0, 2), np.int32)
    if is_hard:
        longest = np.maximum(calendar.lengths, stays.max(initial=0))
        matters |= shortest_pauses(calendar, longest) < minutes.max()
        np.fill_diagonal(matters, False)
    in_use = bool(matters.any())

    price = np.zeros(0, np.int64)
    if in_use:
        price = weights.far_back_to_back * edges.students.astype(np.int64)
        price += weights.staff_far_back_to_back * edges.staff.astype(np.int64)
    return Travel(
        in_use=in_use,
        is_hard=is_hard,
        site=np.array(site, np.uint32),
        minutes=np.ceil(minutes).astype(np.int32),
        far=far,
        matters=np.pad(matters, ((0, 0), (1, 0))),
        in_a_row=in_a_row,
        price=price,
        stays=stays,
    )


def _stays(problem: ExamProblem, edges: Edges) -> np.ndarray:
    """Return `Travel.stays`."""
    exams = len(problem.exams)
    keys = edges.exam * exams + edges.other
    stays = np.zeros((len(keys), 2), np.int32)
    for (first, second), minutes in longest_stays(problem).items():
        stays[np.searchsorted(keys, first * exams + second), 0] = minutes
        stays[np.searchsorted(keys, second * exams + first), 1] = minutes
    return stays


def encode_same_rooms(problem: ExamProblem) -> SameRooms:
    rows = []
    for rule in problem.rules:
        check = rule_type(rule.kind).check
        if rule.kind != SAME_ROOM_TERM or not problem.rooms or not isinstance(check, PairCheck):
            continue
        weight = HARD if rule.weight is None else rule.weight
        for first, second in check.pairs(rule.exams):
            a, b = problem.index[first], problem.index[second]
            rows += [(a, b, weight), (b, a, weight)]
    exam, other, weights = np.array(sorted(rows), np.int32).reshape(-1, 3).T
    return SameRooms(
        start=starts(exam, len(problem.exams)), other=other.copy(), weight=weights.copy()
    )
