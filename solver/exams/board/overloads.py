"""The one term that depends on a student's whole timetable: too many exams in too few hours."""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.model import COST, NOWHERE, Profiles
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
def _count_overloads(profiles: Profiles, sittings: np.ndarray, placed: int) -> int:
    """Count the runs among the first `placed` sittings that lie too close together."""
    found = 0
    for at in range(placed - profiles.overload_exams + 1):
        first, last = sittings[at], sittings[at + profiles.overload_exams - 1]
        end = profiles.begins[last >> EXAM_BITS] + profiles.minutes[last & EXAM_MASK]
        found += end - profiles.begins[first >> EXAM_BITS] <= profiles.overload_minutes
    return found


@step
def _set_overloads(profiles: Profiles, state: State, profile: int, overloads: int) -> None:
    """Write a profile's number of overloads, and charge the change to the totals and its exams."""
    change = (overloads - state.overloads[profile]) * profiles.price[profile]
    state.overloads[profile] = overloads
    state.totals[COST] += change
    for at in range(profiles.start[profile], profiles.start[profile + 1]):
        state.overload_cost[profiles.exams[at]] += change


@step
def recount_overloads(profiles: Profiles, state: State, exam: int, logged: int) -> int:
    """Bring the overloads of the exam's students up to date.

    Changes go into the move's log, which has `logged` entries so far. Return its new length.
    """
    move = state.move
    for at in range(profiles.exam_start[exam], profiles.exam_start[exam + 1]):
        profile = profiles.of_exam[at]
        placed = _list_sittings(profiles, state.assignment, move.sittings, profile)
        overloads = _count_overloads(profiles, move.sittings, placed)
        if overloads != state.overloads[profile]:
            move.overload_log[logged, 0] = profile
            move.overload_log[logged, 1] = state.overloads[profile]
            logged += 1
            _set_overloads(profiles, state, profile, overloads)
    return logged


@step
def undo_recount(profiles: Profiles, state: State, logged: int) -> None:
    """Put back the overloads in the first `logged` entries of the move's log."""
    log = state.move.overload_log
    for at in range(logged):
        _set_overloads(profiles, state, log[at, 0], log[at, 1])
