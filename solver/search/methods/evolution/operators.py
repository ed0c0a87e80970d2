"""Peckish initialisation and directed mutation (the paper's sections 3.2 and 3.4)."""

import math
from collections.abc import Sequence

import numpy as np

from solver.search.methods.context import PLACEMENT_MOVES, BuildContext

OPERATORS = ("slot", "event", "resource")
OPERATOR_CHANCES = (0.8, 0.15, 0.05)
PAIR_DISCOUNT = 4  # variants that move two events are dearer, so this many times fewer are tried


def peckish(context: BuildContext, greediness: int) -> None:
    """Give each event, of `greediness` random slots, the one that breaks fewest hard rules."""
    context.clear()
    for event in context.with_ties_next(context.rng.permutation(len(context.board.slots))):
        slots = context.rng.permutation(np.flatnonzero(context.board.allowed[event]))[:greediness]
        distance, _ = context.prices(event)
        context.board.place(event, int(slots[distance[slots].argmin()]))


def worst_event(context: BuildContext, order: Sequence[int]) -> tuple[int, int] | None:
    """Return the event that breaks most, hard rules first, and its first kind of violation."""
    blame = np.maximum(context.board.blame(), 0)
    context.moves += 2 * len(blame)
    if blame[:, context.board.hard].any():
        blame = blame * context.board.hard
    broken = blame.sum(axis=1)
    if not broken.any():
        return None
    event = int(context.rng.choice(np.flatnonzero(broken == broken.max())))
    return event, next(kind for kind in order if blame[event, kind])


def mutate(
    context: BuildContext, greediness: int, order: Sequence[int], operator: str = ""
) -> None:
    """Make the variant that leaves least of one kind of violation, even if the whole gets worse.

    Only a hard violation is worth another: for a soft one, a variant must keep the distance.
    """
    worst = worst_event(context, order)
    if worst is None:
        return
    event, kind = worst
    if not operator:
        operator = OPERATORS[np.searchsorted(np.cumsum(OPERATOR_CHANCES), context.rng.random())]
    if operator == "slot":
        _move(context, event, kind, tries=greediness)
    else:
        tries = math.ceil(greediness / PAIR_DISCOUNT)
        _move_with_another(context, event, kind, tries=tries, swap=operator == "event")


def _move(context: BuildContext, event: int, kind: int, tries: int) -> None:
    """Move the event to the best of some random other slots."""
    board = context.board
    old_slot = int(board.slots[event])
    board.lift(event)
    distance, _ = context.prices(event)
    added = board.effects(event)[kind]
    possible = np.isfinite(distance)
    if not board.hard[kind]:
        possible &= distance <= distance[old_slot]
    possible[old_slot] = False
    tried = context.rng.permutation(np.flatnonzero(possible))[:tries]
    if len(tried):
        best = np.lexsort((distance[tried], added[tried]))[0]
        board.place(event, int(tried[best]))
    else:
        board.place(event, old_slot)


def _move_with_another(
    context: BuildContext, event: int, kind: int, tries: int, swap: bool
) -> None:
    """Swap slots with another event, or else let two in one slot choose their rooms again."""
    board = context.board
    assignment = board.assignment()
    old_distance = board.standing.distance
    slots = assignment[:, 0]
    old_slot = int(slots[event])
    partners = slots != old_slot if swap else slots == old_slot
    partners &= board.allowed[event, slots] & board.allowed[:, old_slot]
    partners[event] = False
    variants = []
    for other in context.rng.permutation(np.flatnonzero(partners))[:tries].tolist():
        board.lift(event)
        board.lift(other)
        board.place(event, int(slots[other]))
        board.place(other, old_slot)
        if board.hard[kind] or board.standing.distance <= old_distance:
            rank = int(board.tally[kind]), board.standing.distance
            variants.append((rank, board.assignment()))
        board.load(assignment)
        context.moves += PLACEMENT_MOVES
    if variants:
        _, best = min(variants, key=lambda variant: variant[0])
        board.load(best)
