"""The one term that depends on a student's whole timetable: too many exams in too few hours."""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.model import COST, NOWHERE, Profiles
from solver.exams.board.state import PERIOD, State


@step
def _count(profiles: Profiles, assignment: np.ndarray, own: np.ndarray, profile: int) -> int:
    placed = 0
    for at in range(profiles.start[profile], profiles.start[profile + 1]):
        exam = profiles.exams[at]
        if assignment[exam, PERIOD] == NOWHERE:
            continue
        key, slot = (np.int64(assignment[exam, PERIOD]) << 32) | exam, placed
        while slot > 0 and own[slot - 1] > key:
            own[slot] = own[slot - 1]
            slot -= 1
        own[slot] = key
        placed += 1
    found = 0
    for at in range(placed - profiles.run + 1):
        first, last = own[at], own[at + profiles.run - 1]
        end = profiles.begins[last >> 32] + profiles.minutes[last & 0xFFFFFFFF]
        found += end - profiles.begins[first >> 32] <= profiles.window
    return found


@step
def _record(profiles: Profiles, state: State, profile: int, overloads: int) -> None:
    change = (overloads - state.overloads[profile]) * profiles.price[profile]
    state.overloads[profile] = overloads
    state.totals[COST] += change
    for at in range(profiles.start[profile], profiles.start[profile + 1]):
        state.strain[profiles.exams[at]] += change


@step
def recount(profiles: Profiles, state: State, exam: int, changed: int) -> int:
    """Bring the exam's students up to date, adding to the `changed` entries of the move's log."""
    for at in range(profiles.of_start[exam], profiles.of_start[exam + 1]):
        profile = profiles.of_exam[at]
        overloads = _count(profiles, state.assignment, state.move.own, profile)
        if overloads != state.overloads[profile]:
            state.move.changed[changed, 0] = profile
            state.move.changed[changed, 1] = state.overloads[profile]
            changed += 1
            _record(profiles, state, profile, overloads)
    return changed


@step
def undo_recount(profiles: Profiles, state: State, changed: int) -> None:
    for at in range(changed):
        _record(profiles, state, state.move.changed[at, 0], state.move.changed[at, 1])
