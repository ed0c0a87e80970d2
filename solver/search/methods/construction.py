"""A first timetable, by saturation degree (Brélaz 1979) with bumping."""

from collections.abc import Callable
from itertools import count

import numpy as np

from solver.core.board import UNPLACED, Board

Hurry = Callable[[int], bool]  # given the work done, in moves: whether to stop bumping

BUMP_MOVES = 500  # a bump takes about as long as this many moves
BUMPS_PER_EVENT = 20  # on average, in each attempt
PATIENCE = (300, 1200)  # for each attempt, how often any one event may bump others


def construct(board: Board, random: np.random.Generator, hurry: Hurry) -> None:
    """Complete whatever is on the board, and mend what it breaks, as far as `hurry` allows."""
    spent = count(0, BUMP_MOVES)

    def may_bump() -> bool:
        return not hurry(next(spent))

    for patience in PATIENCE:
        _lift_offenders(board)
        _fill(board, random, may_bump, patience)
        board.remember()
        if board.standing.distance == 0 or not may_bump():
            break
    if board.standing != board.best_standing:
        board.load(board.assignment(best=True))


def _lift_offenders(board: Board) -> None:
    """Lift events until nothing hard is broken, first those that are easiest to place again."""
    for event in np.argsort(board.degree, kind="stable").tolist():
        if not (distance := board.standing.distance):
            return
        if board.slots[event] != UNPLACED:
            assignment = board.assignment()
            board.lift(event)
            if board.standing.distance >= distance:
                board.load(assignment)


def _fill(
    board: Board, random: np.random.Generator, may_bump: Callable[[], bool], patience: int
) -> None:
    """Place every unplaced event, the one with the fewest open slots first.

    An event with no clean slot bumps others out of one. Each bump makes the victim dearer to bump
    again, which breaks cycles. An event that runs out of patience, as those under contradictory
    rules do, goes where it does least harm and leaves the others in peace.
    """
    events, slots = board.allowed.shape
    bumped, has_bumped = np.ones(events), np.zeros(events)
    tie_break = (board.degree + random.random(events)) / (board.degree.max() + 1)
    bumps = BUMPS_PER_EVENT * (events + patience)
    while len(waiting := np.flatnonzero(board.slots == UNPLACED)):
        event = int(waiting[np.argmin(board.open[waiting] - tie_break[waiting])])
        distance, cost = board.prices(event)
        barred = np.where(board.allowed[event], 0, np.inf)
        slot = int(np.lexsort((cost, distance + barred))[0])
        if distance[slot] and bumps and has_bumped[event] < patience and may_bump():
            bumps -= 1
            has_bumped[event] += 1
            where, who = board.blockers(event).T
            trouble = np.bincount(where, bumped[who], slots) + random.random(slots) + barred
            # A slot that nothing blocks is bad for some other reason, which bumping cannot cure.
            trouble[np.bincount(where, minlength=slots) == 0] = np.inf
            if np.isfinite(trouble.min()):
                slot = int(trouble.argmin())
                for victim in who[where == slot].tolist():
                    bumped[victim] += 1
                    board.lift(victim)
        board.place(event, slot)
