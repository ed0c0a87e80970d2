"""The best moves for an exam, with chains of other exams making way where a period is blocked."""

from dataclasses import dataclass

import numpy as np

from solver.exams.editing.bench import Bench, Totals
from solver.exams.records import Timetable

MOST_MOVED = 8


@dataclass(frozen=True, slots=True)
class Advice:
    slot: int
    placements: Timetable  # of every exam that moves
    change: Totals


def best_moves(bench: Bench, exam: int) -> list[Advice]:
    """A way into each period that has one which breaks nothing, best first."""
    slots = np.flatnonzero(bench.board.allowed[exam]).tolist()
    found = (make_way(bench, exam, slot) for slot in slots if slot != bench.board.slots[exam])
    return sorted(filter(None, found), key=lambda each: (each.change.distance, each.change.cost))


def make_way(bench: Bench, exam: int, slot: int) -> Advice | None:
    """Put the exam there, and those in its way where they cost least, bumping others if need be."""
    before, board = bench.totals, bench.board
    waiting = [bench.group(exam)]
    moved = set(waiting[0])
    with bench.trial():
        for each in moved:
            bench.lift(each)
        while waiting:
            group = waiting.pop(0)
            goal = slot if exam in group else _refuge(bench, group, moved)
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
    """The cheapest clean period, or else the one with the fewest exams to bump."""
    board, fixed = bench.board, list(moved | bench.pinned)
    distance, cost = np.sum([board.prices(each) for each in group], axis=0)
    bumps = np.where(board.allowed[group].all(axis=0), 0.0, np.inf)
    for member in group if distance.all() else ():
        where, who = board.blockers(member).T
        bumps += np.bincount(where, np.where(np.isin(who, fixed), np.inf, 1), len(bumps))
    return int(np.lexsort((cost, distance > 0, bumps))[0])


def worst_neighbours(bench: Bench, exam: int, most: int = 5) -> list[tuple[int, int]]:
    """The placed exams that clash with this one or cost it most, each with the students shared."""
    others, students = bench.neighbours(exam)
    here, theirs = bench.board.slots[exam], bench.board.slots[others]
    price = students * bench.board.model.pairs.price[here, theirs].astype(float)
    harm = np.where(theirs == here, np.inf, price)
    harm[(theirs < 0) | (here < 0)] = 0
    order = np.argsort(-harm, kind="stable")[:most]
    return [(int(others[at]), int(students[at])) for at in order if harm[at]]
