"""Kernels that work on one exam at a time, for construction and editing."""

import numpy as np

from solver.core.compiled import kernel, step
from solver.exams.board.model import BREACHES, CLASHES, COST, NOWHERE, Model
from solver.exams.board.overloads import recount
from solver.exams.board.periods import announce, clashes, set_period
from solver.exams.board.rooms import choose, occupy
from solver.exams.board.state import (
    COLUMNS,
    PERIOD,
    ROOM,
    State,
    distance,
    keep_if_best,
    mark_stale,
)


@step
def _count(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Put the exam into the period (+1) or take it out (-1), in all but its neighbours' tallies."""
    cost = model.times.cost[exam, period]
    for other in range(len(state.members)):
        cost += np.int64(state.shared[exam, other]) * model.pairs.price[period, other]
    state.totals[COST] += sign * cost
    state.totals[CLASHES] += sign * clashes(model.pairs, state.assignment, exam, period)
    state.totals[BREACHES] += sign * model.times.breaches[exam, period]
    set_period(model.pairs, state, exam, period if sign > 0 else NOWHERE)
    if sign > 0 and state.assignment[exam, ROOM] == NOWHERE and len(model.rooms.seats):
        choose(model.rooms, state, exam, model.size[exam], period, NOWHERE)
    occupy(model.rooms, state, exam, period, sign)
    recount(model.profiles, state, exam, 0)
    for column in range(ROOM, COLUMNS if sign < 0 else 0):
        state.assignment[exam, column] = NOWHERE


@kernel
def shift(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Place (+1) or lift (-1) an exam. It is seated unless its row already has rooms."""
    _count(model, state, exam, period, sign)
    announce(model.pairs, state.shared, state.members, exam, period, sign)
    mark_stale(state.best, exam)


@kernel
def price(model: Model, state: State, exam: int, added: np.ndarray) -> None:
    """Fill `added` (5, P) with the distance and totals that a lifted exam adds in each period."""
    far = distance(state.totals)
    for turn in range(2 * len(state.members)):
        period, sign = turn // 2, 1 - 2 * (turn % 2)
        _count(model, state, exam, period, sign)
        if sign > 0:
            added[0, period] = distance(state.totals) - far
        for kind in range(len(state.totals)):
            added[1 + kind, period] += sign * state.totals[kind]


@kernel
def blame(model: Model, state: State, lapses: np.ndarray) -> None:
    """Fill `lapses` (E, 4) with what lifting each exam would take off the totals."""
    for turn in range(2 * len(lapses)):
        exam, sign = turn // 2, 2 * (turn % 2) - 1
        for column in range(COLUMNS):
            if sign < 0:
                state.move.before[exam, column] = state.assignment[exam, column]
            elif column >= ROOM:
                state.assignment[exam, column] = state.move.before[exam, column]
        period = state.move.before[exam, PERIOD]
        if period != NOWHERE:
            for kind in range(len(state.totals)):
                lapses[exam, kind] -= sign * state.totals[kind]
            _count(model, state, exam, period, sign)


@kernel
def remember(state: State) -> None:
    keep_if_best(state.best, state.assignment, state.totals)
