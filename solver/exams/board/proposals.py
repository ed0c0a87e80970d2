"""The kinds of random move, and how often each is tried."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.chance import below, bits, uniform
from solver.exams.board.chains import grow_chain
from solver.exams.board.jumps import gather_block, gather_kick, price_block
from solver.exams.board.model import NOWHERE, Model
from solver.exams.board.state import PERIOD, State, enlist

# Shares of the moves. The rest are Kempe chains from one exam.
ROOM_MOVES, BLOCK_JUMPS, KICKS, SWAPS = 0.1, 0.01, 0.05, 0.15
REACH = 20  # places in order of size, between the two exams of a swap
# A chain's limits are drawn with heavy tails, so that most die young and any can be found.
SURE_LENGTH = 10
MARGIN = 1.5
UNLIMITED = 0.15  # the share of chains that are grown whatever their price so far

# How many exams it has put into the move, its change in period costs and in clashes, and the room
# that its first exam must take.
Proposal = tuple[int, int, int, int]
NOTHING = (0, 0, 0, NOWHERE)


@step
def _other_period(state: State, period: int) -> int:
    other = below(state.rng, len(state.members) - 1)
    return other + (other >= period)


@step
def _room_move(model: Model, state: State, exam: int) -> Proposal:
    smallest, period = model.rooms.smallest[exam], state.assignment[exam, PERIOD]
    room = smallest + below(state.rng, len(model.rooms.seats) - smallest)
    return enlist(state.move, 0, exam, period, period), 0, 0, room


@step
def _jump(model: Model, state: State, exam: int, kick: bool, slack: float) -> Proposal:
    """A jump is the only way for a clash to come or go."""
    goal = _other_period(state, state.assignment[exam, PERIOD])
    if kick:
        length = gather_kick(model, state, exam, goal, slack)
    else:
        length = gather_block(model, state, exam, goal)
    cost, clashes = price_block(model, state, length)
    return length, cost, clashes, NOWHERE


@step
def _partner(model: Model, state: State, exam: int) -> int:
    """An exam of much the same size, which can probably take this one's seats."""
    rank = model.rank[exam] + below(state.rng, 2 * REACH + 1) - REACH
    return model.by_size[min(max(rank, 0), len(model.size) - 1)]


@step
def _chain(model: Model, state: State, exam: int, swap: bool, slack: float) -> Proposal:
    p = state.assignment[exam, PERIOD]
    partner = _partner(model, state, exam) if swap else exam
    q = state.assignment[partner, PERIOD] if swap else _other_period(state, p)
    if p == q:
        return NOTHING
    state.move.exam[0], state.move.exam[1] = exam, partner
    word = bits(state.rng)
    for_length, for_price = ((word & 0xFFFF) + 1) / 0x10000, ((word >> 16) + 1) / 0x10000
    hope = np.inf if for_price < UNLIMITED else slack * (1 + MARGIN * (1 / for_price - 1))
    length, cost = grow_chain(model, state, p, q, 1 + swap, int(SURE_LENGTH / for_length), hope)
    return length, cost, 0, NOWHERE


@step
def propose(model: Model, state: State, exam: int, slack: float) -> Proposal:
    kind = uniform(state.rng)
    if kind > 1 - ROOM_MOVES and len(model.rooms.seats) > 1:
        return _room_move(model, state, exam)
    if len(state.members) == 1:
        return NOTHING
    if kind < BLOCK_JUMPS + KICKS:
        return _jump(model, state, exam, kind < KICKS, slack)
    return _chain(model, state, exam, kind < BLOCK_JUMPS + KICKS + SWAPS, slack)
