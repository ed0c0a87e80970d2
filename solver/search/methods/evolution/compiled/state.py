"""The arrays of an evolution, and the steps that read a tally.

In array shapes, N counts members, E events, S slots and K kinds of violation.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.chance import new_rng
from solver.core.compiled.generic import weighted_sum
from solver.core.compiled.handles import Handle, lift, place

NOWHERE = -1  # no slot, no room or no event
SLOT, FIRST_ROOM = range(2)  # the columns of an assignment
DISTANCE, COST = range(2)  # the columns of a standing
EACH, ONCE, DOUBLING, BINARY = range(4)  # the penalties, in the order of the option's words
# The counters: the placements made, the children born, and those that beat their parent.
PLACEMENTS, BIRTHS, SUCCESSES = range(3)


class Workspace(NamedTuple):
    """The one board on which all members are made, with scratch space."""

    board: Handle
    rng: np.ndarray
    counters: np.ndarray  # (3) PLACEMENTS, BIRTHS, SUCCESSES
    mutated_in: np.ndarray  # (E) the birth in which each event was last mutated
    blame: np.ndarray  # (K) what the event in hand breaks
    rows: np.ndarray  # (2, columns) the places that two events may have to go back to
    variants: np.ndarray  # the slots or the partners that a mutation tries
    distances: np.ndarray  # for each variant, the timetable's distance from feasible ...
    costs: np.ndarray  # ... its cost ...
    remaining: np.ndarray  # ... and its violations of the kind that is being removed
    violations: np.ndarray  # (S, K) blamed on the events in each slot


class Rules(NamedTuple):
    """A population's genes and options, as numbers."""

    penalty: int  # EACH, ONCE, DOUBLING or BINARY
    weights: np.ndarray  # (K) of each kind of violation, in the penalty
    order: np.ndarray  # (K) the kinds, in the order in which they are removed
    greediness: int  # how many variants a mutation tries
    entrants: int  # of a tournament, or 0 if each child's place already holds its parent
    mutates_worst: bool  # the most blamed of all events is mutated, and not that of a sample
    ranks_by_kind: bool  # a variant is judged by one kind of violation, and not by all


class Members(NamedTuple):
    """A population's timetables."""

    assignments: np.ndarray  # (N, E, columns)
    tallies: np.ndarray  # (N, K)
    penalties: np.ndarray  # (N)
    born: np.ndarray  # (N) the number of each one's birth
    best: np.ndarray  # (2) the best DISTANCE and COST that any member has had


def new_workspace(board: Handle, seed: int) -> Workspace:
    events, slots = board.allowed.shape
    most_variants = max(events, slots) + 1
    return Workspace(
        board=board,
        rng=new_rng(seed),
        counters=np.zeros(3, np.int64),
        mutated_in=np.full(events, NOWHERE, np.int64),
        blame=np.zeros_like(board.tally),
        rows=np.zeros((2, board.assignment.shape[1]), np.int32),
        variants=np.zeros(most_variants, np.int64),
        distances=np.zeros(most_variants, np.int64),
        costs=np.zeros(most_variants, np.int64),
        remaining=np.zeros(most_variants, np.int64),
        violations=np.zeros((slots, len(board.tally))),
    )


def new_members(board: Handle, size: int) -> Members:
    return Members(
        assignments=np.zeros((size, *board.assignment.shape), np.int32),
        tallies=np.zeros((size, len(board.tally)), np.int64),
        penalties=np.zeros(size),
        born=np.zeros(size, np.int64),
        best=np.array([np.iinfo(np.int64).max, 0]),
    )


@step
def distance(board: Handle) -> int:
    return weighted_sum(board.tally, board.distances)


@step
def cost(board: Handle) -> int:
    return weighted_sum(board.tally, board.costs)


@step
def put(space: Workspace, event: int, slot: int) -> None:
    """Place a lifted event, and count the work."""
    space.counters[PLACEMENTS] += 1
    place(space.board, event, slot)


@step
def take_out(space: Workspace, event: int, row: int) -> None:
    """Lift an event, and note its slot and rooms in this one of `rows`."""
    for column in range(space.rows.shape[1]):
        space.rows[row, column] = space.board.assignment[event, column]
    lift(space.board, event)


@step
def put_back(space: Workspace, event: int, row: int) -> None:
    """Undo `take_out`."""
    for column in range(FIRST_ROOM, space.rows.shape[1]):
        space.board.assignment[event, column] = space.rows[row, column]
    put(space, event, space.rows[row, SLOT])
