"""How many valid periods each unplaced exam has left, seats and rules included.

The counts are brought up to date only when they are asked for, so placing an exam costs no more.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled import kernel, step
from solver.core.compiled.addresses import local_copy
from solver.exams.board.blocking import by_people_and_rules
from solver.exams.board.model import HARD, NOWHERE, OTHER, WEIGHT, Model
from solver.exams.board.periods import occupy_side_rooms
from solver.exams.board.room_choice import choose_rooms
from solver.exams.board.rooms import occupy, price_of_joining
from solver.exams.board.spacing import students_fitting
from solver.exams.board.state import PERIOD, SEATED, State, clear_rooms, distance

# What may have changed for an exam. Each includes those before it.
SEATS_IN_STALE_PERIODS, PEOPLE_IN_STALE_PERIODS, EVERYTHING = range(3)


class Saturation(NamedTuple):
    """The valid periods as they were at the last count. Shapes are written as in `model.py`."""

    seen: np.ndarray  # (E, columns) the assignment at that time
    near: np.ndarray  # (P, P) an exam in one period may be in the way of an exam in the other
    rooms_are_tied: bool  # a hard rule makes an exam's rooms depend on more than their free seats
    clear: np.ndarray  # (E, P) allowed, with no clash and no broken link
    valid: np.ndarray  # (E, P) clear, and with seats
    counts: np.ndarray  # (E) of valid periods
    stale_exams: np.ndarray  # (E) what may have changed for each
    stale_periods: np.ndarray  # (P)


def new_saturation(model: Model, assignment: np.ndarray) -> Saturation:
    """Return tables in which everything is yet to be counted, for the assignment's exams."""
    exams, periods = len(assignment), len(model.pairs.begins)
    has_hard_travel = model.travel.in_use and model.travel.is_hard
    has_same_rooms = (model.same_rooms.weight == HARD).any()
    return Saturation(
        seen=assignment.copy(),
        near=_near_periods(model),
        rooms_are_tied=bool(model.holds.in_use or has_hard_travel or has_same_rooms),
        clear=np.zeros((exams, periods), np.bool_),
        valid=np.zeros((exams, periods), np.bool_),
        counts=np.zeros(exams, np.int64),
        stale_exams=np.full(exams, EVERYTHING, np.int8),
        stale_periods=np.zeros(periods, np.bool_),
    )


def _near_periods(model: Model) -> np.ndarray:
    begins = model.pairs.begins.astype(np.int64)
    reach = model.pairs.side_needs[:, :, 1].max(initial=0)
    if model.holds.in_use:
        reach = max(reach, model.holds.reach.max())
    near = (np.abs(begins[:, None] - begins) <= reach) | model.clock.close
    if model.travel.in_use and model.travel.is_hard:
        near |= model.travel.matters[:, : len(begins)]
    return near | near.T


@step
def _has_moved(state: State, saturation: Saturation, exam: int) -> bool:
    moved = False
    for column in range(state.assignment.shape[1]):
        moved |= state.assignment[exam, column] != saturation.seen[exam, column]
    return moved


@step
def _mark_periods_near(saturation: Saturation, period: int) -> None:
    if period == NOWHERE:
        return
    for other in range(len(saturation.stale_periods)):
        saturation.stale_periods[other] |= saturation.near[period, other]


@step
def _note_move(model: Model, state: State, saturation: Saturation, exam: int) -> None:
    """Mark the periods and the exams on which an exam's move may bear."""
    pairs, same_rooms, stale = model.pairs, model.same_rooms, saturation.stale_exams
    _mark_periods_near(saturation, saturation.seen[exam, PERIOD])
    _mark_periods_near(saturation, state.assignment[exam, PERIOD])
    for column in range(state.assignment.shape[1]):
        saturation.seen[exam, column] = state.assignment[exam, column]
    stale[exam] = EVERYTHING
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        stale[pairs.other[edge]] = max(stale[pairs.other[edge]], PEOPLE_IN_STALE_PERIODS)
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        if pairs.links[link, WEIGHT] == HARD:
            stale[pairs.links[link, OTHER]] = EVERYTHING
    for pair in range(same_rooms.start[exam], same_rooms.start[exam + 1]):
        stale[same_rooms.other[pair]] = EVERYTHING


@step
def _is_clear(model: Model, state: State, exam: int, period: int) -> bool:
    if not model.times.allowed[exam, period] or model.times.breaches[exam, period] > 0:
        return False
    has_links = model.pairs.link_start[exam] < model.pairs.link_start[exam + 1]
    has_staff = model.staff.start[exam] < model.staff.start[exam + 1]
    if has_links or has_staff or model.clock.in_use:
        return by_people_and_rules(model, state, exam, period) == 0
    return state.shared[exam, period] == 0


@step
def _fits_one_room(model: Model, state: State, exam: int, period: int) -> bool:
    """Return whether a single room could take the whole exam, which is quick to see."""
    rooms, size = model.rooms, model.size[exam]
    for room in range(len(rooms.seats) - 1, -1, -1):
        if rooms.seats[room] < size:
            break
        free = max(rooms.seats[room] - state.room_use[period, room, SEATED], 0)
        if students_fitting(rooms, exam, room, free) >= size:
            _, breaches = price_of_joining(rooms, state, exam, period, room)
            if breaches == 0:
                return True
    return False


@step
def _can_be_seated(model: Model, state: State, exam: int, period: int) -> bool:
    """Seat the exam as `place` would, see whether that breaks a hard rule, and take it out."""
    before = distance(state.totals)
    state.assignment[exam, PERIOD] = period
    choose_rooms(model, state, exam, period, NOWHERE)
    occupy(model, state, exam, period, 1)
    fits = distance(state.totals) <= before
    state.assignment[exam, PERIOD] = NOWHERE
    occupy(model, state, exam, period, -1)
    clear_rooms(state.assignment, exam)
    return fits


@step
def _has_seats(model: Model, state: State, saturation: Saturation, exam: int, period: int) -> bool:
    lacking = occupy_side_rooms(model.pairs, state.side_taken, exam, period, 1)
    occupy_side_rooms(model.pairs, state.side_taken, exam, period, -1)
    if lacking > 0:
        return False
    if len(model.rooms.seats) == 0:
        return True
    if not saturation.rooms_are_tied and _fits_one_room(model, state, exam, period):
        return True
    return _can_be_seated(model, state, exam, period)


@step
def _recount_period(model: Model, state: State, saturation: Saturation, period: int) -> None:
    """Look again at each unplaced exam for which the period may have changed."""
    is_stale = saturation.stale_periods[period]
    for exam in range(len(saturation.counts)):
        changed = saturation.stale_exams[exam]
        if state.assignment[exam, PERIOD] != NOWHERE or not (is_stale or changed == EVERYTHING):
            continue
        if changed >= PEOPLE_IN_STALE_PERIODS:
            saturation.clear[exam, period] = _is_clear(model, state, exam, period)
        valid = saturation.clear[exam, period] and _has_seats(
            model, state, saturation, exam, period
        )
        saturation.counts[exam] += int(valid) - int(saturation.valid[exam, period])
        saturation.valid[exam, period] = valid


@kernel
def recount(model: Model, state: State, saturation: Saturation) -> None:
    """Bring the counts of the unplaced exams up to date."""
    model, state = local_copy(model), local_copy(state)
    exams, every_period = len(saturation.counts), False
    for exam in range(exams):
        if _has_moved(state, saturation, exam):
            _note_move(model, state, saturation, exam)
    for exam in range(exams):
        if saturation.stale_exams[exam] == EVERYTHING:
            every_period |= state.assignment[exam, PERIOD] == NOWHERE
    for period in range(len(saturation.stale_periods)):
        if every_period or saturation.stale_periods[period]:
            _recount_period(model, state, saturation, period)
        saturation.stale_periods[period] = False
    for exam in range(exams):
        saturation.stale_exams[exam] = SEATS_IN_STALE_PERIODS
