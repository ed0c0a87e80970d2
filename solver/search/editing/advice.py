"""The best moves for an event, with chains of other events making way where a slot is blocked."""

from dataclasses import dataclass

import numpy as np

from solver.core.placements import Timetable
from solver.search.editing.evaluator import MoveEvaluator, Totals

MOST_MOVED = 8


@dataclass(frozen=True, slots=True)
class Advice:
    slot: int
    placements: Timetable  # of every event that moves
    change: Totals


def best_moves(evaluator: MoveEvaluator, event: int) -> list[Advice]:
    """A way into each slot that has one which breaks nothing, best first."""
    slots = np.flatnonzero(evaluator.board.allowed[event]).tolist()
    found = (
        make_way(evaluator, event, slot) for slot in slots if slot != evaluator.board.slots[event]
    )
    return sorted(filter(None, found), key=lambda each: (each.change.distance, each.change.cost))


def make_way(evaluator: MoveEvaluator, event: int, slot: int) -> Advice | None:
    """Put the event there, and those in its way where they cost least, which may bump others."""
    before, board = evaluator.totals, evaluator.board
    waiting = [evaluator.group(event)]
    moved = set(waiting[0])
    with evaluator.trial():
        for each in moved:
            evaluator.lift(each)
        while waiting:
            group = waiting.pop(0)
            goal = slot if event in group else _refuge(evaluator, group, moved)
            for member in group:
                where, who = board.blockers(member).T
                for blocker in who[where == goal].tolist():
                    if blocker in evaluator.pinned:
                        return None
                    if blocker not in moved:
                        waiting.append(evaluator.group(blocker))
                        moved.update(waiting[-1])
                        for each in waiting[-1]:
                            evaluator.lift(each)
                distance = board.standing.distance
                evaluator.place(member, goal)
                if len(moved) > MOST_MOVED or board.standing.distance > distance:
                    return None
        return Advice(slot, evaluator.changes(), evaluator.totals - before)


def _refuge(evaluator: MoveEvaluator, group: list[int], moved: set[int]) -> int:
    """The cheapest clean slot, or else the one with the fewest events to bump."""
    board, fixed = evaluator.board, list(moved | evaluator.pinned)
    distance, cost = np.sum([board.prices(each) for each in group], axis=0)
    bumps = np.where(board.allowed[group].all(axis=0), 0.0, np.inf)
    for member in group if distance.all() else ():
        where, who = board.blockers(member).T
        bumps += np.bincount(where, np.where(np.isin(who, fixed), np.inf, 1), len(bumps))
    return int(np.lexsort((cost, distance > 0, bumps))[0])
