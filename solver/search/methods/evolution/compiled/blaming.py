"""Which event a mutation goes to (the paper's section 3.4).

No event is mutated twice for one child. The most blamed would be picked again and again, and a
repair would just undo the mutation before it.
"""

from solver.core.compiled import step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import weighted_sum
from solver.search.methods.evolution.compiled.state import (
    BIRTHS,
    NOWHERE,
    SLOT,
    Workspace,
    put_back,
    take_out,
)

SAMPLE = 2  # events, of which the more blamed is mutated
MOST_LOOKS = 500  # at events, for one that breaks a hard rule


@step
def blame(space: Workspace, event: int) -> None:
    """Fill `blame` with what lifting the event would take off the tally."""
    tally = space.board.tally
    for kind in range(len(tally)):
        space.blame[kind] = tally[kind]
    take_out(space, event, 0)
    for kind in range(len(tally)):
        space.blame[kind] = max(space.blame[kind] - tally[kind], 0)
    put_back(space, event, 0)


@step
def _is_fresh(space: Workspace, event: int) -> bool:
    return space.mutated_in[event] != space.counters[BIRTHS]


@step
def worst_event(space: Workspace) -> int:
    """Return the event that breaks most, hard rules first, or NOWHERE. Ties go by chance."""
    board = space.board
    chosen, most, tied = NOWHERE, (0, 1), 0
    for event in range(len(board.assignment)):
        if not _is_fresh(space, event):
            continue
        blame(space, event)
        broken = (
            weighted_sum(space.blame, board.distances),
            weighted_sum(space.blame, board.costs),
        )
        if broken > most:
            most, tied = broken, 0
        if broken == most:
            tied += 1
            if below(space.rng, tied) == 0:
                chosen = event
    return chosen


@step
def sampled_event(space: Workspace) -> int:
    """Return the costliest of a few random events, or NOWHERE if all of them have been mutated."""
    board = space.board
    chosen, most = NOWHERE, -1
    for _ in range(SAMPLE):
        event = below(space.rng, len(board.assignment))
        if not _is_fresh(space, event):
            continue
        blame(space, event)
        broken = weighted_sum(space.blame, board.costs)
        if broken > most:
            chosen, most = event, broken
    return chosen


@step
def offender(space: Workspace, slot: int) -> int:
    """Return a random event that breaks a hard rule, in the slot unless that is NOWHERE.

    Return NOWHERE if none is found.
    """
    board = space.board
    events = len(board.assignment)
    first, looks = below(space.rng, events), 0
    for at in range(first, first + events):
        event = at if at < events else at - events
        is_elsewhere = board.assignment[event, SLOT] != slot
        if (slot != NOWHERE and is_elsewhere) or not _is_fresh(space, event):
            continue
        blame(space, event)
        if weighted_sum(space.blame, board.distances) > 0:
            return event
        looks += 1
        if looks == MOST_LOOKS:
            break
    return NOWHERE
