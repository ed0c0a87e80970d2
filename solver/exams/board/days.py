"""The limit on exams in a day.

A move is priced by making it in `day_count`, person by person, and is taken back there if it is
refused. A table of each exam's price on each day would refuse moves sooner, but keeping one up to
date costs an accepted move several times as much.
"""

from solver.core.compiled import step
from solver.core.compiled.vectors import unsigned
from solver.exams.board.model import COST, Days
from solver.exams.board.state import State

# An exam in a chain often joins a day that a neighbour is about to leave. So only this share of
# what it adds is taken as certain.
CERTAIN_SHARE = 0.5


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
def _shift_back(days: Days, state: State, at: int, end: int) -> None:
    """Undo `shift_days` for the move's exam at a position, as far as `end` in `days.of_exam`."""
    move, count = state.move, state.day_count
    old, new = unsigned(days.day[move.origin[at]]), unsigned(days.day[move.goal[at]])
    if old != new:
        for member in range(days.exam_start[move.exam[at]], end):
            profile = days.of_exam[unsigned(member)]
            count[profile, old] += 1
            count[profile, new] -= 1


@step
def undo_days(days: Days, state: State, length: int) -> None:
    """Undo `shift_days` for the move's first `length` exams. The caller restores the totals."""
    for at in range(length):
        _shift_back(days, state, at, days.exam_start[state.move.exam[at] + 1])


@step
def _most_added(days: Days, state: State, length: int, slack: float) -> float:
    """Return how much the move's exams may add on their new days before it is hopeless."""
    move, changing, most = state.move, 0, slack
    for at in range(length):
        if days.day[move.origin[at]] != days.day[move.goal[at]]:
            most += state.day_cost[move.exam[at]]
            changing += 1
    return most / CERTAIN_SHARE if changing > 1 else most


@step
def shift_days(days: Days, state: State, length: int, slack: float) -> tuple[bool, int]:
    """Make the move in `day_count` and the totals, unless it costs more than `slack`.

    Return whether it has been made, and how many entries it has put into the move's `day_log`.
    """
    move, count = state.move, state.day_count
    most_added = _most_added(days, state, length, slack)
    if most_added < 0:
        return False, 0
    added = cost = logged = 0
    for at in range(length):
        exam = move.exam[at]
        old, new = unsigned(days.day[move.origin[at]]), unsigned(days.day[move.goal[at]])
        if old == new:
            continue
        for member in range(days.exam_start[exam], days.exam_start[exam + 1]):
            profile = days.of_exam[member]
            leaving, joining = count[profile, old], count[profile, new]
            count[profile, old], count[profile, new] = leaving - 1, joining + 1
            beyond = int(joining >= days.limit) - int(leaving > days.limit)
            if beyond == 0:
                continue
            change = beyond * days.price[profile]
            move.day_log[logged, 0], move.day_log[logged, 1] = profile, change
            logged += 1
            cost += change
            added += max(change, 0)
            if added > most_added:
                _shift_back(days, state, at, member + 1)
                undo_days(days, state, at)
                return False, 0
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
