"""An exam problem as flat arrays, which every thread shares and none changes.

E counts exams, P periods and R rooms. Rooms are sorted by size, and a seat limit per period is one
room. A `*_start` array cuts the arrays after it into one slice for each exam or profile.
"""

from typing import NamedTuple

import numpy as np

# What a board adds up: the soft cost, and three ways of being infeasible.
COST, CLASHES, BREACHES, EXCESS = range(4)
# A rule between two exams, as seen from one of them.
SAME, DIFFERENT, EARLIER, LATER, JUST_BEFORE, JUST_AFTER = range(6)
# ... or these, plus the minutes for which one of the two may keep a student of both.
OVERRUNS, IS_OVERRUN = 100_000, 200_000
HARD = -1  # in place of a link's weight
NOWHERE = -1


class Pairs(NamedTuple):
    price: np.ndarray  # (P, padded P) of one student's exams in these periods; 0 on the diagonal
    start: np.ndarray  # (E + 1)
    other: np.ndarray  # the exams that share people with this one
    students: np.ndarray
    people: np.ndarray  # students and staff
    ties: np.ndarray  # (E, padded words) bitset of the exams that a Kempe chain must take along
    link_start: np.ndarray  # (E + 1)
    links: np.ndarray  # (links, 3) other exam, kind, weight
    begins: np.ndarray  # (P) minutes after the midnight before the first
    side_needs: np.ndarray  # (E, kinds of side room, 2) places, and for how many minutes
    side_places: np.ndarray  # (kinds, P); there are no kinds if nobody needs one


class Times(NamedTuple):
    cost: np.ndarray  # (E, P)
    breaches: np.ndarray  # (E, P)
    allowed: np.ndarray  # (E, P) its pinned period, or else those with its fewest breaches


class Rooms(NamedTuple):
    seats: np.ndarray  # (R)
    closed: np.ndarray  # (P, R)
    needs: np.ndarray  # (E) the exam's row in the next two; exams with equal needs share one
    cost: np.ndarray  # (rows, R)
    breaches: np.ndarray  # (rows, R)
    smallest: np.ndarray  # (E) the first room worth trying
    length: np.ndarray  # (E) a number for each distinct length
    alone: np.ndarray  # (E, 2) the cost and breaches of sharing a room
    mixed: int
    split: int
    most: int


class Profiles(NamedTuple):
    """Students with the same exams are one profile. Only those who can be overloaded are kept."""

    start: np.ndarray  # (profiles + 1)
    exams: np.ndarray
    price: np.ndarray  # (profiles) of one overload
    of_start: np.ndarray  # (E + 1)
    of_exam: np.ndarray
    begins: np.ndarray  # (P) minutes after the first period's start
    minutes: np.ndarray  # (E)
    run: int  # exams ...
    window: int  # ... within these minutes are an overload


class Model(NamedTuple):
    size: np.ndarray  # (E)
    by_size: np.ndarray  # (E) exams from smallest to largest
    rank: np.ndarray  # (E) the inverse of `by_size`
    pairs: Pairs
    times: Times
    rooms: Rooms
    profiles: Profiles
