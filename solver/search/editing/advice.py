"""The best moves for an event, with chains of other events making way where a slot is blocked."""

from dataclasses import dataclass

import numpy as np

from solver.core.placements import Timetable
from solver.search.editing.evaluator import MoveEvaluator, Totals

MOST_MOVED = 8  # events, in one piece of advice
# Each slot that is tried has every room weighed in every slot, which is what takes the time.
PLACES_WEIGHED = 20_000
FEWEST_TRIED = 6  # slots
MOST_BUMPED_IF_LARGE = 4  # events, on a board on which only the fewest slots are tried


@dataclass(frozen=True, slots=True)
class Advice:
    """A way to put an event in a slot without breaking a hard rule."""

    slot: int
    placements: Timetable  # of every event that moves
    change: Totals


def best_moves(evaluator: MoveEvaluator, event: int) -> list[Advice]:
    """Return a way into each other slot that has one, best first.

    On a large board, only the slots that suit the event best as things stand are tried.
    """
    found = (make_way(evaluator, event, slot) for slot in _slots_to_try(evaluator, event))
    return sorted(filter(None, found), key=_rank)


def _most_tried(evaluator: MoveEvaluator) -> int:
    problem = evaluator.problem
    places = len(problem.slots) * max(len(problem.rooms), 1)
    return max(FEWEST_TRIED, PLACES_WEIGHED // places)


def _slots_to_try(evaluator: MoveEvaluator, event: int) -> list[int]:
    board = evaluator.board
    slots = np.flatnonzero(board.allowed[event])
    slots = slots[slots != board.slots[event]]
    most = _most_tried(evaluator)
    if len(slots) <= most:
        return slots.tolist()
    with evaluator.trial():
        for each in evaluator.group(event):
            evaluator.lift(each)
        distance, cost = board.prices(event)[:, slots]
    return sorted(slots[np.lexsort((cost, distance))[:most]].tolist())


def make_way(evaluator: MoveEvaluator, event: int, slot: int) -> Advice | None:
    """Return the best way into the slot that breaks no hard rule, if there is one."""
    way = _chain(evaluator, event, slot, with_clashes=False)
    nobody_left = way is not None and len(way.placements) == 1
    if nobody_left or not evaluator.allows_clashes:
        return way
    ways = [way, _chain(evaluator, event, slot, with_clashes=True)]
    return min(filter(None, ways), key=_rank, default=None)


def _rank(advice: Advice) -> tuple[int, float]:
    return advice.change.distance, advice.change.cost


def _chain(evaluator: MoveEvaluator, event: int, slot: int, *, with_clashes: bool) -> Advice | None:
    """Put the event there, and those in its way where they cost least, which may bump others.

    `with_clashes`, an event stays if its clash only costs something.
    Return None if that would break a hard rule, move a pinned event or move too many.
    """
    board = evaluator.board
    before = evaluator.totals
    waiting = [evaluator.group(event)]  # groups that are lifted, and have yet to be placed
    moved = set(waiting[0])
    most_moved = MOST_MOVED
    if _most_tried(evaluator) == FEWEST_TRIED:
        most_moved = min(MOST_MOVED, len(moved) + MOST_BUMPED_IF_LARGE)
    with evaluator.trial():
        for each in moved:
            evaluator.lift(each)
        while waiting:
            group = waiting.pop(0)
            if event in group:
                leader, its_slot = event, slot
            else:
                leader, its_slot = group[0], _best_other_slot(evaluator, group, moved)
            for member in group:
                target = evaluator.slot_beside(member, leader, its_slot)
                if target is None:
                    return None
                blocked_slots, blockers = board.blockers(member).T
                for blocker in blockers[blocked_slots == target].tolist():
                    if with_clashes and evaluator.may_clash(member, blocker):
                        continue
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
                if len(moved) > most_moved or board.standing.distance > distance:
                    return None
        if not evaluator.pinned.isdisjoint(evaluator.changed_events()):
            return None
        return Advice(slot, evaluator.changes(), evaluator.totals - before)


def _best_other_slot(evaluator: MoveEvaluator, group: list[int], moved: set[int]) -> int:
    """Return the slot for a bumped group's first event.

    It is the cheapest clean one, or else the one with fewest events to bump.
    """
    board = evaluator.board
    slots = range(board.allowed.shape[1])
    bumps = np.zeros(len(slots))
    goes_to = {}  # each member's slot, for each slot of the first
    for member in group:
        beside = [evaluator.slot_beside(member, group[0], slot) for slot in slots]
        goes_to[member] = np.array([slot or 0 for slot in beside])
        cannot_follow = np.array([slot is None for slot in beside])
        bumps[cannot_follow | ~board.allowed[member, goes_to[member]]] = np.inf
    with evaluator.trial():
        distance, cost = np.sum([board.prices(each)[:, goes_to[each]] for each in group], axis=0)
    if distance.all():  # No slot is clean.
        immovable = list(moved | evaluator.pinned)
        for member in group:
            blocked_slots, blockers = board.blockers(member).T
            weights = np.where(np.isin(blockers, immovable), np.inf, 1)
            bumps += np.bincount(blocked_slots, weights=weights, minlength=len(bumps))[
                goes_to[member]
            ]
    return int(np.lexsort((cost, distance > 0, bumps))[0])
