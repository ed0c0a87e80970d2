"""One search's own arrays: where each exam is, and the tallies that make a move cheap to price."""

from typing import NamedTuple

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.chance import new_rng
from solver.core.compiled.vectors import LANES, wide_rows
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCESS, EXCUSED, NOWHERE, Model
from solver.exams.records import DEFAULT_MOST_ROOMS

# The columns of an assignment are its period, its rooms, and as many for the students in each.
# Rooms are filled from the left, and NOWHERE follows the last.
PERIOD, ROOM = 0, 1
LEAST_COLUMNS = ROOM + 2 * DEFAULT_MOST_ROOMS  # as stored checkpoints have
# The tallies of a room in a period: the seats taken, its exams, their distinct lengths, and the
# cost and the breaches that follow if those exams share it.
SEATED, EXAMS, LENGTHS, SHARING_COST, SHARING_BREACHES = range(5)
# Each period has two rows of open seats: for an exam that may share a room, and one that may not.
SHARED, ALONE = range(2)
BARRED = -1  # in place of the open seats of a room that cannot be joined without a breach
# The parts of exams in one room at one time form a ring, with a node that stands for the room.
NEXT, PREVIOUS = range(2)
# What earlier periods leave in a room: the seats held, the exams still running, and the exams that
# let no other start there.
HELD, RUNNING, BLOCKING = range(3)
# The columns of a traveller's row: an exam with people who go to or from the one in hand, the
# price of its being far away, and the minutes that they have.
NEIGHBOUR, FAR_PRICE, MINUTES_FREE = range(3)
SITE = 0  # a way has the same columns, but for one of that exam's rooms
# The kinds of move. The first three are jumps, which reach more than two periods.
KICK, BLOCK, DAY_CHAIN, ROOM_MOVE, STEP, TRADE, SWAP, CHAIN = range(8)
# The columns of an exam's history.
TRIED, MOVED = range(2)
# The entries of the best timetable's standing. The last counts the exams that have moved since.
BEST_DISTANCE, BEST_COST, STALE_COUNT = range(3)
PICKS_PER_EXAM = 16
# Where rules contradict the enrolments, it is better to break a rule than to make a clash.
CLASH_DISTANCE = 3


class Move(NamedTuple):
    """Scratch space for the move in hand."""

    exam: np.ndarray  # (E) the exams that it changes
    origin: np.ndarray  # (E) the period of each before ...
    goal: np.ndarray  # (E) ... and after
    saved_rooms: np.ndarray  # (E, columns) by exam: the rooms and seats to go back to
    outside: np.ndarray  # (1, words) bitset of the two periods' exams not yet in the chain
    price_change: np.ndarray  # (1, padded P) for one student of the exam in hand
    changed_blocks: np.ndarray  # (padded P) where each block of that starts, unless it is all 0
    occupants: np.ndarray  # (E) the exams in one room
    sittings: np.ndarray  # (E) one profile's exams, in time order
    overload_log: np.ndarray  # (profiles, 2) a profile, and its cost before
    day_log: np.ndarray  # (exams of all profiles, 2) a profile of `Days`, and its change in cost
    travellers: np.ndarray  # (E, 3) NEIGHBOUR, FAR_PRICE, MINUTES_FREE
    ways: np.ndarray  # (E * most rooms, 3) SITE, FAR_PRICE, MINUTES_FREE
    had_link_cost: np.ndarray  # (E) by exam: its `room_link_cost` was not 0 as it was unseated


class PeriodLists(NamedTuple):
    """Each period's exams as a list, in no order, from which one can be drawn at random."""

    exams: np.ndarray  # (P, E)
    length: np.ndarray  # (P)
    position: np.ndarray  # (E) in the list of its period


class Best(NamedTuple):
    """The best timetable so far. Only the rows of stale exams are copied to bring it up to date."""

    assignment: np.ndarray  # (E, columns)
    standing: np.ndarray  # (3) BEST_DISTANCE, BEST_COST, STALE_COUNT
    stale: np.ndarray  # (E) the exams that have moved since
    is_stale: np.ndarray  # (E)


class State(NamedTuple):
    """All that the kernels change. Shapes are written as in `model.py`."""

    assignment: np.ndarray  # (E, columns)
    totals: np.ndarray  # (5) COST, CLASHES, BREACHES, EXCESS, EXCUSED
    fines: np.ndarray  # (5) what a unit of each total adds to the energy
    shared: np.ndarray  # (E, padded P) the exam's students who sit another exam in the period
    pair_cost: np.ndarray  # (E, padded P) what its students would pay if it were in the period
    members: np.ndarray  # (P, padded words) bitset of each period's exams
    lists: PeriodLists
    room_use: np.ndarray  # (P, R, 5) SEATED, EXAMS, LENGTHS, SHARING_COST, SHARING_BREACHES
    open_seats: np.ndarray  # (2 P, R + LANES) free or BARRED, in row 2 * period + SHARED or ALONE
    rings: np.ndarray  # (P R + E * most rooms, 2) NEXT, PREVIOUS; the rooms' nodes come first
    lengths: np.ndarray  # (P, R, distinct lengths) exams of each length
    side_taken: np.ndarray  # (kinds, P) places taken in side rooms
    left_over: np.ndarray  # (P, R, 3) HELD, RUNNING, BLOCKING
    seated_in: np.ndarray  # (E) the period in which it holds its rooms, if rooms are linked
    room_link_cost: np.ndarray  # (E) what its rooms cost beside those of other exams
    overloads: np.ndarray  # (profiles) the cost of its overloads and clashes
    overload_cost: np.ndarray  # (E) the sum of that over the exam's profiles
    day_count: np.ndarray  # (profiles of `Days`, days) exams
    day_cost: np.ndarray  # (E) what the exam's profiles pay for exams beyond the limit, on any day
    rng: np.ndarray
    shares: np.ndarray  # (kinds of move) of the tries; the rest are chains
    picks: np.ndarray  # exams to draw from, each repeated as often as it deserves
    history: np.ndarray  # (E, 2) TRIED, MOVED lately
    move: Move
    best: Best


def columns_for(most_rooms: int) -> int:
    """Return the width of an assignment."""
    return max(ROOM + 2 * most_rooms, LEAST_COLUMNS)


def _all_seats_open(model: Model) -> np.ndarray:
    """Return `State.open_seats` with no exam placed. A vector can be read from any room onwards."""
    seats = np.where(model.rooms.closed, BARRED, model.rooms.seats).astype(np.int32)
    return np.pad(seats.repeat(2, axis=0), ((0, 0), (0, LANES)), constant_values=BARRED)


def new_state(model: Model, seed: int) -> State:
    """Return the state of a board with no exam placed."""
    exams, periods = model.times.cost.shape
    rooms, profiles = len(model.rooms.seats), len(model.profiles.price)
    words, days = model.pairs.ties.shape[1], model.days.day.max() + 1
    nodes = np.arange(periods * rooms + exams * model.rooms.most_per_exam, dtype=np.uint32)

    def empty_assignment() -> np.ndarray:
        return np.full((exams, columns_for(model.rooms.most_per_exam)), NOWHERE, np.int32)

    def empty_list() -> np.ndarray:
        return np.zeros(exams + 1, np.uint32)  # a swap has two seeds, even of one exam

    def wide_zeros(rows: int) -> np.ndarray:
        return wide_rows(np.zeros((rows, periods), np.int32), np.int32)

    return State(
        assignment=empty_assignment(),
        totals=np.zeros(5, np.int64),
        fines=np.ones(5),
        shared=wide_zeros(exams),
        pair_cost=wide_zeros(exams),
        members=np.zeros((periods, words), np.int64),
        lists=PeriodLists(
            exams=np.zeros((periods, exams), np.uint32),
            length=np.zeros(periods, np.uint32),
            position=np.zeros(exams, np.uint32),
        ),
        room_use=np.zeros((periods, rooms, 5), np.int32),
        open_seats=_all_seats_open(model),
        rings=np.column_stack([nodes, nodes]),
        lengths=np.zeros((periods, rooms, model.rooms.length.max() + 1), np.int16),
        side_taken=np.zeros_like(model.pairs.side_places),
        left_over=np.zeros((periods, rooms if model.holds.in_use else 0, 3), np.int32),
        seated_in=np.full(exams, NOWHERE, np.int32),
        room_link_cost=np.zeros(exams, np.int64),
        overloads=np.zeros(profiles, np.int64),
        overload_cost=np.zeros(exams, np.int64),
        day_count=np.zeros((len(model.days.price), days), np.int16),
        day_cost=np.zeros(exams, np.int64),
        rng=new_rng(seed),
        shares=np.zeros(CHAIN),
        picks=(np.arange(exams * PICKS_PER_EXAM) // PICKS_PER_EXAM).astype(np.uint32),
        history=np.zeros((exams, 2), np.int64),
        move=Move(
            exam=empty_list(),
            origin=empty_list(),
            goal=empty_list(),
            saved_rooms=empty_assignment(),
            outside=np.zeros((1, words), np.int64),
            price_change=wide_zeros(1),
            changed_blocks=np.zeros(periods, np.uint32),
            occupants=empty_list(),
            sittings=np.zeros(exams, np.int64),
            overload_log=np.zeros((profiles, 2), np.int64),
            day_log=np.zeros((len(model.days.exams), 2), np.int64),
            travellers=np.zeros((exams, 3), np.int64),
            ways=np.zeros((exams * model.rooms.most_per_exam, 3), np.int64),
            had_link_cost=np.zeros(exams, np.bool_),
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
        + fines[EXCUSED] * totals[EXCUSED]
    )


@step
def distance(totals: np.ndarray) -> int:
    """Return how far the totals (5) are from feasible."""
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
def students_column(assignment: np.ndarray) -> int:
    """Return the column with the number of students in an exam's first room."""
    return (assignment.shape[1] + 1) >> 1


@step
def count_rooms(assignment: np.ndarray, exam: int) -> int:
    """Return how many rooms the exam's row has."""
    end = ROOM
    while end < students_column(assignment) and assignment[exam, end] != NOWHERE:
        end += 1
    return end - ROOM


@step
def uses_room(assignment: np.ndarray, exam: int, room: int, parts: int) -> bool:
    """Return whether the room is among the exam's first `parts` rooms."""
    found = False
    for part in range(parts):
        found |= assignment[exam, ROOM + part] == room
    return found


@step
def clear_rooms(assignment: np.ndarray, exam: int) -> None:
    """Erase the rooms and seats in the exam's row. The rooms' tallies are left alone."""
    students = students_column(assignment)
    for part in range(students - ROOM):
        if assignment[exam, ROOM + part] == NOWHERE:
            break
        assignment[exam, ROOM + part] = assignment[exam, students + part] = NOWHERE


@step
def _copy_rooms(source: np.ndarray, target: np.ndarray, exam: int) -> None:
    """Copy the exam's rooms and seats from one assignment to another."""
    students = students_column(source)
    for part in range(students - ROOM):
        if source[exam, ROOM + part] == NOWHERE and target[exam, ROOM + part] == NOWHERE:
            break
        target[exam, ROOM + part] = source[exam, ROOM + part]
        target[exam, students + part] = source[exam, students + part]


@step
def save_rooms(state: State, exam: int) -> None:
    """Copy the exam's rooms and seats, for `restore_rooms`."""
    _copy_rooms(state.assignment, state.move.saved_rooms, exam)


@step
def restore_rooms(state: State, exam: int) -> None:
    """Write the saved rooms and seats back into the exam's row."""
    _copy_rooms(state.move.saved_rooms, state.assignment, exam)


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
            best.assignment[exam, PERIOD] = assignment[exam, PERIOD]
            _copy_rooms(assignment, best.assignment, exam)
        standing[BEST_DISTANCE] = now
        standing[BEST_COST] = totals[COST]
        standing[STALE_COUNT] = 0
