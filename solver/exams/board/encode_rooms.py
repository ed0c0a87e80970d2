"""Turning an exam problem's rooms, and the rules about them, into arrays."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.core.placements import Room, Timetable, positions
from solver.exams.anchoring import split_costs
from solver.exams.board.model import Rooms, Splits
from solver.exams.board.terms import OWN_ROOM_TERM, ROOMS_TERM
from solver.exams.records import SPACED, ExamProblem
from solver.exams.room_use import rooms_asked_for, spaced_capacity

Restriction = tuple[tuple[str, ...], int | None]  # the rooms to keep to, and the weight


class Needs(NamedTuple):
    """What an exam asks of its rooms."""

    features: tuple[str, ...] = ()
    restrictions: tuple[Restriction, ...] = ()
    reserved: frozenset[str] = frozenset()  # those that it may use


def rooms_by_size(problem: ExamProblem) -> list[Room]:
    """Return the rooms as the board numbers them. A seat limit is one room with no code."""
    if problem.seat_limit is not None:
        return [Room("", problem.seat_limit)]
    return sorted((room for room in problem.rooms if not room.purpose), key=lambda room: room.seats)


def most_rooms(problem: ExamProblem) -> list[int]:
    """Return how many of the board's rooms each exam may use."""
    if problem.rooms:
        return [problem.most_rooms_for(exam) for exam in problem.exams]
    return [int(exam.needs_room) for exam in problem.exams]


def encode_splits(problem: ExamProblem) -> Splits:
    weights = problem.weights
    _, building = np.unique([room.building for room in rooms_by_size(problem)], return_inverse=True)
    return Splits(
        in_use=bool(weights.split_buildings or weights.small_part),
        building=building.astype(np.int32),
        building_cost=weights.split_buildings,
        small_cost=weights.small_part,
        least_students=weights.small_part_students,
    )


def encode_rooms(problem: ExamProblem, home: Timetable) -> Rooms:
    """Return the model's tables of rooms."""
    rooms = rooms_by_size(problem)
    seats = np.array([room.seats for room in rooms], np.int32)
    most = most_rooms(problem)
    widest = max(*most, 1)
    row_of: dict[Needs, int] = {}
    needs = np.array([row_of.setdefault(each, len(row_of)) for each in _needs(problem)], np.int32)
    cost, breaches = _room_tables(problem, rooms, list(row_of))

    smallest = np.zeros(len(needs), np.int32)
    spaced = np.array([exam.seating == SPACED and bool(problem.rooms) for exam in problem.exams])
    spaced_seats = np.array([max(spaced_capacity(room), 1) for room in rooms], np.int32)
    for at, exam in enumerate(problem.exams):
        if most[at] == 1 and rooms:  # an exam that may be split can use a room of any size
            holds = spaced_seats if spaced[at] else seats
            smallest[at] = np.argmax((holds >= exam.size) & (breaches[needs[at]] == 0))
    closed = [[period.code in room.unavailable for room in rooms] for period in problem.periods]
    _, length = np.unique([exam.minutes for exam in problem.exams], return_inverse=True)
    return Rooms(
        seats=seats,
        spaced_seats=spaced_seats,
        spaced=spaced,
        any_spaced=bool(spaced.any()),
        closed=np.array(closed, np.int8),
        needs=needs,
        cost=cost,
        breaches=breaches,
        least_cost=cost.min(axis=1, initial=np.iinfo(np.int64).max),
        smallest=smallest,
        first_fitting=_first_fitting(problem, seats, spaced_seats, spaced),
        length=length.astype(np.int32),
        sharing=_sharing(problem),
        mixed_cost=problem.weights.mixed_lengths if problem.rooms else 0,
        split_cost=np.array(split_costs(problem, home, widest), np.int64),
        opened_cost=problem.weights.room_opened if problem.rooms else 0,
        most=np.array(most, np.int32),
        most_per_exam=widest,
    )


def _first_fitting(
    problem: ExamProblem, seats: np.ndarray, spaced_seats: np.ndarray, spaced: np.ndarray
) -> np.ndarray:
    """Return `Rooms.first_fitting`."""
    sizes = [exam.size for exam in problem.exams]
    with_gaps = np.searchsorted(np.maximum.accumulate(spaced_seats), sizes)
    return np.where(spaced, with_gaps, np.searchsorted(seats, sizes)).astype(np.int32)


def _room_tables(
    problem: ExamProblem, rooms: list[Room], rows: list[Needs]
) -> tuple[np.ndarray, np.ndarray]:
    """Return the cost and the breaches, both (rows, R), of each room for each set of needs."""
    cost = np.zeros((len(rows), len(rooms)), np.int64)
    cost += np.array([problem.weights.room_penalty * room.penalty for room in rooms], np.int64)
    breaches = np.zeros(cost.shape, np.int32)
    position = positions(rooms)
    is_reserved = np.array([room.reserved for room in rooms], bool)

    @cache
    def lacking(features: tuple[str, ...]) -> np.ndarray:
        return np.array([not set(features) <= set(room.features) for room in rooms], bool)

    def other_than(codes: Iterable[str]) -> np.ndarray:
        found = np.ones(len(rooms), bool)
        found[[position[code] for code in codes if code in position]] = False
        return found

    # A run that changes as little as possible may have a row for nearly every exam.
    for row, (features, restrictions, reserved) in enumerate(rows):
        breaches[row] = lacking(features)
        breaches[row] += is_reserved & other_than(reserved)
        for values, weight in restrictions:
            if weight is None:
                breaches[row] += other_than(values)
            else:
                cost[row] += weight * other_than(values)
    return cost, breaches


def _needs(problem: ExamProblem) -> list[Needs]:
    """Return what each exam asks of its rooms."""
    if not problem.rooms:
        return [Needs()] * len(problem.exams)
    restrictions: dict[str, list[Restriction]] = defaultdict(list)
    for rule in problem.rules:
        if rule.kind == ROOMS_TERM:
            for code in rule.exams:
                restrictions[code].append((rule.values, rule.weight))
    for pin in problem.pins:
        if pin.rooms:
            restrictions[pin.event].append((pin.rooms, None))
    asked = rooms_asked_for(problem)
    return [
        Needs(exam.features, tuple(restrictions[exam.code]), frozenset(asked[exam.code]))
        for exam in problem.exams
    ]


def _sharing(problem: ExamProblem) -> np.ndarray:
    """Return `Rooms.sharing`."""
    cost = np.zeros(len(problem.exams), np.int64)
    breaches = np.zeros(len(problem.exams), np.int64)
    if problem.rooms and not problem.share_rooms:
        breaches += 1
    for rule in problem.rules:
        if rule.kind == OWN_ROOM_TERM and problem.rooms:
            exams = [problem.index[code] for code in rule.exams]
            if rule.weight is None:
                breaches[exams] += 1
            else:
                cost[exams] += rule.weight
    return np.column_stack([cost, breaches])
