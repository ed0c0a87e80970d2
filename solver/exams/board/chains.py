"""Kempe chains: the exams that must change places when one moves between two periods."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import LANES, common_words, flip, lowest_bit, unsigned
from solver.exams.board.model import Model
from solver.exams.board.state import PERIOD, Move, State


@step
def price_alone(model: Model, state: State, exam: int, origin: int, goal: int) -> int:
    """Return the change in period costs if this exam moved and no other did."""
    pairs = np.int64(state.pair_cost[exam, goal]) - state.pair_cost[exam, origin]
    return pairs + model.times.cost[exam, goal] - model.times.cost[exam, origin]


@step
def _list_outsiders(state: State, one: int, other: int, seeds: int) -> None:
    """Fill the move's `outside` with the exams of both periods, less its first `seeds` exams."""
    for at in range(state.members.shape[1]):
        state.move.outside[0, at] = state.members[one, at] | state.members[other, at]
    for at in range(seeds):
        flip(state.move.outside, 0, state.move.exam[at])


@step
def _take_along(ties: np.ndarray, move: Move, exam: int, length: int) -> int:
    """Add the exams that are tied to this one and still outside the chain. Return its length."""
    for block in range(0, ties.shape[1], LANES):
        words = common_words(ties, exam, move.outside, 0, block)
        while words:
            at = block + lowest_bit(words)
            words &= words - 1  # clears that bit
            found = ties[exam, at] & move.outside[0, at]
            move.outside[0, at] ^= found
            while found:
                move.exam[length] = 64 * at + lowest_bit(found)
                found &= found - 1
                length += 1
    return length


@step
def grow_chain(
    model: Model, state: State, one: int, other: int, length: int, longest: int, price_limit: float
) -> tuple[int, int]:
    """Grow the move's first `length` exams into a chain between the periods `one` and `other`.

    Return its length and its price. The length is 0 if a member may not change sides, or the chain
    outgrows `longest`, or its price so far passes `price_limit`. Little is lost by giving up early,
    as in Lin and Kernighan's gain criterion: a chain that pays can also be grown from a member that
    gains.
    """
    move, between = state.move, model.pairs.price[one, other]
    priced = cost = 0
    while priced < length:
        exam = move.exam[priced]
        origin = unsigned(state.assignment[exam, PERIOD])
        goal = unsigned(one + other - origin)  # whichever of the two it is not in
        # Its neighbours in both periods move too, so their part of its price is taken back.
        cost += price_alone(model, state, exam, origin, goal)
        cost += between * (state.shared[exam, goal] - state.shared[exam, origin])
        if cost > price_limit or length > longest or not model.times.allowed[exam, goal]:
            return 0, 0
        if priced == 0:  # not sooner, since most chains end at their first exam
            _list_outsiders(state, one, other, length)
        move.origin[priced], move.goal[priced] = origin, goal
        length = _take_along(model.pairs.ties, move, exam, length)
        priced += 1
    return length, cost
