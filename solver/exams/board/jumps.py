"""Moves that reach more than two periods, which no Kempe chain can make."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import LANES, common_words, lowest_bit
from solver.exams.board.chains import price_alone
from solver.exams.board.model import IN_STEP, NOWHERE, OTHER, Model, Pairs
from solver.exams.board.state import PERIOD, State, add_to_move, in_move
from solver.exams.board.terms import link_broken

ABOVE_ANY_PRICE = 1 << 62
MOST_KICKED = 2  # exams that one kick may send elsewhere


@step
def gather_block(model: Model, state: State, exam: int, goal: int) -> int:
    """List the exam and those that hard rules now hold in step with it, all shifted alike.

    Return the length of the move, or 0 if one of them may not go where it would have to.
    """
    pairs, move, assignment = model.pairs, state.move, state.assignment
    shift, done = goal - assignment[exam, PERIOD], 0
    length = add_to_move(move, 0, exam, assignment[exam, PERIOD], goal)
    while done < length:
        exam, origin, goal = move.exam[done], move.origin[done], move.goal[done]
        if goal >= len(state.members) or not model.times.allowed[exam, goal]:
            return 0
        done += 1
        for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
            other = pairs.links[link, OTHER]
            if not pairs.links[link, IN_STEP] or in_move(move, length, other):
                continue
            theirs = assignment[other, PERIOD]
            if link_broken(pairs, link, origin, theirs):
                continue  # leaving it behind is the only way to mend the link
            if theirs + shift < 0:
                return 0
            length = add_to_move(move, length, other, theirs, theirs + shift)
    return length


@step
def price_block(model: Model, state: State, length: int) -> tuple[int, int, int]:
    """Return any move's change in period costs, clashes and excused clashes, edge by edge."""
    pairs, move, assignment = model.pairs, state.move, state.assignment
    cost = clashes = excused = 0
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        cost += model.times.cost[exam, goal] - model.times.cost[exam, origin]
        for edge in range(pairs.start[exam], pairs.start[exam + 1]):
            theirs = assignment[pairs.other[edge], PERIOD]
            cost += pairs.students[edge] * (pairs.price[goal, theirs] - pairs.price[origin, theirs])
            meetings = int(theirs == goal) - int(theirs == origin)
            clashes += pairs.people[edge] * meetings
            if pairs.any_excused:
                excused += pairs.excused[edge] * meetings
        assignment[exam, PERIOD] = goal  # for now, so that the later exams see it there
    for at in range(length):
        assignment[move.exam[at], PERIOD] = move.origin[at]
    return cost, clashes, excused


@step
def _students_in_common(pairs: Pairs, exam: int, other: int) -> int:
    """Return how many students two exams share, by a binary search of the first one's edges."""
    low, high = np.int64(pairs.start[exam]), np.int64(pairs.start[exam + 1])
    end = high
    while low < high:
        middle = (low + high) >> 1
        if pairs.other[middle] < other:
            low = middle + 1
        else:
            high = middle
    return pairs.students[low] if low < end and pairs.other[low] == other else 0


@step
def _cheapest_free_period(model: Model, state: State, exam: int, origin: int) -> tuple[int, int]:
    """Return the cheapest other period in which the exam's students are free, and its price."""
    chosen, least = NOWHERE, ABOVE_ANY_PRICE
    for period in range(len(state.members)):
        if (
            state.shared[exam, period] == 0
            and period != origin
            and model.times.allowed[exam, period]
        ):
            price = price_alone(model, state, exam, origin, period)
            if price < least:
                chosen, least = period, price
    return chosen, least


@step
def _add_those_in_the_way(model: Model, state: State, exam: int, goal: int, length: int) -> int:
    """Add to the move the period's exams that are tied to this one, and return its length."""
    ties = model.pairs.ties
    for block in range(0, ties.shape[1], LANES):
        words = common_words(ties, exam, state.members, goal, block)
        while words:
            at = block + lowest_bit(words)
            words &= words - 1  # clears that bit
            found = ties[exam, at] & state.members[goal, at]
            while found:
                length = add_to_move(state.move, length, 64 * at + lowest_bit(found), goal, goal)
                found &= found - 1
    return length


@step
def gather_kick(model: Model, state: State, exam: int, goal: int, slack: float) -> int:
    """List the exam and those in its way, each of which is sent to its cheapest free period.

    Return the length of the move, or 0 if it cannot be made or looks dearer than `slack`.
    """
    move, price = state.move, model.pairs.price
    origin = state.assignment[exam, PERIOD]
    if not model.times.allowed[exam, goal] or state.shared[exam, goal] == 0:
        return 0
    cost = price_alone(model, state, exam, origin, goal)
    if cost > slack:
        return 0
    length = add_to_move(move, 0, exam, origin, goal)
    length = _add_those_in_the_way(model, state, exam, goal, length)
    if length > 1 + MOST_KICKED:
        return 0
    for at in range(1, length):
        free_period, kicked_cost = _cheapest_free_period(model, state, move.exam[at], goal)
        if free_period == NOWHERE:
            return 0
        move.goal[at] = free_period
        # Each of the two was priced as if the other stayed where it was.
        correction = price[goal, free_period] - price[origin, free_period] + price[origin, goal]
        cost += kicked_cost + correction * _students_in_common(model.pairs, exam, move.exam[at])
        if cost > slack:
            return 0
    return length
