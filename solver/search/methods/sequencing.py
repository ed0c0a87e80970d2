"""Heuristic sequencing, and the guided random search (Burke, Newall and Weare, section 2)."""

import math
from collections import deque
from collections.abc import Callable, Generator

import numpy as np

from solver.core.board import UNPLACED
from solver.search.methods.context import BuildContext, Steps

# Given the difficulties of some events, returns the position of the one to place next.
Choose = Callable[[np.ndarray], int]


def hardest(difficulty: np.ndarray) -> int:
    return int(difficulty.argmax())


class Ordering:
    """How difficult each waiting event is. Largest degree breaks ties, and then their order."""

    def __init__(self, context: BuildContext, order: str) -> None:
        self.board = context.board
        self.order = order
        self.degree = context.board.degree / (context.board.degree.max() + 1) + context.tie_priority
        self.coloured = np.zeros(len(self.degree))  # placed neighbours, in the colour order

    def pick(self, untried: np.ndarray, choose: Choose) -> int:
        """Return the next event, of those for which `untried` is true."""
        waiting = np.flatnonzero(untried)
        return int(waiting[choose(self.difficulty(waiting))])

    def difficulty(self, waiting: np.ndarray) -> np.ndarray:
        if self.order == "saturation":
            return self.degree[waiting] - self.board.valid_slots()[waiting]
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


def sequence(context: BuildContext) -> Steps:
    """Make one pass with backtracking, and leave out what it cannot place."""
    context.clear()
    ordering = Ordering(context, context.options["order"])
    untried = np.ones(len(context.board.slots), bool)
    due: deque[int] = deque()  # bumped events, and followers
    has_bumped: set[tuple[int, int]] = set()
    while due or untried.any():
        event = due.popleft() if due else ordering.pick(untried, hardest)
        untried[event] = False
        if context.board.slots[event] != UNPLACED:
            continue
        slot = context.cheapest_valid(event)
        if slot is None and context.fraction < 1:
            slot, victims = _fewest_to_bump(context, event, has_bumped)
            has_bumped.update((event, victim) for victim in victims)
            for victim in context.with_ties_next(np.array(victims, int)):
                if context.board.slots[victim] != UNPLACED:
                    ordering.lift(victim)
            due.extendleft(victims)
        if slot is not None:
            ordering.place(event, slot)
            due.extendleft(context.followers(event))
        yield


def _fewest_to_bump(
    context: BuildContext, event: int, has_bumped: set[tuple[int, int]]
) -> tuple[int | None, list[int]]:
    """Return the slot with the fewest events in the way, and those events.

    An event never bumps the same other twice, and so the process cannot loop.
    """
    in_the_way: dict[int, list[int]] = {}
    for slot, other in context.board.blockers(event).tolist():
        in_the_way.setdefault(slot, []).append(other)
    ties = context.board.ties.get(event, ())
    possible = [
        slot
        for slot, others in in_the_way.items()
        if not any((event, other) in has_bumped or other in ties for other in others)
    ]
    if not possible:
        return None, []
    slot = min(possible, key=lambda slot: len(in_the_way[slot]))
    return slot, in_the_way[slot]


def sequencing(context: BuildContext) -> Steps:
    """Make one timetable, hardest event first."""
    yield from sequence(context)
    context.complete_and_keep()


def selection(context: BuildContext) -> Choose:
    """Return the random choice of the next event that the options ask for."""
    rng = context.rng
    how = context.options["selection"]
    tournament_size = math.ceil(len(context.board.slots) * context.options["tournament"] / 100)

    def choose(difficulty: np.ndarray) -> int:
        if how == "random":
            return int(rng.integers(len(difficulty)))
        if how == "bias":
            best = np.argsort(-difficulty, kind="stable")[: context.options["bias"]]
            return int(best[rng.integers(len(best))])
        entrants = rng.permutation(len(difficulty))[:tournament_size]
        return int(entrants[difficulty[entrants].argmax()])

    return choose


def guided_pass(
    context: BuildContext, hopeless: Callable[[int], bool]
) -> Generator[None, None, bool]:
    """Make one pass without backtracking, and return whether it reached the end.

    Whenever an event is left out, `hopeless` is asked with the number left out so far.
    """
    return _pass_without_backtracking(
        context,
        order=context.options["order"],
        choose=selection(context),
        find_slot=context.cheapest_valid,
        hopeless=hopeless,
    )


def random_slots_pass(context: BuildContext) -> Generator[None, None, bool]:
    """Make one pass by saturation degree, in which each event takes any of its valid slots."""

    def any_valid(event: int) -> int | None:
        distance, _ = context.prices(event)
        valid = np.flatnonzero(distance <= 0)
        return int(valid[context.rng.integers(len(valid))]) if len(valid) else None

    return _pass_without_backtracking(
        context,
        order="saturation",
        choose=hardest,
        find_slot=any_valid,
        hopeless=lambda left_out: False,
    )


def _pass_without_backtracking(
    context: BuildContext,
    order: str,
    choose: Choose,
    find_slot: Callable[[int], int | None],
    hopeless: Callable[[int], bool],
) -> Generator[None, None, bool]:
    context.clear()
    ordering = Ordering(context, order)
    untried = np.ones(len(context.board.slots), bool)
    left_out = 0
    followers: list[int] = []
    for _ in range(len(untried)):
        event = followers[0] if followers else ordering.pick(untried, choose)
        untried[event] = False
        followers = [each for each in context.followers(event) if untried[each]]
        slot = find_slot(event)
        if slot is not None:
            ordering.place(event, slot)
        else:
            left_out += 1
            if hopeless(left_out):
                return False
        yield
    return True


def guided(context: BuildContext) -> Steps:
    """Make randomised passes for as long as the budget lasts."""

    def hopeless(left_out: int) -> bool:
        """A pass that leaves an event out cannot beat a feasible timetable."""
        return context.board.best_standing.distance == 0

    while True:
        completed = yield from guided_pass(context, hopeless)
        if completed:
            context.complete_and_keep()
        yield
