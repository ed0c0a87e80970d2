"""An exam problem as flat arrays, which every thread shares and none changes.

In shapes, E counts exams, P periods and R rooms. Rooms are sorted by size, and a seat limit per
period is one room. A `start` array cuts the arrays after it into one slice for each exam or
profile. A bitset is a row of 64-bit words, with one bit for each exam.
"""

from typing import NamedTuple

import numpy as np

# What a board adds up: the soft cost, the people with two exams at once, the violations of any
# other hard rule, and the seats that are lacking.
COST, CLASHES, BREACHES, EXCESS = range(4)
# The columns of a link. IN_STEP is 1 where a hard rule makes the two exams move as a block.
OTHER, KIND, WEIGHT, IN_STEP = range(4)
HARD = -1  # in place of a link's weight
NOWHERE = -1  # in place of a period or a room


class Pairs(NamedTuple):
    """How exams bear on each other. An edge joins two that share people, and a link is a rule."""

    price: np.ndarray  # (P, padded P) of one student's exams in these periods; 0 on the diagonal
    start: np.ndarray  # (E + 1)
    other: np.ndarray  # (edges) the exams that share people with this one, in ascending order
    students: np.ndarray  # (edges)
    people: np.ndarray  # (edges) students and staff
    ties: np.ndarray  # (E, padded words) bitset of the exams that a Kempe chain must take along
    link_start: np.ndarray  # (E + 1)
    links: np.ndarray  # (links, 4) OTHER, KIND, WEIGHT, IN_STEP
    begins: np.ndarray  # (P) minutes after the midnight before the first
    side_needs: np.ndarray  # (E, kinds of side room, 2) places, and for how many minutes
    side_places: np.ndarray  # (kinds, P); there are no kinds if nobody needs one


class Times(NamedTuple):
    """What each exam adds to the totals in each period, wherever the other exams are."""

    cost: np.ndarray  # (E, P)
    breaches: np.ndarray  # (E, P)
    allowed: np.ndarray  # (E, P) its pinned period, or else those with its fewest breaches


class Rooms(NamedTuple):
    """The rooms, and what each exam adds to the totals in each of them."""

    seats: np.ndarray  # (R)
    closed: np.ndarray  # (P, R)
    needs: np.ndarray  # (E) the exam's row in the next two; exams with equal needs share one
    cost: np.ndarray  # (rows, R)
    breaches: np.ndarray  # (rows, R)
    smallest: np.ndarray  # (E) the first room worth trying
    length: np.ndarray  # (E) a number for each distinct length
    sharing: np.ndarray  # (E, 2) the cost and the breaches of sharing a room with another exam
    split_cost: np.ndarray  # (E, most rooms) of taking a first room, a second, and so on
    mixed_cost: int  # for each length in a room beyond the first
    most_per_exam: int


class Profiles(NamedTuple):
    """Students with the same exams are one profile. Only those who can be overloaded are kept."""

    start: np.ndarray  # (profiles + 1)
    exams: np.ndarray  # each profile's exams
    price: np.ndarray  # (profiles) of one overload
    exam_start: np.ndarray  # (E + 1)
    of_exam: np.ndarray  # each exam's profiles
    begins: np.ndarray  # (P) minutes after the first period's start
    minutes: np.ndarray  # (E)
    overload_exams: int  # this many exams ...
    overload_minutes: int  # ... within this time are an overload


class Model(NamedTuple):
    """All that the kernels know about a problem."""

    size: np.ndarray  # (E)
    by_size: np.ndarray  # (E) exams from smallest to largest
    rank: np.ndarray  # (E) the inverse of `by_size`
    pairs: Pairs
    times: Times
    rooms: Rooms
    profiles: Profiles
