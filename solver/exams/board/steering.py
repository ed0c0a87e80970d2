"""What the board adjusts between batches: the fines, and which moves and exams it tries."""

import numpy as np

from solver.exams.board.model import BREACHES, CLASHES, EXCESS, EXCUSED, Model
from solver.exams.board.state import (
    BLOCK,
    CLASH_DISTANCE,
    DAY_CHAIN,
    KICK,
    MOVED,
    ROOM_MOVE,
    STEP,
    SWAP,
    TRADE,
    TRIED,
    State,
)

STRICT_FINES = np.array([1, CLASH_DISTANCE * 1e9, 1e9, 1e9, 1e7])
LEAST_FINE = 0.05
MOST_FINE = 1000  # times the temperature, once the seats have been found
FINE_STEP = 1.02
TRIES_TO_TELL = 4  # for each exam, before the fine falls by a whole step
PATIENCE_PER_EXAM = 500  # tries that remove no weighted clash, before such clashes are traded
TRIES_PER_EXAM = 100  # between two changes of focus
FOCUS = 30  # how many times more often an exam that never moves is tried than one that always does
EVEN_TRIES = 0.07  # every exam's part of the mean weight


def set_shares(model: Model, state: State) -> None:
    """Set the share of each kind of move, by what the plan has and the timetable lacks."""
    shares, rooms = state.shares, len(model.rooms.seats)
    # Jumps are the best at mending, and the only moves that make or remove a clash.
    totals = state.totals
    must_mend = totals[CLASHES] > 0 or totals[EXCUSED] > 0 or totals[BREACHES] > 0
    shares[BLOCK] = 0.2 if must_mend else 0.01
    shares[KICK] = 0.05 if must_mend else 0.01
    shares[DAY_CHAIN] = 0.15  # an exam that no rule holds to a day gets a plain chain instead
    shares[ROOM_MOVE] = 0.03 if rooms > 1 else 0
    shares[TRADE] = 0.08 if rooms > 0 else 0
    shares[SWAP] = 0.01
    shares[STEP] = 0.3 if must_mend else 0.55


def adapt_fine(state: State, temperature: float, tries: int) -> None:
    """Let the search cut through overfull rooms, but keep such violations brief.

    Clashes and broken rules are never let in, since the search can seldom get rid of them again.
    """
    fine = state.fines[EXCESS]
    if state.totals[EXCESS]:
        state.fines[EXCESS] = min(fine * FINE_STEP, STRICT_FINES[EXCESS])
    else:
        ceiling = MOST_FINE * max(temperature, 1)
        # On a large board it takes many batches to learn that a fine is too low.
        fall = FINE_STEP ** min(tries / len(state.assignment) / TRIES_TO_TELL, 1)
        state.fines[EXCESS] = max(min(fine / fall, ceiling), LEAST_FINE)


class ClashPatience:
    """Decides whether weighted clashes are shunned, or traded at their weight.

    They are traded only once the search has long failed to make them fewer, and a search that has
    none never lets one in.
    """

    def __init__(self) -> None:
        self.fewest = np.inf
        self.tries_in_vain = 0

    def set_fine(self, state: State, tries: int) -> None:
        """Set the fine for a batch of this many tries."""
        clashes = state.totals[EXCUSED]
        is_trading = self.tries_in_vain > PATIENCE_PER_EXAM * len(state.assignment)
        if clashes == 0 or (clashes < self.fewest and not is_trading):
            self.fewest, self.tries_in_vain, is_trading = clashes, 0, False
        self.tries_in_vain += tries
        state.fines[EXCUSED] = 0 if is_trading else STRICT_FINES[EXCUSED]


def refocus(state: State) -> None:
    """Try exams that move at will less often: their moves take time and decide little."""
    history, picks = state.history, state.picks
    ease = (history[:, MOVED] + 0.5) / (history[:, TRIED] + 1)
    weight = 1 / (1 + FOCUS * ease)
    edges = np.cumsum(weight + EVEN_TRIES * weight.mean())
    # Evenly spaced points along the weights give each exam its share of the picks.
    points = (np.arange(len(picks)) + 0.5) * edges[-1] / len(picks)
    picks[:] = np.searchsorted(edges, points)
    history //= 2  # so that older tries count for less
