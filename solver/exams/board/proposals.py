"""The kinds of random move, and how often each is tried."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.chance import below, bits, uniform
from solver.exams.board.chains import grow_chain
from solver.exams.board.day_chains import gather_day_chain, is_held_to_a_day
from solver.exams.board.jumps import gather_block, gather_kick, price_block
from solver.exams.board.model import EXCUSED, NOWHERE, Model
from solver.exams.board.same_rooms import add_room_mates
from solver.exams.board.state import PERIOD, State, add_to_move

# Shares of the moves. The rest are Kempe chains from one exam.
ROOM_MOVES = 0.1
BLOCK_JUMPS = 0.01
TRADING_JUMPS = 0.3  # in place of those, while there are weighted clashes to trade
KICKS = 0.05
SWAPS = 0.15  # chains from two exams, which exchange periods
DAY_CHAINS = 0.3  # only for an exam that a rule holds on the day of another
SWAP_REACH = 20  # places in order of size, between the two exams of a swap
# A chain's limits are drawn with heavy tails, so that most die young and any can be found.
SURE_LENGTH = 10  # no chain is cut short before it has this many exams
MARGIN = 1.5  # the median of how far its price may pass the slack, as a multiple of the slack
UNLIMITED = 0.15  # the share of chains that are grown whatever their price so far

# How many exams it has put into the move, its change in period costs, in clashes and in excused
# clashes, and the room that its first exam must take.
Proposal = tuple[int, int, int, int, int]
NOTHING = (0, 0, 0, 0, NOWHERE)
# The kinds of jump: moves that reach more than two periods.
KICK, BLOCK, DAY_CHAIN = range(3)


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
    return model.by_size[min(max(rank, 0), len(model.size) - 1)]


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
def _chain(model: Model, state: State, exam: int, swap: bool, slack: float) -> Proposal:
    """Propose a Kempe chain to a random period or, for a swap, to that of a similar exam."""
    origin = state.assignment[exam, PERIOD]
    # Written as choices of a value, and not as two branches, this is some 4% of a move quicker.
    partner = _similar_exam(model, state, exam) if swap else exam
    goal = state.assignment[partner, PERIOD] if swap else _random_other_period(state, origin)
    if goal == origin:
        return NOTHING
    state.move.exam[0], state.move.exam[1] = exam, partner
    seeds = 2 if swap else 1
    longest, price_limit = _draw_chain_limits(state, slack)
    length, cost = grow_chain(model, state, origin, goal, seeds, longest, price_limit)
    return length, cost, 0, 0, NOWHERE


@step
def _takes_day_chain(model: Model, exam: int, draw: float) -> bool:
    if len(model.pairs.links) == 0:  # first, since a test of the draw cannot be predicted
        return False
    return draw > 1 - ROOM_MOVES - DAY_CHAINS and is_held_to_a_day(model.pairs, exam)


@step
def _takes_trading_jump(model: Model, state: State, draw: float) -> bool:
    if not model.pairs.any_excused or state.totals[EXCUSED] == 0:
        return False
    return BLOCK_JUMPS + KICKS + SWAPS < draw < KICKS + SWAPS + TRADING_JUMPS


@step
def propose(model: Model, state: State, exam: int, slack: float) -> Proposal:
    """Write a random move of the exam into `state.move`. `slack` is how much it may cost."""
    draw = uniform(state.rng)
    if draw > 1 - ROOM_MOVES and len(model.rooms.seats) > 1:
        return _room_move(model, state, exam)
    if len(state.members) == 1:  # there is no other period
        return NOTHING
    if draw < KICKS:
        jump = KICK
    elif draw < BLOCK_JUMPS + KICKS or _takes_trading_jump(model, state, draw):
        jump = BLOCK
    elif _takes_day_chain(model, exam, draw):
        jump = DAY_CHAIN
    else:
        swap = draw < BLOCK_JUMPS + KICKS + SWAPS
        return _chain(model, state, exam, swap, slack)
    return _jump(model, state, exam, jump, slack)
