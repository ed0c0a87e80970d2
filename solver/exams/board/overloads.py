"""The terms that go by the order of a person's exams: too many in too few hours, and clashes.

A weighted clash costs for each exam that must be sat at another time, which pairs cannot count.
"""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.clock import end_of
from solver.exams.board.model import COST, EXCUSED, NOWHERE, Model, Profiles
from solver.exams.board.state import PERIOD, State

# A sitting is one integer, with its period above these bits and its exam in them. So sittings
# sort by time.
EXAM_BITS = 32
EXAM_MASK = (1 << EXAM_BITS) - 1


@step
def _list_sittings(
    profiles: Profiles, assignment: np.ndarray, sittings: np.ndarray, profile: int
) -> int:
    """Sort the profile's placed exams into `sittings` (E), by insertion. Return how many."""
    placed = 0
    for at in range(profiles.start[profile], profiles.start[profile + 1]):
        exam = profiles.exams[at]
        if assignment[exam, PERIOD] == NOWHERE:
            continue
        sitting = (np.int64(assignment[exam, PERIOD]) << EXAM_BITS) | exam
        gap = placed
        while gap > 0 and sittings[gap - 1] > sitting:
            sittings[gap] = sittings[gap - 1]
            gap -= 1
        sittings[gap] = sitting
        placed += 1
    return placed


@step
def _count_overloads(model: Model, sittings: np.ndarray, placed: int) -> int:
    """Count the runs among the first `placed` sittings that lie too close together."""
    profiles, begins, found = model.profiles, model.pairs.begins, 0
    for at in range(placed - profiles.overload_exams + 1):
        first, last = sittings[at], sittings[at + profiles.overload_exams - 1]
        end = begins[last >> EXAM_BITS] + model.clock.minutes[last & EXAM_MASK]
        found += end - begins[first >> EXAM_BITS] <= profiles.overload_minutes
    return found


@step
def _count_missed(model: Model, sittings: np.ndarray, placed: int) -> int:
    """Count the fewest of the first `placed` sittings that must be missed to attend the rest."""
    missed = free_from = 0
    for at in range(placed):
        period = sittings[at] >> EXAM_BITS
        end = end_of(model, sittings[at] & EXAM_MASK, period)
        if model.pairs.begins[period] < free_from:
            missed += 1
            free_from = min(free_from, end)  # of two that clash, attend the one that ends first
        else:
            free_from = end
    return missed


@step
def _set_overloads(profiles: Profiles, state: State, profile: int, cost: int) -> None:
    """Write a profile's cost, and charge the change to the totals and its exams."""
    change = cost - state.overloads[profile]
    state.overloads[profile] = cost
    state.totals[COST] += change
    for at in range(profiles.start[profile], profiles.start[profile + 1]):
        state.overload_cost[profiles.exams[at]] += change


@step
def recount_overloads(model: Model, state: State, exam: int, logged: int) -> int:
    """Bring the overloads and the weighted clashes of the exam's people up to date.

    Changes go into the move's log, which has `logged` entries so far. Return its new length.
    """
    profiles, move = model.profiles, state.move
    has_clashes = model.pairs.any_excused and state.totals[EXCUSED] > 0
    if not (profiles.has_overloads or has_clashes or state.overload_cost[exam]):
        return logged
    for at in range(profiles.exam_start[exam], profiles.exam_start[exam + 1]):
        profile = profiles.of_exam[at]
        placed = _list_sittings(profiles, state.assignment, move.sittings, profile)
        cost = profiles.price[profile] * _count_overloads(model, move.sittings, placed)
        if has_clashes:
            cost += profiles.clash_price[profile] * _count_missed(model, move.sittings, placed)
        if cost != state.overloads[profile]:
            move.overload_log[logged, 0] = profile
            move.overload_log[logged, 1] = state.overloads[profile]
            logged += 1
            _set_overloads(profiles, state, profile, cost)
    return logged


@step
def undo_recount(profiles: Profiles, state: State, logged: int) -> None:
    """Put back the costs in the first `logged` entries of the move's log."""
    log = state.move.overload_log
    for at in range(logged):
        _set_overloads(profiles, state, log[at, 0], log[at, 1])
