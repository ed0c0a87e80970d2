"""One search's own arrays: where each exam is, and the tallies that make a move cheap to price."""

from typing import NamedTuple

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.chance import new_rng
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCESS, NOWHERE, Model
from solver.exams.records import MOST_ROOMS

# The columns of an assignment. Rooms are filled from the left, and NOWHERE follows the last.
PERIOD, ROOM = 0, 1
SEATS = ROOM + MOST_ROOMS
COLUMNS = SEATS + MOST_ROOMS
# The tallies of a room in a period.
SEATED, EXAMS, LENGTHS, ALONE_COST, ALONE_BREACHES = range(5)
TRIED, MOVED = range(2)
# Where rules contradict the enrolments, it is better to break a rule than to make a clash.
CLASH_DISTANCE = 3


class Move(NamedTuple):
    """Scratch space for the move in hand."""

    exam: np.ndarray  # (E) the exams that it changes
    origin: np.ndarray  # (E) the period of each before ...
    goal: np.ndarray  # (E) ... and after
    before: np.ndarray  # (E, COLUMNS) by exam: the assignment's row to go back to
    outside: np.ndarray  # (1, words) bitset of the two periods' exams not yet in the chain
    occupants: np.ndarray  # (E)
    own: np.ndarray  # (E) one profile's exams, in time order
    changed: np.ndarray  # (profiles, 2) a profile, and its overloads before


class Best(NamedTuple):
    assignment: np.ndarray  # (E, COLUMNS)
    standing: np.ndarray  # (3) distance from feasible, cost, and how many exams are stale
    stale: np.ndarray  # (E) the exams that have moved since
    is_stale: np.ndarray  # (E)


class State(NamedTuple):
    assignment: np.ndarray  # (E, COLUMNS)
    totals: np.ndarray  # (4) COST, CLASHES, BREACHES, EXCESS
    fines: np.ndarray  # (4) what a unit of each total adds to the energy
    shared: np.ndarray  # (E, padded P) the exam's students who sit another exam in the period
    members: np.ndarray  # (P, padded words) bitset of each period's exams
    use: np.ndarray  # (P, R, 5) SEATED, EXAMS, LENGTHS, ALONE_COST, ALONE_BREACHES
    lengths: np.ndarray  # (P, R, distinct lengths) exams of each length
    aside: np.ndarray  # (kinds, P) places taken in side rooms
    overloads: np.ndarray  # (profiles)
    strain: np.ndarray  # (E) the cost of the overloads of the exam's students
    rng: np.ndarray
    picks: np.ndarray  # exams to draw from, each repeated as often as it deserves
    history: np.ndarray  # (E, 2) TRIED, MOVED lately
    move: Move
    best: Best


def new_state(model: Model, seed: int) -> State:
    """A board with no exam placed."""
    exams, periods = model.times.cost.shape
    rooms, profiles = len(model.rooms.seats), len(model.profiles.price)
    words = model.pairs.ties.shape[1]

    def assignment() -> np.ndarray:
        return np.full((exams, COLUMNS), NOWHERE, np.int32)

    def listing() -> np.ndarray:
        return np.zeros(exams + 1, np.uint32)  # a swap has two seeds, even of one exam

    return State(
        assignment=assignment(),
        totals=np.zeros(4, np.int64),
        fines=np.ones(4),
        shared=np.zeros((exams, model.pairs.price.shape[1]), np.int32),
        members=np.zeros((periods, words), np.int64),
        use=np.zeros((periods, rooms, 5), np.int32),
        lengths=np.zeros((periods, rooms, model.rooms.length.max() + 1), np.int16),
        aside=np.zeros_like(model.pairs.side_places),
        overloads=np.zeros(profiles, np.int32),
        strain=np.zeros(exams, np.int64),
        rng=new_rng(seed),
        picks=(np.arange(exams * 8) // 8).astype(np.uint32),
        history=np.zeros((exams, 2), np.int64),
        move=Move(
            exam=listing(),
            origin=listing(),
            goal=listing(),
            before=assignment(),
            outside=np.zeros((1, words), np.int64),
            occupants=listing(),
            own=np.zeros(exams, np.int64),
            changed=np.zeros((profiles, 2), np.int32),
        ),
        best=Best(
            assignment=assignment(),
            standing=np.array([np.iinfo(np.int64).max, 0, 0]),
            stale=listing(),
            is_stale=np.zeros(exams, np.bool_),
        ),
    )


@step
def energy(totals: np.ndarray, fines: np.ndarray) -> float:
    """What the search minimises: the cost, and a fine for each way of being infeasible."""
    return (
        totals[COST]
        + fines[CLASHES] * totals[CLASHES]
        + fines[BREACHES] * totals[BREACHES]
        + fines[EXCESS] * totals[EXCESS]
    )


@step
def distance(totals: np.ndarray) -> int:
    return CLASH_DISTANCE * totals[CLASHES] + totals[BREACHES] + totals[EXCESS]


@step
def enlist(move: Move, length: int, exam: int, origin: int, goal: int) -> int:
    move.exam[length], move.origin[length], move.goal[length] = exam, origin, goal
    return length + 1


@step
def listed(move: Move, length: int, exam: int) -> bool:
    found = False
    for at in range(length):
        found |= move.exam[at] == exam
    return found


@step
def mark_stale(best: Best, exam: int) -> None:
    if not best.is_stale[exam]:
        best.is_stale[exam] = True
        best.stale[best.standing[2]] = exam
        best.standing[2] += 1


@step
def keep_if_best(best: Best, assignment: np.ndarray, totals: np.ndarray) -> None:
    far, standing = distance(totals), best.standing
    if far < standing[0] or (far == standing[0] and totals[COST] < standing[1]):
        for at in range(standing[2]):
            exam = best.stale[at]
            best.is_stale[exam] = False
            for column in range(COLUMNS):
                best.assignment[exam, column] = assignment[exam, column]
        standing[0], standing[1], standing[2] = far, totals[COST], 0
