"""The least that an unplaced exam could add in each period, before its rooms, days and overloads.

Those are dear to price, so a construction tries the periods in the order of this outlook, and
stops when no other can be better. An outlook is (3, P), and its columns compare from the top.
"""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.model import COST, EXCUSED, NOWHERE, Model
from solver.exams.board.periods import set_period
from solver.exams.board.state import CLASH_DISTANCE, PERIOD, State, distance

# The rows of an outlook, and the entries of a harm.
ADDED_DISTANCE, ADDED_EXCUSED, ADDED_COST = range(3)
RULED_OUT = 2**62  # the distance of a period that is not allowed, or has been tried

Harm = tuple[int, int, int]


@step
def harm_of(totals: np.ndarray) -> Harm:
    """Return what a construction minimises: the distance, the weighted clashes, and the cost."""
    return distance(totals), totals[EXCUSED], totals[COST]


@step
def harm_since(totals: np.ndarray, before: Harm) -> Harm:
    now = harm_of(totals)
    return now[0] - before[0], now[1] - before[1], now[2] - before[2]


@step
def harm_in(outlook: np.ndarray, period: int) -> Harm:
    return (
        outlook[ADDED_DISTANCE, period],
        outlook[ADDED_EXCUSED, period],
        outlook[ADDED_COST, period],
    )


@step
def is_clean(harm: Harm) -> bool:
    return harm[ADDED_DISTANCE] <= 0 and harm[ADDED_EXCUSED] <= 0


@step
def is_less(harm: Harm, other: Harm) -> bool:
    if harm[ADDED_DISTANCE] != other[ADDED_DISTANCE]:
        return harm[ADDED_DISTANCE] < other[ADDED_DISTANCE]
    if harm[ADDED_EXCUSED] != other[ADDED_EXCUSED]:
        return harm[ADDED_EXCUSED] < other[ADDED_EXCUSED]
    return harm[ADDED_COST] < other[ADDED_COST]


@step
def _add_clashes(model: Model, state: State, exam: int, outlook: np.ndarray) -> None:
    """Add the clashes with the exam's placed neighbours."""
    pairs = model.pairs
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        theirs = state.assignment[pairs.other[edge], PERIOD]
        if theirs != NOWHERE:
            outlook[ADDED_DISTANCE, theirs] += CLASH_DISTANCE * pairs.people[edge]
            outlook[ADDED_EXCUSED, theirs] += pairs.excused[edge]


@step
def _add_links(model: Model, state: State, exam: int, outlook: np.ndarray) -> None:
    """Add all that `set_period` prices, by going through the periods."""
    before = harm_of(state.totals)
    for period in range(outlook.shape[1]):
        set_period(model, state, exam, period)
        added = harm_since(state.totals, before)
        outlook[ADDED_DISTANCE, period] += added[ADDED_DISTANCE]
        outlook[ADDED_EXCUSED, period] += added[ADDED_EXCUSED]
        outlook[ADDED_COST, period] += added[ADDED_COST]
    set_period(model, state, exam, NOWHERE)


@step
def look_out(model: Model, state: State, exam: int, outlook: np.ndarray) -> None:
    """Write the outlook of an unplaced exam."""
    pairs, times = model.pairs, model.times
    for period in range(outlook.shape[1]):
        allowed = times.allowed[exam, period]
        outlook[ADDED_DISTANCE, period] = times.breaches[exam, period] if allowed else RULED_OUT
        outlook[ADDED_EXCUSED, period] = 0
        outlook[ADDED_COST, period] = times.cost[exam, period] + state.pair_cost[exam, period]
    _add_clashes(model, state, exam, outlook)
    has_links = pairs.link_start[exam] < pairs.link_start[exam + 1]
    if has_links or model.clock.in_use or model.staff.in_use or len(state.side_taken) > 0:
        _add_links(model, state, exam, outlook)


@step
def most_promising(outlook: np.ndarray, first: int, to_beat: Harm) -> int:
    """Return the period with the best outlook, or NOWHERE if that is no less than `to_beat`.

    Of equal periods it is the earliest, counting round from `first`.
    """
    periods, chosen = outlook.shape[1], NOWHERE
    for turn in range(first, first + periods):
        period = turn if turn < periods else turn - periods
        if is_less(harm_in(outlook, period), to_beat):
            chosen, to_beat = period, harm_in(outlook, period)
    return chosen
