"""Kempe chains: the exams that must change places when one moves between two periods."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import LANES, common_words, dot_change, flip, lowest_bit
from solver.exams.board.model import Model
from solver.exams.board.state import PERIOD, Move, State


@step
def price_alone(model: Model, state: State, exam: int, origin: int, goal: int) -> int:
    """The change in period costs if this exam moved and no other did."""
    pairs = dot_change(state.shared, exam, model.pairs.price, origin, goal)
    return pairs + model.times.cost[exam, goal] - model.times.cost[exam, origin]


@step
def _open(state: State, p: int, q: int, seeds: int) -> None:
    for at in range(state.members.shape[1]):
        state.move.outside[0, at] = state.members[p, at] | state.members[q, at]
    for at in range(seeds):
        flip(state.move.outside, 0, state.move.exam[at])


@step
def _take_along(ties: np.ndarray, move: Move, exam: int, length: int) -> int:
    """Add the exams that are tied to this one and still outside the chain."""
    for block in range(0, ties.shape[1], LANES):
        words = common_words(ties, exam, move.outside, 0, block)
        while words:
            at = block + lowest_bit(words)
            words &= words - 1
            found = ties[exam, at] & move.outside[0, at]
            move.outside[0, at] ^= found
            while found:
                move.exam[length] = 64 * at + lowest_bit(found)
                found &= found - 1
                length += 1
    return length


@step
def grow_chain(
    model: Model, state: State, p: int, q: int, length: int, longest: int, hope: float
) -> tuple[int, int]:
    """Close the move's first `length` exams into a chain, and return its length and its price.

    The length is 0 if a member may not change sides, or the chain outgrows `longest`, or its price
    so far passes `hope`. Little is lost by giving up early, as in Lin and Kernighan's gain
    criterion: a chain that pays can also be grown from a member that gains.
    """
    move, between = state.move, model.pairs.price[p, q]
    done = cost = 0
    while done < length:
        exam = move.exam[done]
        origin = state.assignment[exam, PERIOD]
        goal = p + q - origin
        # Its neighbours in both periods move too, so their part of its price is taken back.
        cost += price_alone(model, state, exam, origin, goal)
        cost += between * (state.shared[exam, goal] - state.shared[exam, origin])
        if cost > hope or length > longest or not model.times.allowed[exam, goal]:
            return 0, 0
        if done == 0:
            _open(state, p, q, length)
        move.origin[done], move.goal[done] = origin, goal
        length = _take_along(model.pairs.ties, move, exam, length)
        done += 1
    return length, cost
