"""Sending a period's exams back to their old rooms all at once, in a search that changes little.

While the search is hot it shuffles the rooms. In a full period, moves of one exam cannot undo that.
Assignments are (E, columns), and `home` is the one that the search started from.
"""

import numpy as np

from solver.exams.anchoring import MOVE_ROOM
from solver.exams.board.assignments import rooms_and_students
from solver.exams.board.model import NOWHERE, Rooms
from solver.exams.board.state import PERIOD, ROOM

WARMEST = MOVE_ROOM / 4  # above this temperature the rooms would only be shuffled again
TRIALS = 60  # each time, shared among the shuffled periods


def shuffled_periods(assignment: np.ndarray, home: np.ndarray) -> np.ndarray:
    """Return the periods in which several exams have stayed, but have changed rooms."""
    stayed = assignment[:, PERIOD] == home[:, PERIOD]
    (rooms, _), (old_rooms, _) = rooms_and_students(assignment), rooms_and_students(home)
    reseated = (np.sort(rooms) != np.sort(old_rooms)).any(axis=1)
    periods, counts = np.unique(assignment[stayed & reseated, PERIOD], return_counts=True)
    return periods[counts > 1]


def sent_home(
    assignment: np.ndarray,
    home: np.ndarray,
    period: int,
    model_rooms: Rooms,
    rng: np.random.Generator,
) -> np.ndarray:
    """Return the assignment with the period's exams in their old rooms, as far as those hold them.

    Those that stayed are served first, in a random order. The rest are left for the board to seat.
    """
    trial = assignment.copy()
    seats = model_rooms.seats.astype(np.int64)
    free = seats.copy()
    exams = rng.permutation(np.flatnonzero(assignment[:, PERIOD] == period))
    # One exam in three trials gives up its rooms, which may be just what another needs.
    displaced = exams[0] if rng.random() < 1 / 3 else NOWHERE
    for exam in sorted(exams.tolist(), key=lambda exam: home[exam, PERIOD] != period):
        rooms, wanted = rooms_and_students(home[exam])
        rooms, wanted = rooms[rooms != NOWHERE], wanted[rooms != NOWHERE]
        if model_rooms.spaced[exam]:
            wanted = np.ceil(wanted * seats[rooms] / model_rooms.spaced_seats[rooms]).astype(int)
        if model_rooms.sharing[exam, 1]:
            wanted = np.maximum(wanted, seats[rooms])
        if exam != displaced and (wanted <= free[rooms]).all():
            free[rooms] -= wanted
            trial[exam, ROOM:] = home[exam, ROOM:]
        else:
            trial[exam, ROOM:] = NOWHERE
    return trial
