"""How good a timetable is, and how far it is from the others (the paper's section 3.3)."""

import numpy as np

MOST_DOUBLINGS = 40  # after which a penalty grows by 1, so that it stays exact in a float


def violations_by_slot(blame: np.ndarray, slots: np.ndarray, count: int) -> np.ndarray:
    """(slots, kinds) the violations that are blamed on the events in each slot."""
    found = np.zeros((count, blame.shape[1]))
    np.add.at(found, slots, np.maximum(blame, 0))
    return found


def penalty(scheme: str, violations: np.ndarray, weights: np.ndarray) -> float:
    """Return one number for a timetable's violations in each slot, under this scheme."""
    if scheme == "binary":
        return float(violations.any(axis=1).sum())
    if scheme == "once":
        violations = violations > 0
    elif scheme == "doubling":
        doubled = 2 ** np.minimum(violations, MOST_DOUBLINGS) - 1
        violations = doubled + np.maximum(violations - MOST_DOUBLINGS, 0)
    return float((violations @ weights).sum())


def weights_for(weighting: str, hard: np.ndarray, random_tally: np.ndarray) -> np.ndarray:
    """(kinds) the weight of each kind of violation.

    `random_tally` says how often each kind occurs in a random timetable.
    """
    if weighting == "hard-first":
        return np.where(hard, max(random_tally[~hard].sum(), 1), 1.0)
    if weighting == "automatic" and random_tally.any():
        return np.maximum(random_tally / random_tally[random_tally > 0].min(), 1)
    return np.ones(len(hard))


def likeness(distance: str, assignments: list[np.ndarray]) -> np.ndarray:
    """Return how like each assignment is to its nearest, or for coverage to all the others."""
    compare = _shared_pairs if distance == "pairs" else _shared_places
    alike = np.zeros((len(assignments), len(assignments)))
    for a, first in enumerate(assignments):
        for b, second in enumerate(assignments[:a]):
            alike[a, b] = alike[b, a] = compare(first, second)
    return alike.sum(axis=1) if distance == "coverage" else alike.max(axis=1)


def _shared_places(first: np.ndarray, second: np.ndarray) -> int:
    """Count the events with the same slot and rooms in both."""
    return int((first == second).all(axis=1).sum())


def _shared_pairs(first: np.ndarray, second: np.ndarray) -> int:
    """Count the pairs of events that share a slot in both, whichever slot it is."""
    first_slots, second_slots = first[:, 0].astype(np.int64), second[:, 0]
    together = np.bincount(first_slots * (second_slots.max() + 1) + second_slots)
    return int(together @ (together - 1)) // 2


def survivors(penalties: np.ndarray, alike: np.ndarray) -> list[int]:
    """Return the best tenth, and the tenth of the others that is least like the rest."""
    tenth = max(len(penalties) // 10, 1)
    best = np.argsort(penalties, kind="stable")[:tenth].tolist()
    distant = [each for each in np.argsort(alike, kind="stable").tolist() if each not in best]
    return best + distant[: min(tenth, len(penalties) - tenth - 1)]


def roulette(penalties: np.ndarray) -> np.ndarray:
    """Return each one's chance of being a parent, in inverse proportion to its penalty."""
    lowest = penalties.min()
    fitness = lowest / penalties if lowest else (penalties == 0).astype(float)
    return fitness / fitness.sum()
