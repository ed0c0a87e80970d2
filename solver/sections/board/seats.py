"""Putting one student into sections, and taking them out.

Students who stay together leave their sections freer to move. So besides its cost, a seat has a
small price for scattering: the fewer who share two sections, the more one of them pays for it.
"""

import numpy as np

from solver.core.compiled import kernel, long_step, step
from solver.core.compiled.generic import NOWHERE, ROOM
from solver.core.compiled.vectors import flip, unsigned
from solver.sections.board.model import (
    CONFIGURATION_END,
    CONFIGURATION_START,
    COURSE,
    EVENT,
    FIRST_SEAT,
    OVER_LIMIT,
    PARENT,
    PART,
    SECTION_END,
    SECTION_START,
    STUDENT,
    STUDENT_CLASH,
    UPHEAVAL,
    WORK,
    Model,
    State,
)
from solver.sections.board.times import gap_to

SCATTER_SHARE = 0.3  # of the cost of a clash: the most that one seat can pay for scattering


@step
def _clash(model: Model, state: State, event: int, other: int) -> bool:
    """Return whether nobody could attend both events."""
    mine, assignment = unsigned(event), state.core.assignment
    gap = gap_to(model, state, event, state.hours[mine], state.weeks[mine], other)
    if gap >= model.times.longest_journey:
        return False
    return gap < model.rooms.travel[assignment[mine, ROOM], assignment[unsigned(other), ROOM]]


@step
def _scatter_price(model: Model, student: int) -> float:
    """Return what a student pays for being the only one who has some two sections."""
    seats = model.courses.seat_start[student + 1] - model.courses.seat_start[student]
    return SCATTER_SHARE * max(model.common.costs[STUDENT_CLASH], 1) / seats


@step
def is_full(model: Model, state: State, event: int) -> bool:
    return state.sectioning.headcounts[event] >= model.courses.limits[event]


@step
def clashes_of(model: Model, state: State, student: int, event: int) -> int:
    """Count the student's other sections that clash with this one."""
    courses, seats = model.courses, state.sectioning.seats
    clashes = 0
    for seat in range(
        unsigned(courses.seat_start[student]), unsigned(courses.seat_start[student + 1])
    ):
        if seats[seat] != NOWHERE:
            other = courses.sections[unsigned(seats[seat]), EVENT]
            clashes += other != event and _clash(model, state, event, other)
    return clashes


@step
def _price_of_joining(model: Model, state: State, student: int, event: int) -> float:
    courses, sectioning = model.courses, state.sectioning
    state.scratch.counts[WORK] += 1
    price = float(clashes_of(model, state, student, event) * model.common.costs[STUDENT_CLASH])
    for seat in range(courses.seat_start[student], courses.seat_start[student + 1]):
        if sectioning.seats[seat] != NOWHERE:
            other = courses.sections[sectioning.seats[seat], EVENT]
            price += _scatter_price(model, student) / (sectioning.shared[event, other] + 1)
    if is_full(model, state, event):
        price += state.core.fine[0] * state.urgency[event]
    return price


@long_step
def _count_student(model: Model, state: State, student: int, event: int, sign: int) -> float:
    """Add (+1) or remove (-1) a student, whose seat is empty. Return the change in energy."""
    courses, sectioning, tally = model.courses, state.sectioning, state.core.tally
    shared, mine = sectioning.shared, unsigned(event)
    state.scratch.counts[WORK] += 1
    clashes, scatter = 0, 0.0
    for seat in range(
        unsigned(courses.seat_start[student]), unsigned(courses.seat_start[student + 1])
    ):
        if sectioning.seats[seat] == NOWHERE:
            continue
        other = unsigned(courses.sections[unsigned(sectioning.seats[seat]), EVENT])
        if other == mine:
            continue
        with_student = shared[mine, other] + (sign > 0)
        shared[mine, other] += sign
        shared[other, mine] += sign
        if with_student == 1 and model.pairs.tie_of[mine, other] == 0:
            flip(sectioning.tied, event, other)
            flip(sectioning.tied, other, event)
        clashes += _clash(model, state, event, other)
        scatter += 1 / with_student
    tally[STUDENT_CLASH] += sign * clashes
    price = clashes * model.common.costs[STUDENT_CLASH] + scatter * _scatter_price(model, student)

    if sectioning.headcounts[event] + (sign > 0) > courses.limits[event]:
        tally[OVER_LIMIT] += sign
        price += state.core.fine[0] * state.urgency[event]
    sectioning.headcounts[event] += sign
    return sign * price


@step
def set_seat(model: Model, state: State, request: int, part: int, section: int) -> float:
    """Give a request this section in one part, or NOWHERE. Return the change in energy."""
    courses, seats = model.courses, state.sectioning.seats
    student, seat = courses.requests[request, STUDENT], courses.requests[request, FIRST_SEAT] + part
    old = seats[seat]
    change = 0.0
    if old != section:
        state.sectioning.is_kept[0] = False
        seats[seat] = NOWHERE
        if old != NOWHERE:
            change += _count_student(model, state, student, courses.sections[old, EVENT], -1)
        if section != NOWHERE:
            change += _count_student(model, state, student, courses.sections[section, EVENT], 1)
        seats[seat] = section
    return change


@step
def part_count(model: Model, request: int) -> int:
    course = model.courses.requests[request, COURSE]
    return model.courses.part_start[course + 1] - model.courses.part_start[course]


@step
def part_row(model: Model, request: int, part: int) -> int:
    """Return the row of `parts` for one of the parts of a request's course."""
    return model.courses.part_start[model.courses.requests[request, COURSE]] + part


@step
def upheaval(model: Model, state: State, request: int) -> int:
    """Return what a repair pays for a request. On a new board, it has no sections yet."""
    first = model.courses.requests[request, FIRST_SEAT]
    home, seats = model.repair.seats, state.sectioning.seats
    has_sections = has_left = False
    for seat in range(first, first + part_count(model, request)):
        has_sections |= seats[seat] != NOWHERE
        has_left |= home[seat] != NOWHERE and home[seat] != seats[seat]
    if has_sections and has_left:
        return model.repair.new_group[model.courses.requests[request, STUDENT]]
    return 0


@long_step
def _cheapest_section(model: Model, state: State, request: int, part: int) -> tuple[int, float]:
    """Return the cheapest section of a part that goes with the request's others, and its price."""
    courses, row = model.courses, part_row(model, request, part)
    student, first = courses.requests[request, STUDENT], courses.requests[request, FIRST_SEAT]
    cheapest, least = NOWHERE, np.inf
    for section in range(courses.parts[row, SECTION_START], courses.parts[row, SECTION_END]):
        parent = courses.sections[section, PARENT]
        if (
            parent == NOWHERE
            or state.sectioning.seats[first + courses.sections[parent, PART]] == parent
        ):
            price = _price_of_joining(model, state, student, courses.sections[section, EVENT])
            if price < least:
                cheapest, least = section, price
    return cheapest, least


@long_step
def complete(model: Model, state: State, request: int, part: int) -> float:
    """Fill the empty seats of the configuration that has this part. Return the change in energy."""
    parts, row = model.courses.parts, part_row(model, request, part)
    first = model.courses.requests[request, FIRST_SEAT]
    change = 0.0
    for each in range(parts[row, CONFIGURATION_START], parts[row, CONFIGURATION_END]):
        if state.sectioning.seats[first + each] == NOWHERE:
            section, _ = _cheapest_section(model, state, request, each)
            change += set_seat(model, state, request, each, section)
    return change


@step
def _a_part_to_complete(model: Model, state: State, request: int) -> int:
    """Return a part in which a request has a section, or else the first of a configuration."""
    first = model.courses.requests[request, FIRST_SEAT]
    for part in range(part_count(model, request)):
        if state.sectioning.seats[first + part] != NOWHERE:
            return part
    best, least = 0, np.inf
    for part in range(part_count(model, request)):
        if model.courses.parts[part_row(model, request, part), CONFIGURATION_START] == part:
            _, price = _cheapest_section(model, state, request, part)
            if price < least:
                best, least = part, price
    return best


@kernel
def load(model: Model, state: State, seats: np.ndarray) -> None:
    """Give the students these `seats`, and the cheapest sections where those leave a part out."""
    courses, tally = model.courses, state.core.tally
    for request in range(len(courses.requests)):
        tally[UPHEAVAL] -= upheaval(model, state, request)
        first = courses.requests[request, FIRST_SEAT]
        for part in range(part_count(model, request)):
            set_seat(model, state, request, part, seats[first + part])
    for request in courses.in_turn:
        complete(model, state, request, _a_part_to_complete(model, state, request))
        tally[UPHEAVAL] += upheaval(model, state, request)
