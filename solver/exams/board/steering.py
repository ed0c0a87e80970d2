"""What the board adjusts between batches: the fine on missing seats, and which exams it tries."""

import numpy as np

from solver.exams.board.model import EXCESS
from solver.exams.board.state import CLASH_DISTANCE, MOVED, TRIED, State

STRICT_FINES = np.array([1, CLASH_DISTANCE * 1e9, 1e9, 1e9])
LEAST_FINE = 0.05
MOST_FINE = 1000  # times the temperature, once the seats have been found
FINE_STEP = 1.02
TRIES_PER_EXAM = 100  # between two changes of focus


def adapt_fine(state: State, temperature: float) -> None:
    """Let the search cut through overfull rooms, but keep such lapses brief.

    Clashes and broken rules are never let in, since the search can seldom get rid of them again.
    """
    fine = state.fines[EXCESS]
    if state.totals[EXCESS]:
        state.fines[EXCESS] = min(fine * FINE_STEP, STRICT_FINES[EXCESS])
    else:
        state.fines[EXCESS] = max(
            min(fine / FINE_STEP, MOST_FINE * max(temperature, 1)), LEAST_FINE
        )


def refocus(state: State) -> None:
    """Try exams that move at will less often: their moves take time and decide little."""
    history, picks = state.history, state.picks
    ease = (history[:, MOVED] + 0.5) / (history[:, TRIED] + 1)
    weight = 1 / (1 + 10 * ease)
    edges = np.cumsum(weight + 0.1 * weight.mean())
    picks[:] = np.searchsorted(edges, (np.arange(len(picks)) + 0.5) * edges[-1] / len(picks))
    history //= 2
