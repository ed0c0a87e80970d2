"""The search kernel: propose random moves, and keep those that fit within the slack."""

from solver.core.compiled import kernel, step
from solver.core.compiled.addresses import local_copy
from solver.core.compiled.chance import below, draw_slack, uniform
from solver.exams.board.days import commit_days, shift_days, undo_days
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCESS, EXCUSED, NOWHERE, Model
from solver.exams.board.overloads import try_overloads
from solver.exams.board.periods import occupy_side_rooms, set_period, update_neighbours_after_move
from solver.exams.board.proposals import draw_kind, propose
from solver.exams.board.reseating import reseat, undo_reseat
from solver.exams.board.rooms import most_saved
from solver.exams.board.state import (
    LEAST_COLUMNS,
    MOVED,
    PERIOD,
    TRIED,
    State,
    energy,
    keep_if_best,
    mark_stale,
)

RUN = 16  # moves of one kind in a row, which lets the processor predict its branches


@step
def _change_periods(model: Model, state: State, length: int) -> tuple[float, float]:
    """Write the move's periods. Return what it might yet save in overloads and in rooms."""
    move, totals, breaches = state.move, state.totals, model.times.breaches
    in_breach = totals[BREACHES] > 0
    overloads = rooms = 0.0
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        if origin != goal:
            set_period(model, state, exam, goal)
            overloads += state.overload_cost[exam]
        if in_breach:  # otherwise both periods are allowed ones, with no breaches
            totals[BREACHES] += breaches[exam, goal] - breaches[exam, origin]
        if len(model.rooms.seats) > 0:
            rooms += most_saved(model, state, exam, origin)
    if overloads > 0:
        # A move seldom cures all of its students' overloads, and finding out is dear.
        overloads *= uniform(state.rng) ** 4
    return overloads, rooms


@step
def _undo_periods(model: Model, state: State, length: int) -> None:
    """Put the move's exams back in their periods. The caller restores the totals."""
    move = state.move
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        occupy_side_rooms(model.pairs, state.side_taken, exam, goal, -1)
        occupy_side_rooms(model.pairs, state.side_taken, exam, origin, 1)
        state.assignment[exam, PERIOD] = origin


@step
def _try_days(model: Model, state: State, length: int, limit: float) -> tuple[bool, int]:
    """Do as `shift_days` does, if the energy stays within `limit`."""
    slack = limit - energy(state.totals, state.fines)
    if not model.days.in_use:
        return slack >= 0, 0
    return shift_days(model.days, state, length, slack)


@step
def _try_move(model: Model, state: State, length: int, first_room: int, limit: float) -> int:
    """Work out the dear terms one by one, each only if the move can still end within `limit`.

    Return the number of exams that have changed, or 0 with everything but the totals put back.
    """
    has_rooms = len(model.rooms.seats) > 0
    overload_saving, room_saving = _change_periods(model, state, length)
    fits, days_logged = _try_days(model, state, length, limit + overload_saving + room_saving)
    if fits:
        seated = 0
        if has_rooms:
            length, seated, fits = reseat(model, state, length, first_room, limit + overload_saving)
        if fits and try_overloads(model, state, length, limit):
            commit_days(model.days, state, days_logged)
            return length
        if has_rooms:
            undo_reseat(model, state, length, seated)
        if model.days.in_use:
            undo_days(model.days, state, length)
    _undo_periods(model, state, length)
    return 0


@step
def _commit(model: Model, state: State, length: int) -> None:
    """Make an accepted move known to its exams' neighbours, and keep the result if it is best."""
    move = state.move
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        mark_stale(state.best, exam)
        if origin != goal:
            update_neighbours_after_move(model.pairs, state, exam, origin, goal)
    keep_if_best(state.best, state.assignment, state.totals)


@step
def _walk(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """Try this many moves on a board with every exam placed, and count those accepted.

    A move may raise the energy by a random amount that grows with `temperature`, or up to `level`.
    """
    totals, taken, kind = state.totals, 0, 0
    for tried in range(moves):
        if tried % RUN == 0:
            kind = draw_kind(model, state)
        now = energy(totals, state.fines)
        slack = draw_slack(state.rng, temperature, level - now)
        exam = state.picks[below(state.rng, len(state.picks))]
        state.history[exam, TRIED] += 1
        length, cost, clashes, excused, room = propose(model, state, exam, kind, slack)
        if length == 0:
            continue
        before = totals[COST], totals[CLASHES], totals[BREACHES], totals[EXCESS]
        excused_before = totals[EXCUSED]
        totals[COST] += cost
        totals[EXCUSED] += excused
        totals[CLASHES] += clashes
        changed = _try_move(model, state, length, room, now + slack)
        if changed:
            _commit(model, state, changed)
            if room == NOWHERE:  # a change of room alone does not count as moving
                state.history[exam, MOVED] += 1
            taken += 1
        else:
            totals[COST], totals[CLASHES], totals[BREACHES], totals[EXCESS] = before
            totals[EXCUSED] = excused_before
    return taken


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """Walk on any board."""
    return _walk(local_copy(model), local_copy(state), moves, temperature, level)


@step
def _has_optional_terms(model: Model, state: State) -> bool:
    return (
        model.pairs.any_excused
        or model.clock.in_use
        or model.staff.in_use
        or model.days.in_use
        or model.rooms.any_spaced
        or model.rooms.opened_cost != 0
        or state.assignment.shape[1] != LEAST_COLUMNS
        or model.splits.in_use
        or model.holds.in_use
        or model.travel.in_use
        or model.links_rooms
    )


@kernel
def is_plain(model: Model, state: State) -> bool:
    """Return whether `advance_plain` can walk on this board."""
    return not _has_optional_terms(model, state)


@kernel
def advance_plain(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """Walk on a board that has no optional term, some 10% faster than `advance` would."""
    model, state = local_copy(model), local_copy(state)
    if _has_optional_terms(model, state):  # after this, the compiler can leave all their code out
        return 0
    return _walk(model, state, moves, temperature, level)
