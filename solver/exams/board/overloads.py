"""The terms that go by the order of a person's exams: too many in too few hours, and clashes.

A weighted clash costs for each exam that must be sat at another time, which pairs cannot count.
"""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import unsigned
from solver.exams.board.clock import end_of
from solver.exams.board.model import COST, EXCUSED, NOWHERE, Model, Profiles
from solver.exams.board.state import PERIOD, State, energy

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
def _is_near(profiles: Profiles, state: State, period: int, other: int) -> int:
    """Return 1 if the other exam could be in one overload with an exam in this period, or 0."""
    return profiles.near[unsigned(period + 1), unsigned(state.assignment[other, PERIOD] + 1)]


@step
def _may_be_in_overload(model: Model, state: State, exam: int) -> bool:
    """Return whether enough of the exam's neighbours are near it to make an overload."""
    pairs, period, near = model.pairs, state.assignment[exam, PERIOD], 1
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        near += _is_near(model.profiles, state, period, pairs.other[edge])
        if near >= model.profiles.overload_exams:
            return True
    return False


@step
def _is_crowded(profiles: Profiles, state: State, profile: int, period: int) -> bool:
    """Return whether enough of the profile's exams are near the period to make an overload."""
    near = 0
    for at in range(profiles.start[profile], profiles.start[profile + 1]):
        near += _is_near(profiles, state, period, profiles.exams[at])
        if near >= profiles.overload_exams:
            return True
    return False


@step
def _price_of_profile(model: Model, state: State, profile: int, has_clashes: bool) -> int:
    """Return what the profile's overloads and weighted clashes cost."""
    profiles, sittings = model.profiles, state.move.sittings
    placed = _list_sittings(profiles, state.assignment, sittings, profile)
    cost = profiles.price[profile] * _count_overloads(model, sittings, placed)
    if has_clashes:
        cost += profiles.clash_price[profile] * _count_missed(model, sittings, placed)
    return cost


@step
def recount_overloads(
    model: Model, state: State, exam: int, logged: int, highest_cost: float
) -> tuple[int, bool]:
    """Bring the overloads and the weighted clashes of the exam's people up to date.

    Give up once the total cost is sure to end above `highest_cost`. Changes go into the move's log,
    which has `logged` entries so far. Return its new length, and whether the count is complete.
    """
    profiles, log = model.profiles, state.move.overload_log
    has_clashes = model.pairs.any_excused and state.totals[EXCUSED] > 0
    may_add = profiles.has_overloads and _may_be_in_overload(model, state, exam)
    period, may_save = state.assignment[exam, PERIOD], state.overload_cost[exam]
    for at in range(profiles.exam_start[exam], profiles.exam_start[exam + 1]):
        if not (has_clashes or may_add or may_save):
            break
        profile = profiles.of_exam[at]
        before = state.overloads[profile] if may_save else 0
        if before or has_clashes or (may_add and _is_crowded(profiles, state, profile, period)):
            cost = _price_of_profile(model, state, profile, has_clashes)
            if cost != before:
                log[logged, 0], log[logged, 1] = profile, before
                logged += 1
                _set_overloads(profiles, state, profile, cost)
            may_save -= before
            if state.totals[COST] - may_save > highest_cost:
                return logged, False
    return logged, True


@step
def _cost_from(state: State, first: int, length: int) -> int:
    """Add up `overload_cost` for the move's exams from position `first` onwards."""
    cost = 0
    for at in range(first, length):
        cost += state.overload_cost[state.move.exam[at]]
    return cost


@step
def try_overloads(model: Model, state: State, length: int, limit: float) -> bool:
    """Recount the overloads that the move touches, and undo that if the energy passes `limit`."""
    move, logged, is_complete = state.move, 0, True
    highest_cost = state.totals[COST] + (limit - energy(state.totals, state.fines))
    if len(state.overloads) > 0:
        for at in range(length):
            if is_complete and move.origin[at] != move.goal[at]:
                hope = highest_cost + _cost_from(state, at + 1, length)
                logged, is_complete = recount_overloads(model, state, move.exam[at], logged, hope)
    if is_complete and energy(state.totals, state.fines) <= limit:
        return True
    for at in range(logged):
        _set_overloads(model.profiles, state, move.overload_log[at, 0], move.overload_log[at, 1])
    return False
