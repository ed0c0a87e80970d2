"""The arrays of a board of classes.

In array shapes, E counts classes, S slots, R rooms and G groups, a group being the students who
have the same classes. A `*_start` array (E + 1) cuts the next array into a slice for each class.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled.generic import Common, Core

TABLED_HOURS = 14  # a longer day's cost is worked out, since its table would not fit the cache
FIRST_PATH, SECOND_PATH = range(2)  # the rows of `came_from`: a swap needs a room for two classes


class Model(NamedTuple):
    common: Common
    neighbour_start: np.ndarray
    neighbours: np.ndarray  # the classes that may not meet at the same time as it
    group_start: np.ndarray
    groups: np.ndarray  # the groups that attend it
    group_size: np.ndarray  # (G)
    room_start: np.ndarray
    rooms: np.ndarray  # the rooms that suit it, smallest first
    suits: np.ndarray  # (E, R) whether the room suits the class
    closed: np.ndarray  # (S, R) whether the room is closed then
    day: np.ndarray  # (S) each slot's weekday
    hour: np.ndarray  # (S) its position in that day
    is_last: np.ndarray  # (S) whether it ends that day
    day_cost: np.ndarray  # the cost of runs and single classes, by the bitmask of a day's hours
    has_day_cost: bool  # whether days are short enough for that table


class State(NamedTuple):
    core: Core
    neighbour_count: np.ndarray  # (S, E) how many of the class's neighbours are in the slot
    neighbour_sum: np.ndarray  # (S, E) the sum of their numbers, which names one that is alone
    members: np.ndarray  # (S, E) the classes in each slot
    member_count: np.ndarray  # (S) how many of them there are
    occupant: np.ndarray  # (S, R) the class in each room, or NOWHERE
    attending: np.ndarray  # (S, G) how many classes the group has in the slot
    busy_hours: np.ndarray  # (7, G) a bit for each hour of the day in which the group has a class
    came_from: np.ndarray  # (2, R) scratch: the class that would move into each room on a path
    queue: np.ndarray  # scratch: the classes that a search for a room has reached
    goals: np.ndarray  # (S + 1) scratch: the slots that a class is about to try
