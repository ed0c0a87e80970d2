"""The papers' own ways to find a schedule's first timetable, first temperature and target.

Without them, a schedule takes all three from the survey.
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.core.board import UNPLACED
from solver.search.methods.context import BuildContext
from solver.search.methods.sequencing import random_slots_pass
from solver.search.methods.squeaky_wheel import squeaky_wheel
from solver.search.methods.survey import COLDEST

START_SHARE = 0.2  # of the budget, at most, for the first timetable
CLIMB_SHARE = 0.1  # of the budget, at most, for the hill climb
STARTS = 20
UPHILL_MOVES = 1000
CLIMB_BATCH = 256  # few, so that even a slow board soon looks at the clock again
IDLE_MOVES = 10_000  # without a gain, after which the hill climb has converged


@dataclass(frozen=True)
class Opening:
    """What a schedule is given in place of the survey's findings.

    Checkpoints store these fields by name.
    """

    start: list[list[int]] | None = None  # the assignment to begin from
    temperature: float | None = None
    target: float | None = None  # in the board's units


def build_papers_start(context: BuildContext) -> None:
    """Fill an empty board as the option `start` asks, or as far as the time allows."""
    board, start = context.board, context.options.get("start")
    if (board.slots != UNPLACED).any():  # a given timetable takes its place
        return
    if start == "best-of-20":
        _best_of_many(context)
    elif start == "squeaky-wheel":
        _first_feasible(context)
    if context.kept:
        board.load(board.assignment(best=True))


def _best_of_many(context: BuildContext) -> None:
    """Make timetables by saturation degree (Burke, Bykov, Newall and Petrovic, section 3.3)."""
    for _ in range(STARTS):
        for _ in random_slots_pass(context):
            if context.fraction >= START_SHARE:
                return
        context.complete_and_keep()


def _first_feasible(context: BuildContext) -> None:
    """Turn the squeaky wheel until a timetable is feasible (McMullan, section 3)."""
    for _ in squeaky_wheel(context):
        if context.board.best_standing.distance == 0 or context.fraction >= START_SHARE:
            return


def find_opening(context: BuildContext) -> Opening:
    """Measure what the options ask for, from the whole timetable that is on the board."""
    board, options = context.board, context.options
    start = temperature = target = None
    if options.get("start", "survey") != "survey":
        start = board.assignment().tolist()
    if options.get("first_temperature") == "uphill":
        mean = _mean_uphill_move(context)
        temperature = max(-mean / math.log(options["acceptance"]), COLDEST)  # formula 4
    if options.get("aim") == "climb":
        target = options["share"] * _climb(context)
    return Opening(start=start, temperature=temperature, target=target)


def _mean_uphill_move(context: BuildContext) -> float:
    """Return the mean rise in cost of the valid moves of one event that raise it, or 0."""
    board = context.board
    assignment = board.assignment()
    rises: list[int] = []
    for event in context.rng.permutation(len(board.slots))[:UPHILL_MOVES].tolist():
        slot = board.slots[event]
        board.lift(event)
        distance, cost = board.prices(event)
        board.put_back(event, assignment[event])
        is_uphill = board.allowed[event] & (distance <= distance[slot]) & (cost > cost[slot])
        rises += (cost[is_uphill] - cost[slot]).tolist()
        if len(rises) >= UPHILL_MOVES or context.must_hurry():
            break
    return float(np.mean(rises)) if rises else 0.0


def _climb(context: BuildContext) -> int:
    """Return the cost at which hill climbing ends, on a copy of the board."""
    board = context.board.twin(int(context.rng.integers(2**32)))
    board.load(context.board.assignment())
    board.remember()
    deadline = min(context.fraction + CLIMB_SHARE, 1)
    idle = 0
    while idle < IDLE_MOVES and context.fraction < deadline:
        before = board.best_standing
        board.advance(CLIMB_BATCH, 0.0, -np.inf)
        context.moves += CLIMB_BATCH
        idle = 0 if board.best_standing < before else idle + CLIMB_BATCH
    return board.best_standing.cost
