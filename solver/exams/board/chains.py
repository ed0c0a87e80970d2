"""Kempe chains: the exams that must change places when one moves between two periods."""

from solver.compiled import step
from solver.compiled.vectors import LANES, common_words, dot_change, flip, lowest_bit
from solver.exams.board.model import Model
from solver.exams.board.state import PERIOD, State


@step
def open_chain(state: State, p: int, q: int) -> None:
    for at in range(state.members.shape[1]):
        state.move.outside[0, at] = state.members[p, at] | state.members[q, at]


@step
def seed_chain(state: State, exam: int, length: int) -> int:
    flip(state.move.outside, 0, exam)
    state.move.exam[length] = exam
    return length + 1


@step
def close_chain(model: Model, state: State, p: int, q: int, length: int, longest: int) -> int:
    """Add every exam of p and q that is tied to the seeds, and return how many there then are.

    Returns 0 if there are more than `longest`, or one of them may not change sides.
    """
    move, ties, done = state.move, model.pairs.ties, 0
    while done < length:
        exam = move.exam[done]
        origin = state.layout[exam, PERIOD]
        goal = p + q - origin
        if length > longest or not model.times.allowed[exam, goal]:
            return 0
        move.origin[done], move.goal[done] = origin, goal
        done += 1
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
def price_alone(model: Model, state: State, exam: int, origin: int, goal: int) -> int:
    """The change in period costs if this exam moved and no other did."""
    pairs = dot_change(state.shared, exam, model.pairs.price, origin, goal)
    return pairs + model.times.cost[exam, goal] - model.times.cost[exam, origin]


@step
def price_chain(model: Model, state: State, length: int) -> int:
    """A member's neighbours in both periods move too, so their part of its price is taken back."""
    move, cost = state.move, 0
    between = model.pairs.price[move.origin[0], move.goal[0]]
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        cost += price_alone(model, state, exam, origin, goal)
        cost += between * (state.shared[exam, goal] - state.shared[exam, origin])
    return cost
