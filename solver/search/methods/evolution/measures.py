"""Weights, the distance between timetables, and who lives on (the paper's section 3.3)."""

import numpy as np

from solver.core.compiled.handles import Handle
from solver.search.methods.evolution.compiled.likeness import count_coverage, count_shared_pairs
from solver.search.methods.evolution.compiled.state import FIRST_ROOM, SLOT


def weights_for(weighting: str, board: Handle, random_tally: np.ndarray) -> np.ndarray:
    """(kinds) the weight of each kind of violation.

    `random_tally` says how often each kind occurs in a random timetable.
    """
    if weighting == "hard-first":
        return board.distances * max(float(random_tally @ board.costs), 1.0) + board.costs
    if weighting == "automatic" and random_tally.any():
        return np.maximum(random_tally / random_tally[random_tally > 0].min(), 1)
    return np.ones(len(random_tally))


def likeness(distance: str, assignments: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return how like each assignment is to the nearest of `others`, which are members' numbers.

    Coverage is quick enough to go by the whole population instead.
    """
    slots = int(assignments[:, :, SLOT].max()) + 1
    alike = np.zeros(len(assignments), np.int64)
    if distance == "coverage":
        rooms = int(assignments[:, :, FIRST_ROOM].max()) + 1
        count_coverage(assignments, np.zeros((slots, rooms + 1), np.int64), alike)
        return alike
    for other in others.tolist():
        if distance == "pairs":
            shared = _shared_pairs(assignments, assignments[other, :, SLOT], slots)
        else:
            shared = _shared_places(assignments, assignments[other])
        shared[other] = 0
        alike = np.maximum(alike, shared)
    return alike


def _shared_places(assignments: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Count each one's events that have the same slot and first room as in the other."""
    same_slot = assignments[:, :, SLOT] == other[:, SLOT]
    same_room = assignments[:, :, FIRST_ROOM] == other[:, FIRST_ROOM]
    return np.count_nonzero(same_slot & same_room, axis=1)


def _shared_pairs(assignments: np.ndarray, other_slots: np.ndarray, slots: int) -> np.ndarray:
    """Count each one's pairs of events that share a slot in the other too, whichever it is."""
    by_slot = np.argsort(other_slots, kind="stable")
    starts = np.searchsorted(other_slots[by_slot], np.arange(slots + 1))
    shared = np.zeros(len(assignments), np.int64)
    count_shared_pairs(assignments, by_slot, starts, np.zeros(slots, np.int64), shared)
    return shared


def survivors(ranked: np.ndarray, alike: np.ndarray) -> np.ndarray:
    """Return the best tenth, and the tenth of the others that is least like the rest.

    `ranked` lists the members from the fittest down.
    """
    tenth = max(len(ranked) // 10, 1)
    best, others = ranked[:tenth], ranked[tenth:]
    distant = others[np.argsort(alike[others], kind="stable")]
    return np.concatenate([best, distant[: min(tenth, len(others) - 1)]])


def roulette(penalties: np.ndarray) -> np.ndarray:
    """Return each one's chance of being a parent, in inverse proportion to its penalty."""
    lowest = penalties.min()
    fitness = lowest / penalties if lowest else (penalties == 0).astype(float)
    return fitness / fitness.sum()
