"""Where events are in time, and how far a time is from them."""

from solver.core.compiled import step
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT
from solver.core.compiled.vectors import flip, unsigned
from solver.sections.board.model import FIRST_DATE, LAST_DATE, Model, State
from solver.sections.times import NEVER


@step
def weeks_in(model: Model, event: int, slot: int) -> int:
    """Return the weeks in which an event meets if it has this pattern."""
    return model.times.pattern_weeks[unsigned(slot)] & model.times.event_weeks[unsigned(event)]


@step
def runs_with(model: Model, state: State, event: int, weeks: int, other: int) -> bool:
    """Return whether an event, in these weeks, runs while another does. A lifted one never does."""
    dates, mine, theirs = model.times.dates, unsigned(event), unsigned(other)
    return (
        (weeks & state.weeks[theirs] != 0)
        & (dates[mine, FIRST_DATE] <= dates[theirs, LAST_DATE])
        & (dates[theirs, FIRST_DATE] <= dates[mine, LAST_DATE])
    )


@step
def gap_to(model: Model, state: State, event: int, hours: int, weeks: int, other: int) -> int:
    """Return the least minutes between an event, at this time, and another."""
    gap = model.times.gaps[unsigned(hours), unsigned(state.hours[unsigned(other)])]
    return gap if runs_with(model, state, event, weeks, other) else NEVER


@step
def close_among(state: State, hours: int, word: int, events: int) -> int:
    """Return those of one word of a bitset of events that may be close to these hours."""
    return (
        state.close_to[unsigned(hours), unsigned(word)] | state.moving[0, unsigned(word)]
    ) & events


@step
def set_down(model: Model, state: State, event: int, slot: int, room: int) -> None:
    """Give a lifted event a pattern and a room, and count nothing."""
    state.core.assignment[event, SLOT] = slot
    state.core.assignment[event, ROOM] = room
    state.hours[event] = model.times.hours[slot]
    state.weeks[event] = weeks_in(model, event, slot)
    flip(state.in_room, room, event)


@step
def pick_up(state: State, event: int) -> None:
    """Undo `set_down`."""
    flip(state.in_room, state.core.assignment[event, ROOM], event)
    state.core.assignment[event, SLOT] = NOWHERE
    state.core.assignment[event, ROOM] = NOWHERE
    state.weeks[event] = 0


@step
def flip_close(model: Model, state: State, event: int) -> None:
    """Add a placed event to `close_to`, or take it out."""
    times, hours = model.times, state.hours[event]
    for at in range(unsigned(times.close_start[hours]), unsigned(times.close_start[hours + 1])):
        flip(state.close_to, times.close[at], event)
