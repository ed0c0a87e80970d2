"""The one-pass and beam constructions (Myers, Rickman, Yellen and Zere, section 2).

A board finds an event its room as it prices each slot, so slot and room are chosen in one step.
"""

from dataclasses import dataclass

import numpy as np

from solver.core.board import UNPLACED, Standing
from solver.search.methods.construction import construct
from solver.search.methods.job import PLACEMENT_MOVES, Job, Steps

MOST_LOOKED_AT = 12  # neighbours, in a look ahead
MOST_TRIED = 5  # slots, that get a look ahead
MENDING_MOVES = 100_000
STUCK = 200  # an event with no valid slot counts as this many times an event's usual cost


@dataclass(frozen=True)
class Partial:
    """`outlook` is what each unplaced event seemed likely to cost when it was last looked at."""

    assignment: np.ndarray
    outlook: np.ndarray
    settled: np.ndarray  # how many of each event's neighbours are placed
    standing: Standing
    due: tuple[int, ...] = ()  # the followers of the last event


class Expander:
    def __init__(self, job: Job) -> None:
        self.job, self.board, self.weights = job, job.board, job.options
        self.degree = self.board.degree / (self.board.degree.max() + 1)
        self.unit = 1.0  # an event's usual cost so far

    def root(self) -> Partial:
        self.job.clear()
        nothing = np.zeros(len(self.degree))
        return Partial(self.board.assignment(), nothing, nothing, self.board.standing)

    def children(self, parent: Partial, events: int, slots: int) -> list[Partial]:
        """The most urgent events, each in its most promising slots."""
        self.board.load(parent.assignment)
        waiting, weights = self.job.waiting(), self.weights
        self.unit = 1 + parent.standing.cost / (len(self.degree) - len(waiting) + 1)
        urgency = np.full(len(self.degree), -np.inf)
        urgency[waiting] = (
            weights["urgency"] / (1 + self.board.open[waiting])
            + weights["degree"] * self.degree[waiting]
            + weights["settled"] * parent.settled[waiting] / (self.board.degree.max() + 1)
        )
        urgency += self.job.head_start
        urgency[list(parent.due)] = np.inf
        chosen = waiting[np.argsort(-urgency[waiting], kind="stable")[:events]].tolist()
        return [
            child for event in chosen for child in self._placings(parent, event, urgency, slots)
        ]

    def promise(self, partial: Partial, ahead: float) -> tuple[int, float]:
        return partial.standing.distance, partial.standing.cost + ahead * partial.outlook.sum()

    def _placings(
        self, parent: Partial, event: int, urgency: np.ndarray, most: int
    ) -> list[Partial]:
        board, neighbours = self.board, self.board.neighbours(event)
        near = neighbours[board.slots[neighbours] == UNPLACED]
        near = near[np.argsort(-urgency[near], kind="stable")[:MOST_LOOKED_AT]].tolist()
        settled = parent.settled.copy()
        settled[neighbours] += 1
        distance, cost = self.job.prices(event)
        tried = np.lexsort((cost, distance))[: max(most, MOST_TRIED)]
        found, due = [], tuple(self.job.followers(event))
        for slot in tried[distance[tried] == distance[tried[0]]].tolist():
            board.place(event, slot)
            assignment, standing, outlook = (
                board.assignment(),
                board.standing,
                parent.outlook.copy(),
            )
            outlook[[event, *near]] = 0, *map(self._outlook, near)
            found.append(Partial(assignment, outlook, settled, standing, due))
            board.load(parent.assignment)
        return sorted(found, key=lambda each: self.promise(each, self.weights["ahead"]))[:most]

    def _outlook(self, event: int) -> float:
        """Its least price, and more if its other slots are dear or few."""
        self.job.moves += PLACEMENT_MOVES
        distance, cost = self.board.prices(event)
        if not (valid := cost[(distance <= 0) & self.board.allowed[event]].tolist()):
            return STUCK * self.unit
        least, weights = min(valid), self.weights
        spread = min(sum(valid) / len(valid) - least, STUCK * self.unit)
        return least + weights["choice"] * spread + weights["squeeze"] * self.unit / len(valid)


def search(job: Job, size: int, events: int, slots: int) -> Steps:
    """Expand every partial timetable in the queue, and keep the most promising successors."""
    expander, projection = Expander(job), job.options.get("projection", 1)
    queue = [expander.root()]
    for _ in range(len(job.board.slots)):
        successors: dict[bytes, Partial] = {}
        for parent in queue:
            for child in expander.children(parent, events, slots):
                successors.setdefault(child.assignment[:, 0].tobytes(), child)
            yield
            if job.fraction >= 1 and not job.kept:  # it owes a timetable now
                return job.keep()
        queue = sorted(successors.values(), key=lambda each: expander.promise(each, projection))
        del queue[size:]
    job.board.load(min(queue, key=lambda each: each.standing).assignment)
    if job.board.standing.distance:
        mend = np.random.default_rng(0)  # fixed, so that a set of weights repeats its result
        construct(job.board, mend, lambda moves: moves > MENDING_MOVES or job.fraction >= 1)
    job.keep()


def one_pass(job: Job) -> Steps:
    yield from search(job, 1, 1, 1)


def beam(job: Job) -> Steps:
    """One pass first, and then queues that double up to the limit, as far as time allows."""
    options, memory = job.options, job.memory
    if not job.kept:
        yield from one_pass(job)
    while (size := memory.get("size", 1)) < options["queue"]:
        size = min(2 * size, options["queue"])
        yield from search(job, size, options["events"], options["slots"])
        memory["size"] = size
