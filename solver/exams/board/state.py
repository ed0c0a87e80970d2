"""One search's own arrays: where each exam is, and the tallies that make a move cheap to price."""

from typing import NamedTuple

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.chance import new_rng
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCESS, NOWHERE, Model
from solver.exams.records import DEFAULT_MOST_ROOMS as MOST_ROOMS

# The columns of an assignment. Rooms are filled from the left, and NOWHERE follows the last.
PERIOD, ROOM = 0, 1
SEATS = ROOM + MOST_ROOMS
COLUMNS = SEATS + MOST_ROOMS
# The tallies of a room in a period: its students, its exams, their distinct lengths, and the cost
# and the breaches that follow if those exams share it.
SEATED, EXAMS, LENGTHS, SHARING_COST, SHARING_BREACHES = range(5)
# The columns of an exam's history.
TRIED, MOVED = range(2)
# The entries of the best timetable's standing. The last counts the exams that have moved since.
BEST_DISTANCE, BEST_COST, STALE_COUNT = range(3)
PICKS_PER_EXAM = 8
# Where rules contradict the enrolments, it is better to break a rule than to make a clash.
CLASH_DISTANCE = 3


class Move(NamedTuple):
    """Scratch space for the move in hand."""

    exam: np.ndarray  # (E) the exams that it changes
    origin: np.ndarray  # (E) the period of each before ...
    goal: np.ndarray  # (E) ... and after
    saved_rooms: np.ndarray  # (E, COLUMNS) by exam: the rooms and seats to go back to
    outside: np.ndarray  # (1, words) bitset of the two periods' exams not yet in the chain
    occupants: np.ndarray  # (E) the exams in one room
    sittings: np.ndarray  # (E) one profile's exams, in time order
    overload_log: np.ndarray  # (profiles, 2) a profile, and its overloads before


class Best(NamedTuple):
    """The best timetable so far. Only the rows of stale exams are copied to bring it up to date."""

    assignment: np.ndarray  # (E, COLUMNS)
    standing: np.ndarray  # (3) BEST_DISTANCE, BEST_COST, STALE_COUNT
    stale: np.ndarray  # (E) the exams that have moved since
    is_stale: np.ndarray  # (E)


class State(NamedTuple):
    """All that the kernels change. Shapes are written as in `model.py`."""

    assignment: np.ndarray  # (E, COLUMNS)
    totals: np.ndarray  # (4) COST, CLASHES, BREACHES, EXCESS
    fines: np.ndarray  # (4) what a unit of each total adds to the energy
    shared: np.ndarray  # (E, padded P) the exam's students who sit another exam in the period
    members: np.ndarray  # (P, padded words) bitset of each period's exams
    room_use: np.ndarray  # (P, R, 5) SEATED, EXAMS, LENGTHS, SHARING_COST, SHARING_BREACHES
    lengths: np.ndarray  # (P, R, distinct lengths) exams of each length
    side_taken: np.ndarray  # (kinds, P) places taken in side rooms
    overloads: np.ndarray  # (profiles)
    overload_cost: np.ndarray  # (E) the cost of the overloads of the exam's students
    rng: np.ndarray
    picks: np.ndarray  # exams to draw from, each repeated as often as it deserves
    history: np.ndarray  # (E, 2) TRIED, MOVED lately
    move: Move
    best: Best


def new_state(model: Model, seed: int) -> State:
    """Return the state of a board with no exam placed."""
    exams, periods = model.times.cost.shape
    rooms, profiles = len(model.rooms.seats), len(model.profiles.price)
    words = model.pairs.ties.shape[1]

    def empty_assignment() -> np.ndarray:
        return np.full((exams, COLUMNS), NOWHERE, np.int32)

    def empty_list() -> np.ndarray:
        return np.zeros(exams + 1, np.uint32)  # a swap has two seeds, even of one exam

    return State(
        assignment=empty_assignment(),
        totals=np.zeros(4, np.int64),
        fines=np.ones(4),
        shared=np.zeros((exams, model.pairs.price.shape[1]), np.int32),
        members=np.zeros((periods, words), np.int64),
        room_use=np.zeros((periods, rooms, 5), np.int32),
        lengths=np.zeros((periods, rooms, model.rooms.length.max() + 1), np.int16),
        side_taken=np.zeros_like(model.pairs.side_places),
        overloads=np.zeros(profiles, np.int32),
        overload_cost=np.zeros(exams, np.int64),
        rng=new_rng(seed),
        picks=(np.arange(exams * PICKS_PER_EXAM) // PICKS_PER_EXAM).astype(np.uint32),
        history=np.zeros((exams, 2), np.int64),
        move=Move(
            exam=empty_list(),
            origin=empty_list(),
            goal=empty_list(),
            saved_rooms=empty_assignment(),
            outside=np.zeros((1, words), np.int64),
            occupants=empty_list(),
            sittings=np.zeros(exams, np.int64),
            overload_log=np.zeros((profiles, 2), np.int32),
        ),
        best=Best(
            assignment=empty_assignment(),
            standing=np.array([np.iinfo(np.int64).max, 0, 0]),
            stale=empty_list(),
            is_stale=np.zeros(exams, np.bool_),
        ),
    )


@step
def energy(totals: np.ndarray, fines: np.ndarray) -> float:
    """Return what the search minimises: the cost, plus a fine for each way of being infeasible."""
    return (
        totals[COST]
        + fines[CLASHES] * totals[CLASHES]
        + fines[BREACHES] * totals[BREACHES]
        + fines[EXCESS] * totals[EXCESS]
    )


@step
def distance(totals: np.ndarray) -> int:
    """Return how far the totals (4) are from feasible."""
    return CLASH_DISTANCE * totals[CLASHES] + totals[BREACHES] + totals[EXCESS]


@step
def add_to_move(move: Move, length: int, exam: int, origin: int, goal: int) -> int:
    """Append an exam to a move that has `length` exams, and return the new length."""
    move.exam[length], move.origin[length], move.goal[length] = exam, origin, goal
    return length + 1


@step
def in_move(move: Move, length: int, exam: int) -> bool:
    """Return whether the exam is among the move's first `length`."""
    found = False
    for at in range(length):
        found |= move.exam[at] == exam
    return found


@step
def clear_rooms(assignment: np.ndarray, exam: int) -> None:
    """Erase the rooms and seats in the exam's row. The rooms' tallies are left alone."""
    for column in range(ROOM, COLUMNS):
        assignment[exam, column] = NOWHERE


@step
def save_rooms(state: State, exam: int) -> None:
    """Copy the exam's rooms and seats, for `restore_rooms`."""
    for column in range(ROOM, COLUMNS):
        state.move.saved_rooms[exam, column] = state.assignment[exam, column]


@step
def restore_rooms(state: State, exam: int) -> None:
    """Write the saved rooms and seats back into the exam's row."""
    for column in range(ROOM, COLUMNS):
        state.assignment[exam, column] = state.move.saved_rooms[exam, column]


@step
def mark_stale(best: Best, exam: int) -> None:
    """Note that the exam's row may now differ from its row in the best timetable."""
    if not best.is_stale[exam]:
        best.is_stale[exam] = True
        best.stale[best.standing[STALE_COUNT]] = exam
        best.standing[STALE_COUNT] += 1


@step
def keep_if_best(best: Best, assignment: np.ndarray, totals: np.ndarray) -> None:
    """Copy the assignment if it is nearer to feasible than the best, or as near and cheaper."""
    standing, now = best.standing, distance(totals)
    nearer = now < standing[BEST_DISTANCE]
    if nearer or (now == standing[BEST_DISTANCE] and totals[COST] < standing[BEST_COST]):
        for at in range(standing[STALE_COUNT]):
            exam = best.stale[at]
            best.is_stale[exam] = False
            for column in range(COLUMNS):
                best.assignment[exam, column] = assignment[exam, column]
        standing[BEST_DISTANCE] = now
        standing[BEST_COST] = totals[COST]
        standing[STALE_COUNT] = 0
