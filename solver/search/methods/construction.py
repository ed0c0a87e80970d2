"""A first timetable, by saturation degree (Brélaz 1979) with bumping."""

from collections.abc import Callable
from itertools import count

import numpy as np

from solver.core.board import UNPLACED, Board

BUMP_MOVES = 500  # a bump takes about as long as this many moves
BUMPS_PER_EVENT = 20  # on average, in each attempt
PATIENCE = (300, 1200)  # for each attempt, how often any one event may bump others


def construct(board: Board, rng: np.random.Generator, out_of_time: Callable[[int], bool]) -> None:
    """Complete whatever is on the board, and mend the hard rules that it breaks.

    To bump is to take events out of a slot to make room for another. Before each bump,
    `out_of_time` is asked with the work done so far, in moves.
    """
    spent = count(0, BUMP_MOVES)

    def may_bump() -> bool:
        return not out_of_time(next(spent))

    for patience in PATIENCE:
        _lift_offenders(board)
        _fill(board, rng, may_bump, patience)
        board.remember()
        if board.standing.distance == 0 or not may_bump():
            break
    if board.standing != board.best_standing:
        board.load(board.assignment(best=True))


def _lift_offenders(board: Board) -> None:
    """Lift events until nothing hard is broken, first those that are easiest to place again."""
    for event in np.argsort(board.degree, kind="stable").tolist():
        distance = board.standing.distance
        if distance == 0:
            return
        if board.slots[event] != UNPLACED:
            assignment = board.assignment()
            board.lift(event)
            if board.standing.distance >= distance:
                board.load(assignment)


def _fill(
    board: Board, rng: np.random.Generator, may_bump: Callable[[], bool], patience: int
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
    while len(unplaced := np.flatnonzero(board.slots == UNPLACED)):
        event = int(unplaced[np.argmin(board.open[unplaced] - tie_break[unplaced])])
        distance, cost = board.prices(event)
        barred = np.where(board.allowed[event], 0, np.inf)
        last_resorts = board.last_resorts(event)
        slot = int(np.lexsort((cost, last_resorts, distance + barred))[0])
        is_clean = not distance[slot] and not last_resorts[slot]
        if not is_clean and bumps_left and bumps_made[event] < patience and may_bump():
            bumps_left -= 1
            bumps_made[event] += 1
            cleared = _bump(board, rng, event, bump_price, barred)
            if cleared is not None:
                slot = cleared
        board.place(event, slot)


def _bump(
    board: Board, rng: np.random.Generator, event: int, bump_price: np.ndarray, barred: np.ndarray
) -> int | None:
    """Lift the event's blockers from the slot where they are cheapest to bump, and return it."""
    slots = len(barred)
    blocked_slots, blockers = board.blockers(event).T
    price = np.bincount(blocked_slots, weights=bump_price[blockers], minlength=slots)
    price = price + rng.random(slots) + barred
    # A slot that nothing blocks is bad for some other reason, which bumping cannot cure.
    price[np.bincount(blocked_slots, minlength=slots) == 0] = np.inf
    if not np.isfinite(price.min()):
        return None
    slot = int(price.argmin())
    for victim in blockers[blocked_slots == slot].tolist():
        bump_price[victim] += 1
        board.lift(victim)
    return slot
