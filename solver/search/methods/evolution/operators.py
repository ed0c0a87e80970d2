"""Peckish initialisation and directed mutation (the paper's sections 3.2 and 3.4)."""

from collections.abc import Sequence

import numpy as np

from solver.search.methods.job import PLACEMENT_MOVES, Job

OPERATORS = ("slot", "event", "resource")
SHARES = (0.8, 0.15, 0.05)
FEWER = 4  # variants that move two events are dearer, so this many times fewer are tried


def peckish(job: Job, greediness: int) -> None:
    """Each event takes, of so many random slots, the one that breaks the fewest hard rules."""
    job.clear()
    for event in job.in_turn(job.random.permutation(len(job.board.slots))):
        slots = job.random.permutation(np.flatnonzero(job.board.allowed[event]))[:greediness]
        job.board.place(event, int(slots[job.prices(event)[0, slots].argmin()]))


def worst(job: Job, order: Sequence[int]) -> tuple[int, int] | None:
    """The event that breaks most, hard rules first, and the first kind of lapse that it has."""
    blame = np.maximum(job.board.blame(), 0)
    job.moves += 2 * len(blame)
    if blame[:, job.board.hard].any():
        blame = blame * job.board.hard
    if not (broken := blame.sum(axis=1)).any():
        return None
    event = int(job.random.choice(np.flatnonzero(broken == broken.max())))
    return event, next(kind for kind in order if blame[event, kind])


def mutate(job: Job, greediness: int, order: Sequence[int], operator: str = "") -> None:
    """Make the variant that leaves least of one kind of lapse, even if the whole gets worse.

    Only a hard lapse is worth another: for a soft one, a variant must keep the distance.
    """
    if (trouble := worst(job, order)) is None:
        return
    operator = operator or OPERATORS[np.searchsorted(np.cumsum(SHARES), job.random.random())]
    if operator == "slot":
        _move(job, *trouble, greediness)
    else:
        _move_with_another(job, *trouble, -(-greediness // FEWER), swap=operator == "event")


def _move(job: Job, event: int, kind: int, most: int) -> None:
    board, here = job.board, int(job.board.slots[event])
    board.lift(event)
    distance, added = job.prices(event)[0], board.effects(event)[kind]
    others = np.isfinite(distance) & (board.hard[kind] | (distance <= distance[here]))
    others[here] = False
    tried = job.random.permutation(np.flatnonzero(others))[:most]
    board.place(
        event, int(tried[np.lexsort((distance[tried], added[tried]))[0]]) if len(tried) else here
    )


def _move_with_another(job: Job, event: int, kind: int, most: int, swap: bool) -> None:
    """Swap slots with another event, or else let the two choose their rooms again."""
    board, assignment, before = job.board, job.board.assignment(), job.board.standing.distance
    slots, here, found = assignment[:, 0], assignment[event, 0], []
    partners = board.allowed[event, slots] & board.allowed[:, here] & ((slots != here) == swap)
    partners[event] = False
    for other in job.random.permutation(np.flatnonzero(partners))[:most].tolist():
        board.lift(event)
        board.lift(other)
        board.place(event, int(slots[other]))
        board.place(other, int(here))
        if board.hard[kind] or board.standing.distance <= before:
            found.append(((int(board.tally[kind]), board.standing.distance), board.assignment()))
        board.load(assignment)
        job.moves += PLACEMENT_MOVES
    if found:
        board.load(min(found, key=lambda each: each[0])[1])
