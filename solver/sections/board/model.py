"""The arrays of a board of sections. E counts sections, S patterns and R rooms."""

from typing import NamedTuple

import numpy as np

from solver.core.compiled.generic import Common, Core

OTHER, SEVERITY, STUDENTS, OVERLAP_PRICE, HOUR_PRICE = range(5)  # the columns of an edge
LONGEST_CHAIN = 5


class Model(NamedTuple):
    common: Common
    edge_start: np.ndarray  # (E + 1)
    edges: np.ndarray
    room_start: np.ndarray  # (E + 1)
    rooms: np.ndarray  # that each section may use
    user_start: np.ndarray  # (R + 1)
    users: np.ndarray  # the sections that may use each room
    suits: np.ndarray  # (E, R + 1) the last column is for having no room
    closed: np.ndarray  # (S, R + 1)
    overlap: np.ndarray  # (S, S)
    idle: np.ndarray  # (S, S)


class State(NamedTuple):
    """The assignment says all, so a move is undone by writing its rows back."""

    core: Core
    chain: np.ndarray  # each section of the move in hand, its pattern before, and its new room
    journal: np.ndarray  # each section whose room it changes, and the room before
