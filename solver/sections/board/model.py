"""The arrays of a board of sections.

In array shapes, E counts sections, S patterns and R rooms. A `*_start` array cuts the next array
into slices. Each linked pair of sections is two edges, one from each end.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled.generic import Common, Core

LONGEST_CHAIN = 5  # sections in one move

EDGE_COLUMNS = 6
OTHER, SEVERITY, STUDENTS, OVERLAP_PRICE, HOUR_PRICE, SAME_INSTRUCTOR = range(EDGE_COLUMNS)
SECTION, ORIGIN, GOAL = range(3)  # the columns of `chain`
OLD_ROOM = 1  # the column of `undo_log` that follows SECTION


class Model(NamedTuple):
    common: Common
    edge_start: np.ndarray  # (E + 1)
    edges: np.ndarray  # (edges, EDGE_COLUMNS) each section's links to others
    room_start: np.ndarray  # (E + 1)
    rooms: np.ndarray  # the rooms that each section may use
    user_start: np.ndarray  # (R + 1)
    users: np.ndarray  # the sections that may use each room
    suits: np.ndarray  # (E, R + 1) whether it may use the room; the last column is for no room
    closed: np.ndarray  # (S, R + 1) whether the room is closed at any of the pattern's times
    overlap: np.ndarray  # (S, S) whether two patterns overlap
    coincide: np.ndarray  # (S, S) whether they overlap by more than touching
    idle_hours: np.ndarray  # (S, S) the week's hours of long waits between them


class State(NamedTuple):
    """All else follows from the assignment, so a move is undone by writing its rows back."""

    core: Core
    chain: np.ndarray  # (LONGEST_CHAIN, 3) each section of the move, and its old and new pattern
    undo_log: np.ndarray  # (any, 2) each section whose room the move changes, and its old room
