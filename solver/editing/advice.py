"""The best moves for an event, with chains of other events making way where a slot is blocked."""

from dataclasses import dataclass

import numpy as np

from solver.editing.bench import Bench, Totals
from solver.placements import Timetable

MOST_MOVED = 8


@dataclass(frozen=True, slots=True)
class Advice:
    slot: int
    placements: Timetable  # of every event that moves
    change: Totals


def best_moves(bench: Bench, event: int) -> list[Advice]:
    """A way into each slot that has one which breaks nothing, best first."""
    slots = np.flatnonzero(bench.board.allowed[event]).tolist()
    found = (make_way(bench, event, slot) for slot in slots if slot != bench.board.slots[event])
    return sorted(filter(None, found), key=lambda each: (each.change.distance, each.change.cost))


def make_way(bench: Bench, event: int, slot: int) -> Advice | None:
    """Put the event there, and those in its way where they cost least, which may bump others."""
    before, board = bench.totals, bench.board
    waiting = [bench.group(event)]
    moved = set(waiting[0])
    with bench.trial():
        for each in moved:
            bench.lift(each)
        while waiting:
            group = waiting.pop(0)
            goal = slot if event in group else _refuge(bench, group, moved)
            for member in group:
                where, who = board.blockers(member).T
                for blocker in who[where == goal].tolist():
                    if blocker in bench.pinned:
                        return None
                    if blocker not in moved:
                        waiting.append(bench.group(blocker))
                        moved.update(waiting[-1])
                        for each in waiting[-1]:
                            bench.lift(each)
                distance = board.standing.distance
                bench.place(member, goal)
                if len(moved) > MOST_MOVED or board.standing.distance > distance:
                    return None
        return Advice(slot, bench.changes(), bench.totals - before)


def _refuge(bench: Bench, group: list[int], moved: set[int]) -> int:
    """The cheapest clean slot, or else the one with the fewest events to bump."""
    board, fixed = bench.board, list(moved | bench.pinned)
    distance, cost = np.sum([board.prices(each) for each in group], axis=0)
    bumps = np.where(board.allowed[group].all(axis=0), 0.0, np.inf)
    for member in group if distance.all() else ():
        where, who = board.blockers(member).T
        bumps += np.bincount(where, np.where(np.isin(who, fixed), np.inf, 1), len(bumps))
    return int(np.lexsort((cost, distance > 0, bumps))[0])
