"""The limit on exams in a day.

`day_price` says what each exam adds on each day, so a move of one exam is priced at once. Only an
accepted move, or a promising one of several exams, goes through its people.
"""

from solver.core.compiled import step
from solver.exams.board.model import NOWHERE, Days
from solver.exams.board.state import State

# An exam in a chain often joins a day that a neighbour is leaving, which `day_price` cannot know.
# So only this share of that price is taken as certain.
CERTAIN_SHARE = 0.5


@step
def _pass_limit(days: Days, state: State, exam: int, profile: int, day: int, sign: int) -> None:
    """Update the prices of the profile's other exams. Its count on the day is without this one."""
    count = state.day_count[profile, day]
    for at in range(days.start[profile], days.start[profile + 1]):
        other = days.exams[at]
        beside_it = count - (state.exam_day[other] == day)
        if other != exam and beside_it == days.limit - 1:
            state.day_price[other, day] += sign * days.price[profile]


@step
def set_day(days: Days, state: State, exam: int, period: int) -> None:
    """Record that the exam is now in this period, or NOWHERE. The totals are left alone."""
    old = state.exam_day[exam]
    new = NOWHERE if period == NOWHERE else days.day[period]
    if old == new:
        return
    count = state.day_count
    for at in range(days.exam_start[exam], days.exam_start[exam + 1]):
        profile = days.of_exam[at]
        if old != NOWHERE:
            count[profile, old] -= 1
            if days.limit - 1 <= count[profile, old] <= days.limit:
                _pass_limit(days, state, exam, profile, old, -1)
        if new != NOWHERE:
            if days.limit - 1 <= count[profile, new] <= days.limit:
                _pass_limit(days, state, exam, profile, new, 1)
            count[profile, new] += 1
    state.exam_day[exam] = new


@step
def estimate_days(days: Days, state: State, length: int) -> tuple[int, bool]:
    """Return a hopeful price for the move's changes of day, and whether it is exact."""
    move = state.move
    saved = added = changing = 0
    for at in range(length):
        old, new = days.day[move.origin[at]], days.day[move.goal[at]]
        if old != new:
            saved += state.day_price[move.exam[at], old]
            added += state.day_price[move.exam[at], new]
            changing += 1
    if changing <= 1:
        return added - saved, True
    return int(CERTAIN_SHARE * added) - saved, False


@step
def _shift_counts(days: Days, state: State, exam: int, old: int, new: int) -> int:
    """Move the exam between two days in `day_count` alone, and return the change in cost."""
    if old == new:
        return 0
    change = 0
    for at in range(days.exam_start[exam], days.exam_start[exam + 1]):
        profile = days.of_exam[at]
        leaving, joining = state.day_count[profile, old], state.day_count[profile, new]
        change += days.price[profile] * (int(joining >= days.limit) - int(leaving > days.limit))
        state.day_count[profile, old] = leaving - 1
        state.day_count[profile, new] = joining + 1
    return change


@step
def price_days(days: Days, state: State, length: int) -> int:
    """Return the exact price of the move's changes of day, by making them and taking them back."""
    move, change = state.move, 0
    for at in range(length):
        old, new = days.day[move.origin[at]], days.day[move.goal[at]]
        change += _shift_counts(days, state, move.exam[at], old, new)
    for at in range(length):
        old, new = days.day[move.origin[at]], days.day[move.goal[at]]
        _shift_counts(days, state, move.exam[at], new, old)
    return change
