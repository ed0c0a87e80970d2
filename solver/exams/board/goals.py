"""Choosing where an exam should try to go, among the periods that it might afford.

Nearly all periods are far too dear for an exam that is cooling. Comparing a whole row of prices at
once costs about as much as refusing one random period would.
"""

from solver.core.compiled import step
from solver.core.compiled.chance import below
from solver.core.compiled.vectors import WIDE, count_bits, lowest_bit, unsigned, within_limit
from solver.exams.board.model import NOWHERE, PROHIBITIVE, Model
from solver.exams.board.state import PERIOD, State

WINDOW = 64  # the periods that are compared at a time, each with a bit in one word


@step
def _affordable_period(model: Model, state: State, exam: int, rates: int, limit: float) -> int:
    """Return a random other period that would add at most `limit`, or NOWHERE.

    The exam's students who sit another exam in a period count at the row `rates` of `Pairs.rates`.
    """
    origin, toll = unsigned(state.assignment[exam, PERIOD]), model.times.toll
    periods, first = len(state.members), 0
    if periods > WINDOW:
        first = below(state.rng, periods) // WINDOW * WINDOW
    ceiling = min(state.pair_cost[exam, origin] + toll[exam, origin] + limit, PROHIBITIVE / 2)
    found = 0
    for start in range(first, min(first + WINDOW, periods), WIDE):
        cheap = within_limit(
            state.pair_cost, toll, state.shared, exam, model.pairs.rates, rates, start, ceiling
        )
        found |= cheap << (start - first)
    if first <= origin < first + WINDOW:
        found &= ~(1 << (origin - first))
    if found == 0:
        return NOWHERE
    for _ in range(below(state.rng, count_bits(found))):
        found &= found - 1  # clears the lowest bit
    return first + lowest_bit(found)


@step
def goal_for_step(model: Model, state: State, exam: int, limit: float) -> int:
    """Return a period in which the exam's students are free and pay at most `limit` more."""
    prohibitive = len(state.members)
    return _affordable_period(model, state, exam, prohibitive, limit)


@step
def goal_for_chain(model: Model, state: State, exam: int, limit: float) -> int:
    """Return a period where it would add at most `limit`, if those in its way took its place."""
    return _affordable_period(model, state, exam, state.assignment[exam, PERIOD], limit)
