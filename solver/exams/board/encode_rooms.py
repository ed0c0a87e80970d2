"""Turning an exam problem's rooms, and the rules about them, into arrays."""

from collections import defaultdict

import numpy as np

from solver.core.placements import Room
from solver.exams.board.model import Rooms
from solver.exams.records import ExamProblem

Restriction = tuple[tuple[str, ...], int | None]  # the rooms to keep to, and the weight
Needs = tuple[tuple[str, ...], tuple[Restriction, ...]]  # features and restrictions


def rooms_by_size(problem: ExamProblem) -> list[Room]:
    if problem.seat_limit is not None:
        return [Room("", problem.seat_limit)]
    return sorted((room for room in problem.rooms if not room.purpose), key=lambda room: room.seats)


def encode_rooms(problem: ExamProblem) -> Rooms:
    rooms = rooms_by_size(problem)
    seats = np.array([room.seats for room in rooms], np.int32)
    most = problem.most_rooms if problem.rooms else 1
    rows: dict[Needs, int] = {}
    needs = np.array([rows.setdefault(each, len(rows)) for each in _needs(problem)], np.int32)

    cost = np.zeros((len(rows), len(rooms)), np.int64)
    cost += np.array([problem.weights.room_penalty * room.penalty for room in rooms], np.int64)
    breaches = np.zeros(cost.shape, np.int32)
    for (features, restrictions), row in rows.items():
        breaches[row] = [not set(features) <= set(room.features) for room in rooms]
        for values, weight in restrictions:
            outside = np.array([room.code not in values for room in rooms])
            if weight is None:
                breaches[row] += outside
            else:
                cost[row] += weight * outside

    smallest = np.zeros(len(needs), np.int32)
    if most == 1 and rooms:
        for at, exam in enumerate(problem.exams):
            smallest[at] = np.argmax((seats >= exam.size) & (breaches[needs[at]] == 0))
    closed = [[period.code in room.unavailable for room in rooms] for period in problem.periods]
    _, length = np.unique([exam.minutes for exam in problem.exams], return_inverse=True)
    return Rooms(
        seats=seats,
        closed=np.array(closed, np.int8),
        needs=needs,
        cost=cost,
        breaches=breaches,
        smallest=smallest,
        length=length.astype(np.int32),
        alone=_alone(problem),
        mixed=problem.weights.mixed_lengths if problem.rooms else 0,
        split=problem.weights.split,
        most=most,
    )


def _needs(problem: ExamProblem) -> list[Needs]:
    if not problem.rooms:
        return [((), ())] * len(problem.exams)
    restrictions: dict[str, list[Restriction]] = defaultdict(list)
    for rule in problem.rules:
        for code in rule.exams if rule.kind == "rooms" else ():
            restrictions[code].append((rule.values, rule.weight))
    for pin in problem.pins:
        if pin.rooms:
            restrictions[pin.exam].append((pin.rooms, None))
    return [(exam.features, tuple(restrictions[exam.code])) for exam in problem.exams]


def _alone(problem: ExamProblem) -> np.ndarray:
    alone = np.zeros((len(problem.exams), 2), np.int64)
    for rule in problem.rules:
        if rule.kind == "own_room" and problem.rooms:
            exams = [problem.index[code] for code in rule.exams]
            alone[exams] += (0, 1) if rule.weight is None else (rule.weight, 0)
    return alone
