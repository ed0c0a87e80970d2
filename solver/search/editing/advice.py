"""The best moves for an event, with chains of other events making way where a slot is blocked."""

from dataclasses import dataclass

import numpy as np

from solver.core.placements import Timetable
from solver.search.editing.evaluator import MoveEvaluator, Totals

MOST_MOVED = 8  # events, in one piece of advice


@dataclass(frozen=True, slots=True)
class Advice:
    """A way to put an event in a slot without breaking a hard rule."""

    slot: int
    placements: Timetable  # of every event that moves
    change: Totals


def best_moves(evaluator: MoveEvaluator, event: int) -> list[Advice]:
    """Return a way into each other slot that has one, best first."""
    found = []
    for slot in np.flatnonzero(evaluator.board.allowed[event]).tolist():
        if slot == evaluator.board.slots[event]:
            continue
        advice = make_way(evaluator, event, slot)
        if advice is not None:
            found.append(advice)
    return sorted(found, key=lambda advice: (advice.change.distance, advice.change.cost))


def make_way(evaluator: MoveEvaluator, event: int, slot: int) -> Advice | None:
    """Put the event there, and those in its way where they cost least, which may bump others.

    Return None if that would break a hard rule, move a pinned event or move too many.
    """
    board = evaluator.board
    before = evaluator.totals
    waiting = [evaluator.group(event)]  # groups that are lifted, and have yet to be placed
    moved = set(waiting[0])
    with evaluator.trial():
        for each in moved:
            evaluator.lift(each)
        while waiting:
            group = waiting.pop(0)
            target = slot if event in group else _best_other_slot(evaluator, group, moved)
            for member in group:
                blocked_slots, blockers = board.blockers(member).T
                for blocker in blockers[blocked_slots == target].tolist():
                    if blocker in evaluator.pinned:
                        return None
                    if blocker in moved:
                        continue
                    bumped = evaluator.group(blocker)
                    waiting.append(bumped)
                    moved.update(bumped)
                    for each in bumped:
                        evaluator.lift(each)
                distance = board.standing.distance
                evaluator.place(member, target)
                if len(moved) > MOST_MOVED or board.standing.distance > distance:
                    return None
        if not evaluator.pinned.isdisjoint(evaluator.changed_events()):
            return None
        return Advice(slot, evaluator.changes(), evaluator.totals - before)


def _best_other_slot(evaluator: MoveEvaluator, group: list[int], moved: set[int]) -> int:
    """Return a bumped group's cheapest clean slot, or else the one with fewest events to bump."""
    board = evaluator.board
    with evaluator.trial():
        distance, cost = np.sum([board.prices(each) for each in group], axis=0)
    bumps = np.where(board.allowed[group].all(axis=0), 0.0, np.inf)
    if distance.all():  # No slot is clean.
        immovable = list(moved | evaluator.pinned)
        for member in group:
            blocked_slots, blockers = board.blockers(member).T
            weights = np.where(np.isin(blockers, immovable), np.inf, 1)
            bumps += np.bincount(blocked_slots, weights=weights, minlength=len(bumps))
    return int(np.lexsort((cost, distance > 0, bumps))[0])
