"""Moves that reach more than two periods, which no Kempe chain can make."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import LANES, common_words, lowest_bit
from solver.exams.board.chains import price_alone
from solver.exams.board.model import (
    DIFFERENT,
    EARLIER,
    HARD,
    LATER,
    NOWHERE,
    OVERRUNS,
    Model,
    Pairs,
)
from solver.exams.board.periods import link_broken
from solver.exams.board.state import PERIOD, State, enlist, listed

MOST_KICKED = 2


@step
def gather_block(model: Model, state: State, exam: int, goal: int) -> int:
    """List the exam and those that hard rules now hold in step with it, all shifted alike."""
    pairs, move, assignment = model.pairs, state.move, state.assignment
    shift, done = goal - assignment[exam, PERIOD], 0
    length = enlist(move, 0, exam, assignment[exam, PERIOD], goal)
    while done < length:
        exam, origin, goal = move.exam[done], move.origin[done], move.goal[done]
        if goal >= len(state.members) or not model.times.allowed[exam, goal]:
            return 0
        done += 1
        for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
            other, kind = pairs.links[link, 0], pairs.links[link, 1]
            theirs = assignment[other, PERIOD]
            loose = (
                pairs.links[link, 2] != HARD
                or kind >= OVERRUNS
                or kind in (DIFFERENT, EARLIER, LATER)
            )
            if (
                loose
                or link_broken(pairs.begins, kind, origin, theirs)
                or listed(move, length, other)
            ):
                continue
            if theirs + shift < 0:
                return 0
            length = enlist(move, length, other, theirs, theirs + shift)
    return length


@step
def price_block(model: Model, state: State, length: int) -> tuple[int, int]:
    """The change in period costs and in clashes of any list of moves, worked out pair by pair."""
    pairs, move, assignment = model.pairs, state.move, state.assignment
    cost = clashes = 0
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        cost += model.times.cost[exam, goal] - model.times.cost[exam, origin]
        for edge in range(pairs.start[exam], pairs.start[exam + 1]):
            theirs = assignment[pairs.other[edge], PERIOD]
            cost += pairs.students[edge] * (pairs.price[goal, theirs] - pairs.price[origin, theirs])
            clashes += pairs.people[edge] * (int(theirs == goal) - int(theirs == origin))
        assignment[exam, PERIOD] = goal
    for at in range(length):
        assignment[move.exam[at], PERIOD] = move.origin[at]
    return cost, clashes


@step
def _students(pairs: Pairs, exam: int, other: int) -> int:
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
def _refuge(model: Model, state: State, exam: int, origin: int) -> tuple[int, int]:
    """The cheapest other period in which none of the exam's students is busy, and its price."""
    chosen, least = NOWHERE, 1 << 62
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
def gather_kick(model: Model, state: State, exam: int, goal: int, slack: float) -> int:
    """List the exam and those in its way, each sent to a refuge, unless it looks too dear."""
    move, ties, price = state.move, model.pairs.ties, model.pairs.price
    origin = state.assignment[exam, PERIOD]
    if not model.times.allowed[exam, goal] or state.shared[exam, goal] == 0:
        return 0
    cost = price_alone(model, state, exam, origin, goal)
    if cost > slack:
        return 0
    length = enlist(move, 0, exam, origin, goal)
    for block in range(0, ties.shape[1], LANES):
        words = common_words(ties, exam, state.members, goal, block)
        while words:
            at = block + lowest_bit(words)
            words &= words - 1
            found = ties[exam, at] & state.members[goal, at]
            while found:
                length = enlist(move, length, 64 * at + lowest_bit(found), goal, goal)
                found &= found - 1
    if length > 1 + MOST_KICKED:
        return 0
    for at in range(1, length):
        refuge, alone = _refuge(model, state, move.exam[at], goal)
        if refuge == NOWHERE:
            return 0
        move.goal[at] = refuge
        between = price[goal, refuge] - price[origin, refuge] + price[origin, goal]
        cost += alone + between * _students(model.pairs, exam, move.exam[at])
        if cost > slack:
            return 0
    return length
