"""What timetables have in common (the paper's section 3.3). Assignments are (N, E, columns)."""

import numpy as np

from solver.core.compiled import kernel
from solver.search.methods.evolution.compiled.state import FIRST_ROOM, SLOT


@kernel
def count_shared_pairs(
    assignments: np.ndarray,
    by_slot: np.ndarray,
    starts: np.ndarray,
    seen: np.ndarray,
    shared: np.ndarray,
) -> None:
    """Add to `shared` (N) each one's pairs of events that share a slot in another timetable too.

    `by_slot` (E) lists the events by their slot in that other, and `starts` (S + 1) cuts it into
    slots. `seen` (S) is scratch space, and must be zeros.
    """
    for member in range(len(assignments)):
        pairs = 0
        for group in range(len(starts) - 1):
            for at in range(starts[group], starts[group + 1]):
                slot = assignments[member, by_slot[at], SLOT]
                pairs += seen[slot]
                seen[slot] += 1
            for at in range(starts[group], starts[group + 1]):
                seen[assignments[member, by_slot[at], SLOT]] = 0
        shared[member] += pairs


@kernel
def count_coverage(assignments: np.ndarray, seen: np.ndarray, shared: np.ndarray) -> None:
    """Add to `shared` (N) how often other members have each of its events in the same place.

    A place is a slot and a first room. `seen` (S, rooms + 1) is scratch space, and must be zeros.
    """
    for event in range(assignments.shape[1]):
        rows = assignments[:, event]
        for member in range(len(rows)):
            seen[rows[member, SLOT], rows[member, FIRST_ROOM]] += 1
        for member in range(len(rows)):
            shared[member] += seen[rows[member, SLOT], rows[member, FIRST_ROOM]] - 1
        for member in range(len(rows)):
            seen[rows[member, SLOT], rows[member, FIRST_ROOM]] = 0
