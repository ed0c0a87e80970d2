"""How good a timetable is, and how far it is from the others (the paper's section 3.3)."""

import numpy as np

MOST_DOUBLINGS = 40


def lapses_by_slot(blame: np.ndarray, slots: np.ndarray, count: int) -> np.ndarray:
    """(slots, kinds) from what is blamed on each event."""
    found = np.zeros((count, blame.shape[1]))
    np.add.at(found, slots, np.maximum(blame, 0))
    return found


def penalty(scheme: str, lapses: np.ndarray, weights: np.ndarray) -> float:
    if scheme == "binary":
        return float(lapses.any(axis=1).sum())
    if scheme == "once":
        lapses = lapses > 0
    elif scheme == "doubling":
        lapses = (
            2 ** np.minimum(lapses, MOST_DOUBLINGS) - 1 + np.maximum(lapses - MOST_DOUBLINGS, 0)
        )
    return float((lapses @ weights).sum())


def weights_for(weighting: str, hard: np.ndarray, at_random: np.ndarray) -> np.ndarray:
    """`at_random` says how often each kind of lapse occurs in a random timetable."""
    if weighting == "hard-first":
        return np.where(hard, max(at_random[~hard].sum(), 1), 1.0)
    if weighting == "automatic" and at_random.any():
        return np.maximum(at_random / at_random[at_random > 0].min(), 1)
    return np.ones(len(hard))


def likeness(distance: str, assignments: list[np.ndarray]) -> np.ndarray:
    """How like the rest each assignment is: its nearest, or for coverage all of them together."""
    alike = np.zeros((len(assignments), len(assignments)))
    for a, first in enumerate(assignments):
        for b, second in enumerate(assignments[:a]):
            alike[a, b] = alike[b, a] = (_pairs if distance == "pairs" else _places)(first, second)
    return alike.sum(axis=1) if distance == "coverage" else alike.max(axis=1)


def _places(first: np.ndarray, second: np.ndarray) -> int:
    """Events with the same slot and rooms in both."""
    return int((first == second).all(axis=1).sum())


def _pairs(first: np.ndarray, second: np.ndarray) -> int:
    """Pairs of events that share a slot in both, whichever slot it is."""
    together = np.bincount(first[:, 0].astype(np.int64) * (second[:, 0].max() + 1) + second[:, 0])
    return int(together @ (together - 1)) // 2


def survivors(penalties: np.ndarray, alike: np.ndarray) -> list[int]:
    """The best tenth, and the tenth of the others that is least like the rest."""
    tenth = max(len(penalties) // 10, 1)
    best = np.argsort(penalties, kind="stable")[:tenth].tolist()
    distant = [each for each in np.argsort(alike, kind="stable").tolist() if each not in best]
    return best + distant[: min(tenth, len(penalties) - tenth - 1)]


def roulette(penalties: np.ndarray) -> np.ndarray:
    """Each one's chance, in proportion to the lowest penalty over its own."""
    fitness = penalties.min() / penalties if penalties.min() else (penalties == 0) * 1.0
    return fitness / fitness.sum()
