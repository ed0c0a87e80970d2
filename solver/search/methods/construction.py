"""A first timetable, by saturation degree (Brélaz 1979) with bumping."""

from collections.abc import Callable
from itertools import count

import numpy as np

from solver.core.board import UNPLACED, Board
from solver.core.search import Flag, never

BUMP_MOVES = 500  # a bump takes about as long as this many moves
BUMPS_PER_EVENT = 20  # on average, in each attempt
PATIENCE = (300, 1200)  # for each attempt, how often any one event may bump others
# Ranking the events looks at every slot of each. All rankings together get about this many looks,
# so on a large board one ranking serves for several events.
RANKING_LOOKS = 1_000_000_000
MENDING_MOVES_PER_EVENT = 2000  # at most, on a board that mends itself
MENDING_BATCH = 1024


def construct(
    board: Board,
    rng: np.random.Generator,
    out_of_time: Callable[[int], bool],
    must_hurry: Flag = never,
) -> None:
    """Complete whatever is on the board, and mend the hard rules that it breaks.

    To bump is to take events out of a slot to make room for another. Before each bump,
    `out_of_time` is asked with the work done so far, in moves. Once `must_hurry` is true, the
    events that are left are placed in haste.
    """
    if board.mends:
        _fill_and_walk(board, rng, out_of_time, must_hurry)
        return
    spent = count(0, BUMP_MOVES)

    def may_bump() -> bool:
        return not out_of_time(next(spent)) and not must_hurry()

    for patience in PATIENCE:
        _lift_offenders(board, must_hurry)
        _fill(board, rng, may_bump, must_hurry, patience)
        board.remember()
        if board.standing.distance == 0 or not may_bump():
            break
    if board.standing != board.best_standing:
        board.load(board.assignment(best=True))


def finish_in_haste(board: Board) -> None:
    """Place every unplaced event by the quickest sane means: hardest first, and none bumped."""
    board.fill(_hardest_first(board), hasty=True)


def _hardest_first(board: Board) -> np.ndarray:
    """Return the unplaced events, those with the fewest slots first."""
    unplaced = np.flatnonzero(board.slots == UNPLACED)
    choices = np.count_nonzero(board.allowed, axis=1)  # since `open` may be slow to count
    return unplaced[np.lexsort((-board.degree[unplaced], choices[unplaced]))]


def _fill_and_walk(
    board: Board, rng: np.random.Generator, out_of_time: Callable[[int], bool], must_hurry: Flag
) -> None:
    """Place each event once, where it does least harm, and leave the rest to the board's moves.

    Ties go by chance. An easy plan may cost nothing at once, and would otherwise crowd its Monday.
    """
    for event in _hardest_first(board).tolist():
        if must_hurry():
            break
        slots = np.flatnonzero(board.allowed[event])
        distance, cost = board.prices(event)[:, slots]
        board.place(event, slots[np.lexsort((rng.random(len(slots)), cost, distance))[0]])
    finish_in_haste(board)
    board.remember()
    for moves in range(0, MENDING_MOVES_PER_EVENT * len(board.slots), MENDING_BATCH):
        if board.best_standing.distance == 0 or out_of_time(moves) or must_hurry():
            break
        board.advance(MENDING_BATCH, 0.0, -np.inf)
    if board.standing != board.best_standing:
        board.load(board.assignment(best=True))


def _lift_offenders(board: Board, must_hurry: Flag) -> None:
    """Lift events until nothing hard is broken, first those that are easiest to place again."""
    assignment = board.assignment()
    for event in np.argsort(board.degree, kind="stable").tolist():
        distance = board.standing.distance
        if distance == 0 or must_hurry():
            return
        if board.slots[event] != UNPLACED:
            board.lift(event)
            if board.standing.distance >= distance:
                board.put_back(event, assignment[event])


def _fill(
    board: Board, rng: np.random.Generator, may_bump: Flag, must_hurry: Flag, patience: int
) -> None:
    """Place every unplaced event, the one with the fewest open slots first.

    An event with no clean slot bumps others out of one. Each bump makes the victim dearer to bump
    again, which breaks cycles. An event that runs out of patience, as those under contradictory
    rules do, goes where it does least harm and leaves the others in peace.
    """
    events = len(board.slots)
    bump_price = np.ones(events)
    bumps_made = np.zeros(events)
    tie_break = (board.degree + rng.random(events)) / (board.degree.max() + 1)
    bumps_left = BUMPS_PER_EVENT * (events + patience)
    due = np.arange(0)
    while len(due) or len(due := _most_urgent(board, tie_break)):
        if must_hurry():
            finish_in_haste(board)
            return
        due = due[board.fill(due, only_clean=True) :]
        if len(due) == 0:
            continue
        event, slot = int(due[0]), None
        if bumps_left and bumps_made[event] < patience and may_bump():
            bumps_left -= 1
            bumps_made[event] += 1
            slot = _bump(board, rng, event, bump_price)
        if slot is None:
            board.fill(due[:1])
        else:
            board.place(event, slot)
        due = due[1:]


def _most_urgent(board: Board, tie_break: np.ndarray) -> np.ndarray:
    """Return the next unplaced events in order: one on most boards, and several on a large one."""
    unplaced = np.flatnonzero(board.slots == UNPLACED)
    if len(unplaced) == 0:
        return unplaced
    ease = board.open[unplaced] - tie_break[unplaced]
    wanted = min(1 + len(board.slots) * board.allowed.size // RANKING_LOOKS, len(unplaced))
    if wanted == 1:
        return unplaced[ease.argmin(keepdims=True)]
    chosen = np.argpartition(ease, wanted - 1)[:wanted]
    return unplaced[chosen[np.argsort(ease[chosen])]]


def _bump(board: Board, rng: np.random.Generator, event: int, bump_price: np.ndarray) -> int | None:
    """Lift the event's blockers from the slot where they are cheapest to bump, and return it."""
    slots = board.allowed.shape[1]
    blocked_slots, blockers = board.blockers(event).T
    of_blockers = np.bincount(blocked_slots, weights=bump_price[blockers], minlength=slots)
    price = of_blockers + rng.random(slots)
    # A slot that nothing blocks is bad for some other reason, which bumping cannot cure.
    price[np.bincount(blocked_slots, minlength=slots) == 0] = np.inf
    if not np.isfinite(price.min()):
        return None
    slot = int(price.argmin())
    for victim in blockers[blocked_slots == slot].tolist():
        bump_price[victim] += 1
        board.lift(victim)
    return slot
