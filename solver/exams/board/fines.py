"""The fine that lets the search cut through overfull rooms, and brings it back."""

import numpy as np

from solver.exams.board.model import EXCESS
from solver.exams.board.state import CLASH_DISTANCE
from solver.tuning import P

STRICT = np.array([1, CLASH_DISTANCE * 1e9, 1e9, 1e9])
LEAST = 0.05


def adapt(fines: np.ndarray, totals: np.ndarray, temperature: float) -> None:
    """Raise the fine while seats are short and lower it otherwise, so that lapses stay brief."""
    if totals[EXCESS]:
        fines[EXCESS] = min(fines[EXCESS] * P["rise"], STRICT[EXCESS])
    else:
        fines[EXCESS] = max(min(fines[EXCESS] * P["drop"], P["ceil"] * max(temperature, 1)), LEAST)
