"""The limit on exams in a day.

A move is first judged by reading its people's counts, which for most hopeless moves ends early. A
promising one is then made in `day_count`, and taken back there if it is refused.
"""

from solver.core.compiled import step
from solver.core.compiled.vectors import unsigned
from solver.exams.board.model import COST, Days
from solver.exams.board.state import State

# An exam in a chain often joins a day that a neighbour is about to leave. So only this share of
# what it adds is taken as certain.
CERTAIN_SHARE = 0.5
ABOVE_ANY_COST = 1e18


@step
def _charge_exams(days: Days, state: State, profile: int, change: int) -> None:
    """Add a change in the profile's cost to `day_cost` for each of its exams."""
    for at in range(days.start[profile], days.start[profile + 1]):
        state.day_cost[days.exams[at]] += change


@step
def count_on_day(days: Days, state: State, exam: int, period: int, sign: int) -> None:
    """Record that an exam has entered (+1) or left (-1) a period, and charge the totals."""
    day = days.day[period]
    for at in range(days.exam_start[exam], days.exam_start[exam + 1]):
        profile = days.of_exam[at]
        before = state.day_count[profile, day]
        state.day_count[profile, day] = before + sign
        if max(before, before + sign) > days.limit:
            state.totals[COST] += sign * days.price[profile]
            _charge_exams(days, state, profile, sign * days.price[profile])


@step
def _days_of(days: Days, state: State, at: int) -> tuple[int, int]:
    """Return the days that the move's exam at this position leaves and joins."""
    return unsigned(days.day[state.move.origin[at]]), unsigned(days.day[state.move.goal[at]])


@step
def _is_promising(days: Days, state: State, length: int, slack: float) -> bool:
    """Return whether the move may cost at most `slack`, judging each exam as if it moved alone."""
    move, count = state.move, state.day_count
    changing = may_save = 0
    for at in range(length):
        old, new = _days_of(days, state, at)
        changing += old != new
        may_save += state.day_cost[move.exam[at]] if old != new else 0
    share = CERTAIN_SHARE if changing > 1 else 1.0
    added = saved = 0
    for at in range(length):
        exam = move.exam[at]
        old, new = _days_of(days, state, at)
        if old == new:
            continue
        most_added = int(min((slack + saved + may_save) / share, ABOVE_ANY_COST))
        for member in range(days.exam_start[exam], days.exam_start[exam + 1]):
            profile = days.of_exam[member]
            added += days.price[profile] * (count[profile, new] >= days.limit)
            saved += days.price[profile] * (count[profile, old] > days.limit)
            if added > most_added:
                return False
        may_save -= state.day_cost[exam]
    return share * added - saved <= slack


@step
def undo_days(days: Days, state: State, length: int) -> None:
    """Undo `shift_days`. The caller restores the totals."""
    for at in range(length):
        exam = state.move.exam[at]
        old, new = _days_of(days, state, at)
        if old == new:
            continue
        for member in range(days.exam_start[exam], days.exam_start[exam + 1]):
            profile = days.of_exam[member]
            state.day_count[profile, old] += 1
            state.day_count[profile, new] -= 1


@step
def shift_days(days: Days, state: State, length: int, slack: float) -> tuple[bool, int]:
    """Make the move in `day_count` and the totals, unless it costs more than `slack`.

    Return whether it has been made, and how many entries it has put into the move's `day_log`.
    """
    if not _is_promising(days, state, length, slack):
        return False, 0
    move, count = state.move, state.day_count
    cost = logged = 0
    for at in range(length):
        exam = move.exam[at]
        old, new = _days_of(days, state, at)
        if old == new:
            continue
        for member in range(days.exam_start[exam], days.exam_start[exam + 1]):
            profile = days.of_exam[member]
            leaving, joining = count[profile, old], count[profile, new]
            count[profile, old], count[profile, new] = leaving - 1, joining + 1
            beyond = int(joining >= days.limit) - int(leaving > days.limit)
            if beyond != 0:
                change = beyond * days.price[profile]
                move.day_log[logged, 0], move.day_log[logged, 1] = profile, change
                logged += 1
                cost += change
    if cost > slack:
        undo_days(days, state, length)
        return False, 0
    state.totals[COST] += cost
    return True, logged


@step
def commit_days(days: Days, state: State, logged: int) -> None:
    """Bring `day_cost` up to date with an accepted move, from the first entries of its log."""
    for at in range(logged):
        _charge_exams(days, state, state.move.day_log[at, 0], state.move.day_log[at, 1])
