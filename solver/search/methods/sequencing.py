"""Heuristic sequencing, and the guided random search (Burke, Newall and Weare, section 2)."""

import math
from collections import deque
from collections.abc import Callable, Generator
from typing import Any

import numpy as np

from solver.core.board import UNPLACED
from solver.search.methods.job import Job, Steps

Choose = Callable[[np.ndarray], Any]  # the position of one of these difficulties


class Ordering:
    """How difficult each waiting event is. Largest degree breaks ties, and then their order."""

    def __init__(self, job: Job) -> None:
        self.board, self.order = job.board, job.options["order"]
        self.degree = job.board.degree / (job.board.degree.max() + 1) + job.head_start
        self.coloured = np.zeros(len(self.degree))

    def pick(self, fresh: np.ndarray, choose: Choose) -> int:
        waiting = np.flatnonzero(fresh)
        return int(waiting[choose(self.difficulty(waiting))])

    def difficulty(self, waiting: np.ndarray) -> np.ndarray:
        if self.order == "saturation":
            return self.degree[waiting] - self.board.open[waiting]
        return self.degree[waiting] + self.coloured[waiting]

    def place(self, event: int, slot: int) -> None:
        self.board.place(event, slot)
        self._colour(event, 1)

    def lift(self, event: int) -> None:
        self.board.lift(event)
        self._colour(event, -1)

    def _colour(self, event: int, sign: int) -> None:
        if self.order == "colour":
            self.coloured[self.board.neighbours(event)] += sign


def sequence(job: Job) -> Steps:
    """One pass with backtracking, which leaves unscheduled what it cannot place."""
    job.clear()
    ordering, fresh = Ordering(job), np.ones(len(job.board.slots), bool)
    due: deque[int] = deque()  # bumped events, and followers
    has_bumped: set[tuple[int, int]] = set()
    while due or fresh.any():
        event = due.popleft() if due else ordering.pick(fresh, np.argmax)
        fresh[event] = False
        if job.board.slots[event] != UNPLACED:
            continue
        slot = job.cheapest_valid(event)
        if slot is None and job.fraction < 1:
            slot, victims = _fewest_to_bump(job, event, has_bumped)
            has_bumped.update((event, victim) for victim in victims)
            for victim in job.in_turn(np.array(victims, int)):
                if job.board.slots[victim] != UNPLACED:
                    ordering.lift(victim)
            due.extendleft(victims)
        if slot is not None:
            ordering.place(event, slot)
            due.extendleft(job.followers(event))
        yield


def _fewest_to_bump(
    job: Job, event: int, has_bumped: set[tuple[int, int]]
) -> tuple[int | None, list[int]]:
    """An event never bumps the same other twice, and so the process cannot loop."""
    in_the_way: dict[int, list[int]] = {}
    for slot, other in job.board.blockers(event).tolist():
        in_the_way.setdefault(slot, []).append(other)
    possible = (
        slot
        for slot, others in in_the_way.items()
        if has_bumped.isdisjoint((event, o) for o in others)
        and set(others).isdisjoint(job.board.ties.get(event, ()))
    )
    slot = min(possible, key=lambda slot: len(in_the_way[slot]), default=None)
    return slot, [] if slot is None else in_the_way[slot]


def sequencing(job: Job) -> Steps:
    yield from sequence(job)
    job.keep()


def selection(job: Job) -> Choose:
    random, how = job.random, job.options["selection"]
    size = math.ceil(len(job.board.slots) * job.options["tournament"] / 100)

    def choose(difficulty: np.ndarray) -> int:
        if how == "random":
            return int(random.integers(len(difficulty)))
        if how == "bias":
            best = np.argsort(-difficulty, kind="stable")[: job.options["bias"]]
            return int(best[random.integers(len(best))])
        entrants = random.permutation(len(difficulty))[:size]
        return int(entrants[difficulty[entrants].argmax()])

    return choose


def guided_pass(job: Job, hopeless: Callable[[int], bool]) -> Generator[None, None, bool]:
    """Whether it reached the end. `hopeless` is asked, with the number unscheduled, as it goes."""
    job.clear()
    ordering, choose = Ordering(job), selection(job)
    fresh, unscheduled = np.ones(len(job.board.slots), bool), 0
    due: list[int] = []
    for _ in range(len(fresh)):
        fresh[event := due[0] if due else ordering.pick(fresh, choose)] = False
        due = [each for each in job.followers(event) if fresh[each]]
        if (slot := job.cheapest_valid(event)) is not None:
            ordering.place(event, slot)
        elif hopeless(unscheduled := unscheduled + 1):
            return False
        yield
    return True


def guided(job: Job) -> Steps:
    """Once it has a feasible timetable, it gives up each pass that leaves an event out."""
    while True:
        if (yield from guided_pass(job, lambda _: job.board.best_standing.distance == 0)):
            job.keep()
        yield
