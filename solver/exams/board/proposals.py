"""The kinds of random move. `steering.py` says how often each is tried.

A step takes an exam to a period in which its students are free. If it finds no seats there, it
trades places with an exam that has some. A trade does that with an exam of similar size. A chain
is a Kempe chain from one exam, and a swap is one from two of similar size.
"""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.chance import below, bits, uniform
from solver.core.compiled.vectors import unsigned
from solver.exams.board.chains import grow_chain, price_alone
from solver.exams.board.day_chains import gather_day_chain, is_held_to_a_day
from solver.exams.board.goals import goal_for_chain, goal_for_step
from solver.exams.board.jumps import gather_block, gather_kick, price_block
from solver.exams.board.model import NOWHERE, Model
from solver.exams.board.rooms import most_saved
from solver.exams.board.same_rooms import add_room_mates
from solver.exams.board.state import (
    BLOCK,
    CHAIN,
    DAY_CHAIN,
    KICK,
    PERIOD,
    ROOM_MOVE,
    STEP,
    SWAP,
    State,
    add_to_move,
)
from solver.exams.board.trades import find_partner, may_find_room, may_trade

SWAP_REACH = 50  # places in order of size, between the two exams of a swap
# A chain's limits are drawn with heavy tails, so that most die young and any can be found.
SURE_LENGTH = 10  # no chain is cut short before it has this many exams
MARGIN = 1.5  # the median of how far its price may pass the slack, as a multiple of the slack
UNLIMITED = 0.05  # the share of chains that are grown whatever their price so far

# How many exams it has put into the move, its change in period costs, in clashes and in excused
# clashes, and the room that its first exam must take.
Proposal = tuple[int, int, int, int, int]
NOTHING = (0, 0, 0, 0, NOWHERE)


@step
def _random_other_period(state: State, period: int) -> int:
    """Return any period but this one, each with the same chance."""
    other = below(state.rng, len(state.members) - 1)
    return other + (other >= period)


@step
def _room_move(model: Model, state: State, exam: int) -> Proposal:
    """Propose a random room for the exam, in the period that it is in."""
    smallest, period = model.rooms.smallest[exam], state.assignment[exam, PERIOD]
    room = smallest + below(state.rng, len(model.rooms.seats) - smallest)
    length = add_to_move(state.move, 0, exam, period, period)
    if model.links_rooms:
        length = add_room_mates(model.same_rooms, state, exam, length)
    return length, 0, 0, 0, room


@step
def _jump(model: Model, state: State, exam: int, kind: int, slack: float) -> Proposal:
    """Propose a jump to a random period. Jumps are the only way for a clash to come or go."""
    goal = _random_other_period(state, state.assignment[exam, PERIOD])
    if kind == KICK:
        length = gather_kick(model, state, exam, goal, slack)
    elif kind == BLOCK:
        length = gather_block(model, state, exam, goal)
    else:
        length = gather_day_chain(model, state, exam, goal)
    cost, clashes, excused = price_block(model, state, length)
    return length, cost, clashes, excused, NOWHERE


@step
def _similar_exam(model: Model, state: State, exam: int) -> int:
    """Return an exam of much the same size, which can probably take this one's seats."""
    rank = model.rank[exam] + below(state.rng, 2 * SWAP_REACH + 1) - SWAP_REACH
    return unsigned(model.by_size[min(max(rank, 0), len(model.size) - 1)])


@step
def _draw_chain_limits(state: State, slack: float) -> tuple[int, float]:
    """Return the length and the price at which to give up a chain."""
    # One draw gives two numbers in (0, 1], of 16 bits each.
    word = bits(state.rng)
    for_length = ((word & 0xFFFF) + 1) / 0x10000
    for_price = ((word >> 16) + 1) / 0x10000
    price_limit = np.inf if for_price < UNLIMITED else slack * (1 + MARGIN * (1 / for_price - 1))
    return int(SURE_LENGTH / for_length), price_limit


@step
def _step(model: Model, state: State, exam: int, slack: float) -> tuple[int, int]:
    """Return a period that the exam can go to alone and, if it has no seats, whom to trade with."""
    origin = unsigned(state.assignment[exam, PERIOD])
    has_rooms = len(model.rooms.seats) > 0
    room_saving = most_saved(model, state, exam, origin) if has_rooms else 0.0
    limit = slack + room_saving
    burden = state.day_cost[exam] + state.overload_cost[exam]
    if burden > 0:  # a move seldom cures all of it
        limit += burden * uniform(state.rng) ** 4
    goal = goal_for_step(model, state, exam, limit)
    if goal == NOWHERE or not has_rooms:
        return goal, NOWHERE
    left = limit - price_alone(model, state, exam, origin, unsigned(goal))
    if may_find_room(model, state, exam, unsigned(goal), left):
        return goal, NOWHERE
    partner = find_partner(model, state, exam, unsigned(goal), slack)
    return (NOWHERE if partner == NOWHERE else goal), partner


@step
def _chain(model: Model, state: State, exam: int, kind: int, slack: float) -> Proposal:
    """Propose a Kempe chain from the exam, or from it and a partner in the other period."""
    origin, partner = state.assignment[exam, PERIOD], NOWHERE
    longest, price_limit = SURE_LENGTH, np.inf
    if kind == STEP:
        goal, partner = _step(model, state, exam, slack)
    elif kind == CHAIN:
        longest, price_limit = _draw_chain_limits(state, slack)
        goal = goal_for_chain(model, state, exam, price_limit)
    else:
        partner = _similar_exam(model, state, exam)
        goal = state.assignment[partner, PERIOD]
        if kind == SWAP:
            longest, price_limit = _draw_chain_limits(state, slack)
        elif not may_trade(model, state, exam, partner, slack):
            return NOTHING
    if goal in (NOWHERE, np.int64(origin)):
        return NOTHING
    state.move.exam[0], state.move.exam[1] = exam, partner
    seeds = 1 if partner == NOWHERE else 2
    length, cost = grow_chain(model, state, origin, goal, seeds, longest, price_limit)
    return length, cost, 0, 0, NOWHERE


@step
def draw_kind(model: Model, state: State) -> int:
    """Return a random kind of move, each as often as its share."""
    draw, kind = uniform(state.rng), 0
    while kind < CHAIN and draw >= state.shares[kind]:
        draw -= state.shares[kind]
        kind += 1
    return kind


@step
def propose(model: Model, state: State, exam: int, kind: int, slack: float) -> Proposal:
    """Write a random move of the exam into `state.move`. `slack` is how much it may cost."""
    if kind == ROOM_MOVE:
        return _room_move(model, state, exam)
    if len(state.members) == 1:  # there is no other period
        return NOTHING
    if kind == DAY_CHAIN and not is_held_to_a_day(model.pairs, exam):
        kind = CHAIN
    if kind <= DAY_CHAIN:
        return _jump(model, state, exam, kind, slack)
    return _chain(model, state, exam, kind, slack)
