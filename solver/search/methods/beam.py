"""The one-pass and beam constructions (Myers, Rickman, Yellen and Zere, section 2).

A board finds an event its room as it prices each slot, so slot and room are chosen in one step.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.core.board import UNPLACED, Standing
from solver.search.methods.construction import construct
from solver.search.methods.context import PLACEMENT_MOVES, BuildContext, Steps

LOOKAHEAD_NEIGHBOURS = 12  # at most, whose costs are estimated again after a placement
LOOKAHEAD_SLOTS = 5  # of an event's cheapest, that are tried with a look ahead
MENDING_MOVES = 100_000
STUCK = 200  # an event with no valid slot counts as this many times an event's usual cost


@dataclass(frozen=True)
class PartialTimetable:
    """A node of the search: some events placed, and an estimate of what the others will cost."""

    assignment: np.ndarray
    estimates: np.ndarray  # (events) each unplaced event's likely cost, when last looked at
    placed_neighbours: np.ndarray  # (events) how many of each event's neighbours are placed
    standing: Standing
    placed: int = 0  # events
    followers: tuple[int, ...] = ()  # tied to the last event, and so to be placed next

    @cached_property
    def key(self) -> bytes:
        """The same for timetables with the same slots, in whatever order they were filled."""
        return self.assignment[:, 0].tobytes()

    def projected(self, weight: float) -> tuple[int, float]:
        """Return the distance, and the cost with the estimates added at this weight."""
        return self.standing.distance, self.standing.cost + weight * self.estimates.sum()


class Expander:
    """Makes the successors of partial timetables, under the weights in the method's options."""

    def __init__(self, context: BuildContext) -> None:
        self.context = context
        self.board = context.board
        self.weights = context.options
        self.degree = self.board.degree / (self.board.degree.max() + 1)
        self.usual_cost = 1.0  # of an event, so far

    def root(self) -> PartialTimetable:
        """Clear the board, and return the empty timetable."""
        self.context.clear()
        return PartialTimetable(
            assignment=self.board.assignment(),
            estimates=np.zeros(len(self.degree)),
            placed_neighbours=np.zeros(len(self.degree)),
            standing=self.board.standing,
        )

    def children(self, parent: PartialTimetable, events: int, slots: int) -> list[PartialTimetable]:
        """Place each of the most urgent events in each of its most promising slots."""
        self.board.load(parent.assignment)
        unplaced = self.context.unplaced()
        self.usual_cost = 1 + parent.standing.cost / (parent.placed + 1)
        urgency = self._urgency(parent, unplaced)
        children = []
        for event in _most_urgent(unplaced, urgency, events):
            children += self._place_in_best_slots(parent, event, urgency, slots)
        return children

    def _urgency(self, parent: PartialTimetable, unplaced: np.ndarray) -> np.ndarray:
        """(events) how soon each should be placed."""
        board, weights = self.board, self.weights
        urgency = np.full(len(self.degree), -np.inf)
        urgency[unplaced] = (
            weights["urgency"] / (1 + board.open[unplaced])
            + weights["degree"] * self.degree[unplaced]
            + weights["settled"] * parent.placed_neighbours[unplaced] / (board.degree.max() + 1)
        )
        urgency += self.context.tie_priority
        urgency[list(parent.followers)] = np.inf
        return urgency

    def _place_in_best_slots(
        self, parent: PartialTimetable, event: int, urgency: np.ndarray, slots: int
    ) -> list[PartialTimetable]:
        board = self.board
        neighbours = board.neighbours(event)
        unplaced_neighbours = neighbours[board.slots[neighbours] == UNPLACED]
        watched = _most_urgent(unplaced_neighbours, urgency, LOOKAHEAD_NEIGHBOURS)
        placed_neighbours = parent.placed_neighbours.copy()
        placed_neighbours[neighbours] += 1

        distance, cost = self.context.prices(event)
        cheapest = np.lexsort((cost, distance))[: max(slots, LOOKAHEAD_SLOTS)]
        candidates = cheapest[distance[cheapest] == distance[cheapest[0]]]
        followers = tuple(self.context.followers(event))
        children = []
        for slot in candidates.tolist():
            board.place(event, slot)
            child = PartialTimetable(
                assignment=board.assignment(),
                estimates=parent.estimates.copy(),
                placed_neighbours=placed_neighbours,
                standing=board.standing,
                placed=parent.placed + 1,
                followers=followers,
            )
            child.estimates[event] = 0
            for neighbour in watched:
                if self.context.must_hurry():
                    break
                child.estimates[neighbour] = self._estimate(neighbour)
            children.append(child)
            board.load(parent.assignment)
        children.sort(key=lambda child: child.projected(self.weights["ahead"]))
        return children[:slots]

    def _estimate(self, event: int) -> float:
        """Return an unplaced event's least price, plus more if its other slots are dear or few."""
        self.context.moves += PLACEMENT_MOVES
        distance, cost = self.board.prices(event)
        valid = cost[(distance <= 0) & self.board.allowed[event]].tolist()
        if not valid:
            return STUCK * self.usual_cost
        least = min(valid)
        spread = min(sum(valid) / len(valid) - least, STUCK * self.usual_cost)
        scarcity = self.weights["squeeze"] * self.usual_cost / len(valid)
        return least + self.weights["choice"] * spread + scarcity


def _most_urgent(events: np.ndarray, urgency: np.ndarray, count: int) -> list[int]:
    return events[np.argsort(-urgency[events], kind="stable")[:count]].tolist()


def search(context: BuildContext, size: int, events: int, slots: int) -> Steps:
    """Make one timetable with a queue of at most `size`, expanded as the options ask.

    A partial timetable is expanded by its `events` most urgent events, each in its `slots` best.
    """
    expander = Expander(context)
    expand = _best_first if context.options.get("expand") == "best" else _level_by_level
    for _ in expand(expander, size, events, slots):
        yield
        if context.fraction >= 1 and not context.kept:  # Time is up, and a timetable is owed.
            context.complete_and_keep()
            return
    if context.board.standing.distance:
        construct(
            context.board,
            np.random.default_rng(0),  # fixed, so that a set of weights repeats its result
            out_of_time=lambda moves: moves > MENDING_MOVES or context.fraction >= 1,
            must_hurry=context.must_hurry,
        )
    context.complete_and_keep()


def _level_by_level(expander: Expander, size: int, events: int, slots: int) -> Steps:
    """Expand the whole queue, and keep its best successors. Leave the result on the board."""
    projection = expander.weights.get("projection", 1)
    queue = [expander.root()]
    for _ in range(len(expander.board.slots)):
        successors: dict[bytes, PartialTimetable] = {}  # by their slots, to drop duplicates
        for parent in queue:
            for child in expander.children(parent, events, slots):
                successors.setdefault(child.key, child)
            yield
        queue = sorted(successors.values(), key=lambda each: each.projected(projection))[:size]
    expander.board.load(min(queue, key=lambda each: each.standing).assignment)


def _best_first(expander: Expander, size: int, events: int, slots: int) -> Steps:
    """Expand the head of a priority queue until it is whole. Leave the result on the board.

    At most `size` timetables with the same number of events are expanded. Otherwise an event with
    no valid slot would have the search try every arrangement of those just before it.
    """
    board, weights = expander.board, expander.weights
    whole = len(board.slots)
    cost_to_come = weights["remaining"] * max(board.best_standing.cost, 0) / whole  # per event

    def priority(each: PartialTimetable) -> tuple[int, float, int]:
        distance, cost = each.projected(weights["projection"])
        unplaced = whole - each.placed
        return distance, cost + cost_to_come * unplaced, unplaced

    expanded: Counter[int] = Counter()  # by the number of events placed
    queue = [expander.root()]
    while queue[0].placed < whole:
        parent = queue.pop(0)
        queued = {each.key for each in queue}
        children = expander.children(parent, events, slots)
        queue += [child for child in children if child.key not in queued]
        expanded[parent.placed] += 1
        if expanded[parent.placed] == size:
            queue = [each for each in queue if each.placed > parent.placed]
        queue = sorted(queue, key=priority)[:size]
        yield
    board.load(queue[0].assignment)


def one_pass(context: BuildContext) -> Steps:
    """Place the most urgent event in its best slot, until all are placed."""
    yield from search(context, size=1, events=1, slots=1)


def beam(context: BuildContext) -> Steps:
    """Make one pass, and then search with queues that double up to the limit."""
    options = context.options
    if not context.kept:
        yield from one_pass(context)
    size = context.memory.get("size", 1)
    while size < options["queue"]:
        size = min(2 * size, options["queue"])
        yield from search(context, size=size, events=options["events"], slots=options["slots"])
        context.memory["size"] = size
