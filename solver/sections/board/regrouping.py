"""The search's moves of students: into another section, or trading places with one who is in it."""

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, draw_slack, uniform
from solver.core.compiled.generic import NOWHERE
from solver.sections.board.keeping import keep_best
from solver.sections.board.model import (
    BRANCH_END,
    COURSE,
    EVENT,
    FIRST_SEAT,
    PARENT,
    PARENT_PART,
    PART,
    SECTION_END,
    SECTION_START,
    STUDENT,
    UPHEAVAL,
    WORK,
    Model,
    State,
)
from solver.sections.board.seats import (
    clashes_of,
    complete,
    is_full,
    part_count,
    part_row,
    set_seat,
    upheaval,
)

TRADE_ODDS, TRADE_ODDS_IF_FULL = 0.3, 0.9
RESTLESS_ODDS = 0.1  # that a student who has no trouble with a course tries a move all the same


@step
def _section_in(model: Model, state: State, request: int, part: int) -> int:
    return state.sectioning.seats[model.courses.requests[request, FIRST_SEAT] + part]


@step
def _branch(model: Model, state: State, request: int, part: int) -> tuple[int, int]:
    """Return the range of parts that change with this one: all, if it is a new configuration's."""
    if _section_in(model, state, request, part) == NOWHERE:
        return 0, part_count(model, request)
    return part, model.courses.parts[part_row(model, request, part), BRANCH_END]


@step
def _join(model: Model, state: State, request: int, section: int) -> float:
    """Put a student in a section, with its parents. Return the change in energy."""
    sections = model.courses.sections
    top = section
    while sections[top, PARENT] != NOWHERE:
        parent = sections[top, PARENT]
        if _section_in(model, state, request, sections[parent, PART]) == parent:
            break
        top = parent
    first, end = _branch(model, state, request, sections[top, PART])
    change = 0.0
    for part in range(first, end):
        change += set_seat(model, state, request, part, NOWHERE)
    while section != NOWHERE:
        change += set_seat(model, state, request, sections[section, PART], section)
        section = sections[section, PARENT]
    return change + complete(model, state, request, sections[top, PART])


@step
def _trade(model: Model, state: State, request: int, other: int, part: int) -> float:
    """Exchange two students' sections of a part, and all that must go with them."""
    parts = model.courses.parts
    while parts[part_row(model, request, part), PARENT_PART] != NOWHERE:
        parent = parts[part_row(model, request, part), PARENT_PART]
        if _section_in(model, state, request, parent) == _section_in(model, state, other, parent):
            break
        part = parent
    first, end = _branch(model, state, request, part)
    change = 0.0
    for each in range(first, end):
        mine, theirs = (
            _section_in(model, state, request, each),
            _section_in(model, state, other, each),
        )
        change += set_seat(model, state, request, each, theirs)
        change += set_seat(model, state, other, each, mine)
    return change


@step
def _somebody_in(model: Model, state: State, course: int, section: int) -> int:
    """Return the request of one of a section's students, or NOWHERE if it has none."""
    courses, part = model.courses, model.courses.sections[section, PART]
    start, end = courses.request_start[course], courses.request_start[course + 1]
    for _ in range(end - start):
        request = start + below(state.core.rng, end - start)
        if _section_in(model, state, request, part) == section:
            return request
    return NOWHERE


@step
def _is_content(model: Model, state: State, request: int) -> bool:
    """Return whether none of a request's sections is over its limit, or clashes for the student."""
    courses = model.courses
    for part in range(part_count(model, request)):
        section = _section_in(model, state, request, part)
        if section != NOWHERE:
            event = courses.sections[section, EVENT]
            if state.sectioning.headcounts[event] > courses.limits[event]:
                return False
            if clashes_of(model, state, courses.requests[request, STUDENT], event):
                return False
    return True


@step
def _note_seats(model: Model, state: State, request: int, row: int) -> None:
    for part in range(part_count(model, request)):
        state.sectioning.old_seats[row, part] = _section_in(model, state, request, part)


@step
def _restore_seats(model: Model, state: State, request: int, row: int) -> None:
    for part in range(part_count(model, request)):
        set_seat(model, state, request, part, state.sectioning.old_seats[row, part])


@step
def _try_move(model: Model, state: State, request: int, slack: float) -> bool:
    """Send a student to a random section of the course, unless that costs more than the slack."""
    courses, rng = model.courses, state.core.rng
    start = courses.parts[part_row(model, request, 0), SECTION_START]
    end = courses.parts[part_row(model, request, part_count(model, request) - 1), SECTION_END]
    section = start + below(rng, end - start)
    part = courses.sections[section, PART]
    if _section_in(model, state, request, part) == section:
        return False
    other = NOWHERE
    has_no_place = is_full(model, state, courses.sections[section, EVENT])
    if uniform(rng) < (TRADE_ODDS_IF_FULL if has_no_place else TRADE_ODDS):
        other = _somebody_in(model, state, courses.requests[request, COURSE], section)

    _note_seats(model, state, request, 0)
    repair = -upheaval(model, state, request)
    if other == NOWHERE:
        change = _join(model, state, request, section)
    else:
        _note_seats(model, state, other, 1)
        repair -= upheaval(model, state, other)
        change = _trade(model, state, request, other, part)
        repair += upheaval(model, state, other)
    repair += upheaval(model, state, request)
    if change + repair <= slack:
        state.core.tally[UPHEAVAL] += repair
        return True
    _restore_seats(model, state, request, 0)
    if other != NOWHERE:
        _restore_seats(model, state, other, 1)
    return False


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, is_whole: bool) -> int:
    """Move students, and count the moves accepted. Each seat that is priced counts as a move.

    Only a board that `is_whole` keeps its best.
    """
    movable, rng, counts = model.courses.movable, state.core.rng, state.scratch.counts
    accepted = counts[WORK] = 0
    while counts[WORK] < moves:
        request = movable[below(rng, len(movable))]
        counts[WORK] += 1
        if is_whole and uniform(rng) > RESTLESS_ODDS and _is_content(model, state, request):
            continue
        if _try_move(model, state, request, draw_slack(rng, temperature, 0.0)):
            accepted += 1
    if is_whole:
        keep_best(model, state)
    return accepted
