"""Squeaky-wheel construction (McMullan, section 3): the events that gave trouble go first."""

import numpy as np

from solver.search.methods.context import BuildContext, Steps

# An event's priority starts between 0 and 1, by its degree, and then rises by these.
LEFT_OUT = 0.2
DEAREST = 0.02  # for the event that cost most in a pass, and for the others in proportion


def squeaky_wheel(context: BuildContext) -> Steps:
    """Build timetables in order of priority, and raise that of the troublemakers after each."""
    board = context.board
    priority = np.array(context.memory.get("priority", board.degree / (board.degree.max() + 1)))
    while True:
        context.clear()
        costs = np.zeros(len(priority))
        for event in context.with_ties_next(np.argsort(-priority, kind="stable")):
            before = board.standing.cost
            slot = context.cheapest_valid(event)
            if slot is not None:
                board.place(event, slot)
            costs[event] = max(board.standing.cost - before, 0)
            yield
        trouble = DEAREST * costs / max(costs.max(), 1)
        trouble[context.unplaced()] = LEFT_OUT
        # The random share keeps a few troublemakers from taking turns for ever.
        priority += trouble * context.rng.uniform(0.5, 1.5, len(priority))
        context.memory["priority"] = priority.tolist()
        context.complete_and_keep()
        yield
