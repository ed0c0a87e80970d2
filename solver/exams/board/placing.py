"""Kernels that work on one exam at a time, for construction and editing."""

import numpy as np

from solver.core.compiled import kernel, step
from solver.core.compiled.addresses import local_copy
from solver.exams.board.blocking import update_open
from solver.exams.board.days import count_on_day
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCUSED, NOWHERE, Model
from solver.exams.board.outlook import (
    ADDED_DISTANCE,
    RULED_OUT,
    harm_of,
    harm_since,
    is_clean,
    is_less,
    look_out,
    most_promising,
)
from solver.exams.board.overloads import recount_overloads
from solver.exams.board.periods import count_clashes, set_period, update_neighbours
from solver.exams.board.room_choice import choose_rooms
from solver.exams.board.rooms import occupy
from solver.exams.board.state import (
    PERIOD,
    ROOM,
    State,
    clear_rooms,
    distance,
    keep_if_best,
    mark_stale,
)


@step
def _charge_period(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Add (+1) or take off (-1) the exam's own terms in the period, and those of its edges."""
    cost = model.times.cost[exam, period] + state.pair_cost[exam, period]
    if model.days.in_use:
        count_on_day(model.days, state, exam, period, sign)
    clashes, excused = count_clashes(model.pairs, state.assignment, exam, period)
    state.totals[COST] += sign * cost
    state.totals[CLASHES] += sign * clashes
    state.totals[EXCUSED] += sign * excused
    state.totals[BREACHES] += sign * model.times.breaches[exam, period]


@step
def _put_in(model: Model, state: State, exam: int, period: int) -> None:
    """Place an exam without telling its neighbours, which a trial does not need."""
    _charge_period(model, state, exam, period, 1)
    set_period(model, state, exam, period)
    if len(model.rooms.seats) > 0 and state.assignment[exam, ROOM] == NOWHERE:
        choose_rooms(model, state, exam, period, NOWHERE)
    occupy(model, state, exam, period, 1)
    recount_overloads(model, state, exam, 0, np.inf)


@step
def _take_out(model: Model, state: State, exam: int, period: int) -> None:
    """Lift an exam without telling its neighbours."""
    _charge_period(model, state, exam, period, -1)
    set_period(model, state, exam, NOWHERE)
    occupy(model, state, exam, period, -1)
    recount_overloads(model, state, exam, 0, np.inf)
    clear_rooms(state.assignment, exam)


@step
def _make_known(model: Model, state: State, exam: int, period: int) -> None:
    """Tell the neighbours of an exam that has been put in."""
    update_neighbours(model.pairs, state, exam, period, 1)
    mark_stale(state.best, exam)


@step
def _put_in_best(
    model: Model,
    state: State,
    exam: int,
    outlook: np.ndarray,
    enough: int,
    most: int,
    only_clean: bool,
) -> bool:
    """Try the exam's most promising periods, and leave it in the best. Return whether it is in.

    It tries `enough` periods if one of those is clean, and otherwise goes on up to `most`.
    """
    # Taking the earliest of equal periods leaves more room for the exams to come. But in haste,
    # exams that all began at one period would use up their tries on those that are full.
    first = exam % outlook.shape[1] if most < outlook.shape[1] else 0
    # A period must do less harm than this, which at first lets in any that is acceptable.
    least = (0, 1, -RULED_OUT) if only_clean else (RULED_OUT, 0, -RULED_OUT)
    before, best, tried = harm_of(state.totals), NOWHERE, 0
    period = most_promising(outlook, first, least)
    while period != NOWHERE:
        _put_in(model, state, exam, period)
        outlook[ADDED_DISTANCE, period] = RULED_OUT
        tried += 1
        harm = harm_since(state.totals, before)
        if is_less(harm, least):
            best, least = period, harm
        following = NOWHERE
        if tried < (enough if is_clean(least) else most):
            following = most_promising(outlook, first, least)
        if following == NOWHERE and period == best:
            return True
        _take_out(model, state, exam, period)
        # When nothing is left to try, the best period is taken once more, and then kept.
        period = best if following == NOWHERE else following
    return False


@kernel
def fill(
    model: Model,
    state: State,
    exams: np.ndarray,
    outlook: np.ndarray,
    open_counts: np.ndarray,
    enough: int,
    most: int,
    only_clean: bool,
) -> int:
    """Place unplaced exams as `Board.fill` does, and keep `open_counts` (E) in step.

    `outlook` (3, P) is scratch space. `enough` and `most` limit the periods tried for each exam.
    """
    model, state = local_copy(model), local_copy(state)
    for at in range(len(exams)):
        exam = exams[at]
        look_out(model, state, exam, outlook)
        if not _put_in_best(model, state, exam, outlook, enough, most, only_clean):
            return at
        period = state.assignment[exam, PERIOD]
        _make_known(model, state, exam, period)
        update_open(model, state, exam, period, 1, open_counts)
    return len(exams)


@kernel
def place(model: Model, state: State, exam: int, period: int) -> None:
    """Place an unplaced exam. Rooms are chosen for it unless its row already has some."""
    model, state = local_copy(model), local_copy(state)
    _put_in(model, state, exam, period)
    _make_known(model, state, exam, period)


@kernel
def lift(model: Model, state: State, exam: int) -> None:
    """Take a placed exam off the board."""
    model, state = local_copy(model), local_copy(state)
    period = state.assignment[exam, PERIOD]
    _take_out(model, state, exam, period)
    update_neighbours(model.pairs, state, exam, period, -1)
    mark_stale(state.best, exam)


@kernel
def price(model: Model, state: State, exam: int, added: np.ndarray) -> None:
    """Fill `added` (6, P) with what an unplaced exam would add in each period.

    Row 0 is the distance from feasible, and the other rows are the totals.
    """
    model, state = local_copy(model), local_copy(state)
    totals = state.totals
    distance_without = distance(totals)
    for period in range(len(state.members)):
        _put_in(model, state, exam, period)
        added[0, period] = distance(totals) - distance_without
        for total in range(len(totals)):
            added[1 + total, period] = totals[total]
        _take_out(model, state, exam, period)
        for total in range(len(totals)):
            added[1 + total, period] -= totals[total]


@kernel
def remember(state: State) -> None:
    """Keep the present timetable if it is the best so far."""
    keep_if_best(state.best, state.assignment, state.totals)
