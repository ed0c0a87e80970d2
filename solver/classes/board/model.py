"""The arrays of a board of classes. E counts classes, S slots and R rooms.

Students with the same classes are one group. A `*_start` array cuts the next into a slice for
each class.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled.generic import Common, Core

TABLED_HOURS = 14  # a longer day's cost is worked out, since its table would not fit the cache


class Model(NamedTuple):
    common: Common
    near_start: np.ndarray
    near: np.ndarray  # the classes that may not meet at the same time
    group_start: np.ndarray
    groups: np.ndarray
    group_size: np.ndarray
    room_start: np.ndarray
    rooms: np.ndarray  # the suitable ones, smallest first
    suits: np.ndarray  # (E, R)
    closed: np.ndarray  # (S, R)
    day: np.ndarray  # (S)
    hour: np.ndarray  # (S)
    is_last: np.ndarray  # (S)
    day_cost: np.ndarray  # of runs and single classes, by a day's bitmask
    tabled: bool


class State(NamedTuple):
    core: Core
    busy: np.ndarray  # (S, E) how many of the class's neighbours are there
    rivals: np.ndarray  # (S, E) the sum of their numbers, which names one that is alone
    members: np.ndarray  # (S, E) each slot's classes ...
    filled: np.ndarray  # (S) ... and how many there are
    occupant: np.ndarray  # (S, R)
    attending: np.ndarray  # (S, groups)
    days: np.ndarray  # (7, groups) a bit for each hour in which the group has a class
    came_from: np.ndarray  # (2, R) scratch space for two searches for a room
    queue: np.ndarray
    goals: np.ndarray
