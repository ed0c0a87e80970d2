"""The search kernel: propose random moves, and keep those that fit within the slack."""

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, draw_slack, uniform
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCESS, NOWHERE, Model
from solver.exams.board.overloads import recount, undo_recount
from solver.exams.board.periods import announce_move, hold_aside, set_period
from solver.exams.board.proposals import propose
from solver.exams.board.reseating import reseat, undo_reseat
from solver.exams.board.rooms import relief
from solver.exams.board.state import (
    MOVED,
    PERIOD,
    TRIED,
    State,
    energy,
    keep_if_best,
    mark_stale,
)


@step
def _change_periods(model: Model, state: State, length: int) -> tuple[float, float]:
    """Write the move's periods. Returns what it might yet save in overloads and in rooms."""
    move, totals, breaches = state.move, state.totals, model.times.breaches
    in_breach = totals[BREACHES] > 0
    overloads = rooms = 0.0
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        set_period(model.pairs, state, exam, goal)
        if origin != goal:
            overloads += state.strain[exam]
        if in_breach:  # otherwise both periods are allowed ones, with no breaches
            totals[BREACHES] += breaches[exam, goal] - breaches[exam, origin]
        if len(model.rooms.seats):
            rooms += relief(model.rooms, state, exam, origin)
    if overloads > 0:
        # A move seldom cures all of its students' overloads, and finding out is dear.
        overloads *= uniform(state.rng) ** 4
    return overloads, rooms


@step
def _settle(model: Model, state: State, length: int, first_room: int, limit: float) -> int:
    """Work out the dear terms one by one, each only if the move can still end within `limit`.

    Returns the number of exams that have changed, or 0 with everything but the totals put back.
    """
    move, has_rooms = state.move, len(model.rooms.seats) > 0
    overloads, rooms = _change_periods(model, state, length)
    if energy(state.totals, state.fines) - overloads - rooms <= limit:
        seated, good, changed = 0, True, 0
        if has_rooms:
            length, seated, good = reseat(model, state, length, first_room, limit + overloads)
        for at in range(length if good else 0):
            if move.origin[at] != move.goal[at]:
                changed = recount(model.profiles, state, move.exam[at], changed)
        if good and energy(state.totals, state.fines) <= limit:
            return length
        undo_recount(model.profiles, state, changed)
        if has_rooms:
            undo_reseat(model, state, length, seated)
    for at in range(length):
        hold_aside(model.pairs, state.aside, move.exam[at], move.goal[at], -1)
        hold_aside(model.pairs, state.aside, move.exam[at], move.origin[at], 1)
        state.assignment[move.exam[at], PERIOD] = move.origin[at]
    return 0


@step
def _commit(model: Model, state: State, length: int) -> None:
    move = state.move
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        mark_stale(state.best, exam)
        if origin != goal:
            announce_move(model.pairs, state.shared, state.members, exam, origin, goal)
    keep_if_best(state.best, state.assignment, state.totals)


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """Try this many moves on a board with every exam placed, and count those accepted."""
    totals, taken = state.totals, 0
    for _ in range(moves):
        now = energy(totals, state.fines)
        slack = draw_slack(state.rng, temperature, level - now)
        exam = state.picks[below(state.rng, len(state.picks))]
        state.history[exam, TRIED] += 1
        length, cost, clashes, room = propose(model, state, exam, slack)
        if length == 0:
            continue
        before = totals[COST], totals[CLASHES], totals[BREACHES], totals[EXCESS]
        totals[COST] += cost
        totals[CLASHES] += clashes
        changed = _settle(model, state, length, room, now + slack)
        if changed:
            _commit(model, state, changed)
            state.history[exam, MOVED] += room == NOWHERE
            taken += 1
        else:
            totals[COST], totals[CLASHES], totals[BREACHES], totals[EXCESS] = before
    return taken
