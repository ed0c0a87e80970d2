"""Rooms that an exam holds into later periods, by overlap, turnaround or extra time.

A room is judged at the start of each period in which an exam starts there.
"""

from solver.core.compiled import step
from solver.exams.board.clock import end_of
from solver.exams.board.model import BREACHES, EXCESS, Model
from solver.exams.board.spacing import seats_taken
from solver.exams.board.state import (
    BLOCKING,
    EXAMS,
    HELD,
    ROOM,
    RUNNING,
    SEATED,
    SHARING_BREACHES,
    State,
    count_rooms,
    students_column,
)


@step
def trouble_at_start(model: Model, state: State, period: int, room: int) -> tuple[int, int]:
    """Return the seats lacking and the breaches that earlier periods cause as this one starts."""
    use, left = state.room_use, state.left_over
    if use[period, room, EXAMS] == 0:
        return 0, 0
    over = use[period, room, SEATED] - model.rooms.seats[room]
    lacking = max(over + left[period, room, HELD], 0) - max(over, 0)
    is_unwilling = left[period, room, RUNNING] > 0 and use[period, room, SHARING_BREACHES] > 0
    return lacking, int(left[period, room, BLOCKING] > 0 or is_unwilling)


@step
def _charge_start(model: Model, state: State, period: int, room: int, sign: int) -> None:
    lacking, breaches = trouble_at_start(model, state, period, room)
    state.totals[EXCESS] += sign * lacking
    state.totals[BREACHES] += sign * breaches


@step
def charge_starts(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Add (+1) or take off (-1) the trouble at the period's start in each of the exam's rooms."""
    for part in range(count_rooms(state.assignment, exam)):
        _charge_start(model, state, period, state.assignment[exam, ROOM + part], sign)


@step
def last_reached(model: Model, exam: int, period: int) -> int:
    """Return the last period that may start while the exam still bears on its rooms."""
    begins, last = model.pairs.begins, period
    while last + 1 < len(begins) and begins[last + 1] < begins[period] + model.holds.reach[exam]:
        last += 1
    return last


@step
def left_in_room(
    model: Model, exam: int, period: int, later: int, students: int
) -> tuple[int, bool, bool]:
    """Say what an exam with so many students in a room leaves there as a later period starts.

    Return how many are still seated, whether it is running, and whether it lets no other start.
    """
    holds = model.holds
    begin, start = model.pairs.begins[period], model.pairs.begins[later]
    end = end_of(model, exam, period)
    blocks = holds.turnaround > 0 and begin < start < end + holds.turnaround
    if start < end:
        return students, True, blocks or model.rooms.sharing[exam, 1] > 0
    staying = 0
    for at in range(holds.extra_start[exam], holds.extra_start[exam + 1]):
        staying += start < begin + holds.extra_minutes[at]
    return min(staying, students), False, blocks


@step
def hold_on(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Take up (+1) or give back (-1) the exam's rooms in the later periods that it reaches."""
    assignment, left = state.assignment, state.left_over
    for part in range(count_rooms(assignment, exam)):
        room = assignment[exam, ROOM + part]
        students = assignment[exam, students_column(assignment) + part]
        state.totals[BREACHES] += sign * model.holds.closed[model.rooms.length[exam], period, room]
        for later in range(period + 1, last_reached(model, exam, period) + 1):
            staying, running, blocks = left_in_room(model, exam, period, later, students)
            _charge_start(model, state, later, room, -1)
            left[later, room, HELD] += sign * seats_taken(model.rooms, exam, room, staying)
            left[later, room, RUNNING] += sign * running
            left[later, room, BLOCKING] += sign * blocks
            _charge_start(model, state, later, room, 1)


@step
def offer_across_periods(
    model: Model, state: State, exam: int, period: int, room: int
) -> tuple[int, int]:
    """Return the seats that stay free for the exam in a room, and the breaches that it would add.

    Both go by the periods around this one. They guide the choice of a room, and are not exact.
    """
    rooms, use, left = model.rooms, state.room_use, state.left_over
    free = rooms.seats[room] - use[period, room, SEATED] - left[period, room, HELD]
    is_unwilling = left[period, room, RUNNING] > 0 and rooms.sharing[exam, 1] > 0
    breaches = int(left[period, room, BLOCKING] > 0 or is_unwilling)
    breaches += model.holds.closed[rooms.length[exam], period, room]
    for later in range(period + 1, last_reached(model, exam, period) + 1):
        if use[later, room, EXAMS] == 0:
            continue
        staying, running, blocks = left_in_room(model, exam, period, later, model.size[exam])
        breaches += blocks or (running and use[later, room, SHARING_BREACHES] > 0)
        free_then = rooms.seats[room] - use[later, room, SEATED] - left[later, room, HELD]
        if running or seats_taken(rooms, exam, room, staying) > free_then:
            free = min(free, free_then)
    return free, breaches
