"""Squeaky-wheel construction (McMullan, section 3): the events that gave trouble go first."""

import numpy as np

from solver.search.methods.job import Job, Steps

# An event's priority starts between 0 and 1, by its degree, and then rises by these.
LEFT_OUT = 0.2
DEAREST = 0.02  # for the event that cost most in a pass, and for the others in proportion


def squeaky_wheel(job: Job) -> Steps:
    board = job.board
    priority = np.array(job.memory.get("priority", board.degree / (board.degree.max() + 1)))
    while True:
        job.clear()
        costs = np.zeros(len(priority))
        for event in job.in_turn(np.argsort(-priority, kind="stable")):
            before = board.standing.cost
            if (slot := job.cheapest_valid(event)) is not None:
                board.place(event, slot)
            costs[event] = max(board.standing.cost - before, 0)
            yield
        trouble = DEAREST * costs / max(costs.max(), 1)
        trouble[job.waiting()] = LEFT_OUT
        # The random share keeps a few troublemakers from taking turns for ever.
        priority += trouble * job.random.uniform(0.5, 1.5, len(priority))
        job.memory["priority"] = priority.tolist()
        job.keep()
        yield
