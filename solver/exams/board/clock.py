"""Going by real starts and ends: clashes between different periods, and breaks that are short."""

from solver.core.compiled import step
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCUSED, NOWHERE, Model
from solver.exams.board.state import PERIOD, State


@step
def end_of(model: Model, exam: int, period: int) -> int:
    """Return when the exam ends in the period, as `Calendar.end_of` does."""
    length = min(model.clock.minutes[exam], model.clock.lengths[period])
    return model.pairs.begins[period] + length


@step
def pause_between(model: Model, exam: int, period: int, other: int, theirs: int) -> int:
    """Return the minutes between two exams in different periods, negative if they overlap."""
    if period < theirs:
        return model.pairs.begins[theirs] - end_of(model, exam, period)
    return model.pairs.begins[period] - end_of(model, other, theirs)


@step
def charge_close_exams(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Add (+1) or take off (-1) what the exam does to its neighbours in periods close to this."""
    if period == NOWHERE:
        return
    pairs, totals = model.pairs, state.totals
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        other = pairs.other[edge]
        theirs = state.assignment[other, PERIOD]
        if theirs == NOWHERE or not model.clock.close[period, theirs]:
            continue
        pause = pause_between(model, exam, period, other, theirs)
        if pause < 0:
            totals[CLASHES] += sign * pairs.people[edge]
            totals[EXCUSED] += sign * pairs.excused[edge]
            # The pair has been priced by its periods, but a clash is not also a back-to-back.
            totals[COST] -= sign * pairs.students[edge] * pairs.price[period, theirs]
            totals[COST] -= sign * model.staff.shared[edge] * model.staff.price[period, theirs]
        elif pause < model.clock.least_break:
            totals[BREACHES] += sign * pairs.students[edge]


@step
def is_in_the_way(model: Model, exam: int, period: int, edge: int, theirs: int) -> bool:
    """Return whether the edge's other exam, in `theirs`, clashes with this or leaves no break."""
    if theirs == period:
        return True
    if theirs == NOWHERE or not model.clock.close[period, theirs]:
        return False
    pause = pause_between(model, exam, period, model.pairs.other[edge], theirs)
    return pause < 0 or (pause < model.clock.least_break and model.pairs.students[edge] > 0)
