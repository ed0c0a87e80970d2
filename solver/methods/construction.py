"""A first timetable, by saturation degree (Brélaz 1979) with bumping."""

from collections.abc import Callable

import numpy as np

from solver.board import UNPLACED, Board

BUMPS_PER_EVENT = 20


def construct(board: Board, random: np.random.Generator, hurry: Callable[[], bool]) -> None:
    """Place every unplaced event, the one with the fewest open slots first.

    An event with no clean slot bumps others out of one. Each bump makes the victim dearer to bump
    again, which breaks cycles. When the bumps are spent or `hurry` says so, events go where they do
    least harm, and the search is left to mend them.
    """
    events, slots = board.allowed.shape
    bumped = np.ones(events)
    tie_break = (board.degree + random.random(events)) / (board.degree.max() + 1)
    bumps = BUMPS_PER_EVENT * events
    while len(waiting := np.flatnonzero(board.slots == UNPLACED)):
        event = int(waiting[np.argmin(board.open[waiting] - tie_break[waiting])])
        distance, cost = board.prices(event)
        barred = np.where(board.allowed[event], 0, np.inf)
        slot = int(np.lexsort((cost, distance + barred))[0])
        if distance[slot] and bumps and not hurry():
            bumps -= 1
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
    board.remember()
