"""The search kernel: propose random moves, and keep those that fit within the slack."""

from solver.compiled import kernel, step
from solver.compiled.chance import below, bits, draw_slack
from solver.exams.board.chains import close_chain, open_chain, price_alone, price_chain, seed_chain
from solver.exams.board.model import BREACHES, CLASHES, COST, EXCESS, NOWHERE, Model
from solver.exams.board.overloads import recount, undo_recount
from solver.exams.board.periods import announce_move, clashes, set_period
from solver.exams.board.reseating import reseat, undo_reseat
from solver.exams.board.rooms import relief
from solver.exams.board.state import PERIOD, State, energy, keep_if_best, mark_stale

# A proposal: how many exams it has put into the move, its change in period costs and in clashes,
# and the room that its first exam must take.
Proposal = tuple[int, int, int, int]
NOTHING = (0, 0, 0, NOWHERE)


@step
def _other_period(state: State, period: int) -> int:
    other = below(state.dice, len(state.members) - 1)
    return other + (other >= period)


@step
def _single(state: State, exam: int, goal: int) -> None:
    move = state.move
    move.exam[0], move.origin[0], move.goal[0] = exam, state.layout[exam, PERIOD], goal


@step
def _propose_room(model: Model, state: State, exam: int) -> Proposal:
    smallest = model.rooms.smallest[exam]
    _single(state, exam, state.layout[exam, PERIOD])
    return 1, 0, 0, smallest + below(state.dice, len(model.rooms.seats) - smallest)


@step
def _propose_jump(model: Model, state: State, exam: int, slack: float) -> Proposal:
    """The exam moves alone, which is the only way for a clash to come or go."""
    origin = state.layout[exam, PERIOD]
    goal = _other_period(state, origin)
    if not model.times.allowed[exam, goal]:
        return NOTHING
    cost = price_alone(model, state, exam, origin, goal)
    students = state.shared[exam, goal] - state.shared[exam, origin]
    if students > 0 and cost + state.fines[CLASHES] * students > slack:
        return NOTHING
    _single(state, exam, goal)
    change = clashes(model.pairs, state.layout, exam, goal)
    if state.totals[CLASHES]:
        change -= clashes(model.pairs, state.layout, exam, origin)
    return 1, cost, change, NOWHERE


@step
def _partner(model: Model, state: State, exam: int) -> int:
    """An exam of much the same size, which can probably take this one's seats."""
    reach = int(state.tune[4])
    rank = model.rank[exam] + below(state.dice, 2 * reach + 1) - reach
    return model.by_size[min(max(rank, 0), len(model.size) - 1)]


@step
def _propose_chain(model: Model, state: State, exam: int, swap: bool) -> Proposal:
    p = state.layout[exam, PERIOD]
    partner = _partner(model, state, exam) if swap else exam
    q = state.layout[partner, PERIOD] if swap else _other_period(state, p)
    if p == q:
        return NOTHING
    open_chain(state, p, q)
    length = seed_chain(state, exam, 0)
    if swap:
        length = seed_chain(state, partner, length)
    longest = int(state.tune[3] * 4294967296.0 / (bits(state.dice) + 1))
    length = close_chain(model, state, p, q, length, longest)
    if length == 0:
        return NOTHING
    return length, price_chain(model, state, length), 0, NOWHERE


@step
def _settle(model: Model, state: State, length: int, first_room: int, limit: float) -> int:
    """Work out the dear terms one by one, each only if the move can still end within `limit`.

    Returns the number of exams that have changed, or 0 with everything but the totals put back.
    """
    move, has_rooms = state.move, len(model.rooms.seats) > 0
    in_breach = state.totals[BREACHES] > 0
    strain = seats = 0.0
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        set_period(model.pairs, state.layout, state.totals, exam, goal)
        if origin != goal:
            strain += state.strain[exam]
        if in_breach:  # otherwise both periods are allowed ones, with no breaches
            breaches = model.times.breaches
            state.totals[BREACHES] += breaches[exam, goal] - breaches[exam, origin]
        if has_rooms:
            seats += relief(model.rooms, state, exam, origin)
    if energy(state.totals, state.fines) - strain - seats <= limit:
        seated, good, changed = 0, True, 0
        if has_rooms:
            length, seated, good = reseat(model, state, length, first_room, limit + strain)
        for at in range(length if good else 0):
            if move.origin[at] != move.goal[at]:
                changed = recount(model.profiles, state, move.exam[at], changed)
        if good and energy(state.totals, state.fines) <= limit:
            return length
        undo_recount(model.profiles, state, changed)
        if has_rooms:
            undo_reseat(model, state, length, seated)
    for at in range(length):
        state.layout[move.exam[at], PERIOD] = move.origin[at]
    return 0


@step
def _commit(model: Model, state: State, length: int) -> None:
    move = state.move
    for at in range(length):
        exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
        mark_stale(state.best, exam)
        if origin != goal:
            announce_move(model.pairs, state.shared, state.members, exam, origin, goal)
    keep_if_best(state.best, state.layout, state.totals)


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """Try this many moves on a board with every exam placed, and count those that changed it."""
    totals, taken = state.totals, 0
    rooms = len(model.rooms.seats)
    for _ in range(moves):
        now = energy(totals, state.fines)
        slack = draw_slack(state.dice, temperature, level - now)
        exam = state.picks[below(state.dice, len(state.picks))]
        state.stats[exam, 0] += 1
        kind = bits(state.dice) / 4294967296.0
        if rooms > 1 and kind < state.tune[0]:
            length, cost, clash, room = _propose_room(model, state, exam)
        elif len(state.members) == 1:
            continue
        elif kind > 1 - state.tune[1]:
            length, cost, clash, room = _propose_jump(model, state, exam, slack)
        else:
            swap = kind > 1 - state.tune[1] - state.tune[2]
            length, cost, clash, room = _propose_chain(model, state, exam, swap)
        if length == 0:
            continue
        before = totals[COST], totals[CLASHES], totals[BREACHES], totals[EXCESS]
        totals[COST] += cost
        totals[CLASHES] += clash
        changed = _settle(model, state, length, room, now + slack)
        if changed:
            _commit(model, state, changed)
            taken += 1
            if room == NOWHERE:
                state.stats[exam, 1] += 1
                state.stats[exam, 2] += abs(energy(totals, state.fines) - now)
        else:
            totals[COST], totals[CLASHES], totals[BREACHES], totals[EXCESS] = before
    return taken
