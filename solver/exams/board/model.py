"""An exam problem as flat arrays, which every thread shares and none changes.

In shapes, E counts exams, P periods and R rooms. Rooms are sorted by size, and a seat limit per
period is one room. A `start` array cuts the arrays after it into one slice for each exam or
profile. A bitset is a row of 64-bit words, with one bit for each exam.
"""

from typing import NamedTuple

import numpy as np

# What a board adds up: the soft cost, the people with two exams at once, the violations of any
# other hard rule, the seats that are lacking, and the clashes that a weight excuses.
COST, CLASHES, BREACHES, EXCESS, EXCUSED = range(5)
# The columns of a link. IN_STEP is 1 where a hard rule makes the two exams move as a block, and
# AMOUNT is the days or the minutes of a kind that has some. Fewer minutes than FROM break nothing.
OTHER, KIND, WEIGHT, IN_STEP, AMOUNT, FROM = range(6)
# How one period lies after another. If it lies before, the number is negative.
OVERLAPS, FOLLOWS, COMES_LATER = range(3)
HARD = -1  # in place of a link's weight
PROHIBITIVE = 1e25  # more than any move may cost, in a table of float32
NOWHERE = -1  # in place of a period or a room


class Pairs(NamedTuple):
    """How exams bear on each other. An edge joins two that share people, and a link is a rule."""

    price: np.ndarray  # (P, padded P) of one student's exams in these periods; 0 on the diagonal
    rates: np.ndarray  # (P + 1, padded P) the same in float32, and a last row of PROHIBITIVE
    start: np.ndarray  # (E + 1)
    other: np.ndarray  # (edges) the exams that share people with this one, in ascending order
    students: np.ndarray  # (edges)
    people: np.ndarray  # (edges) the students and staff who may not have a clash ...
    excused: np.ndarray  # (edges) ... and those whose clashes have a weight
    any_excused: bool
    ties: np.ndarray  # (E, padded words) bitset of the exams that a Kempe chain must take along
    link_start: np.ndarray  # (E + 1)
    links: np.ndarray  # (links, 6) OTHER, KIND, WEIGHT, IN_STEP, AMOUNT, FROM
    begins: np.ndarray  # (P) minutes after the midnight before the first
    order: np.ndarray  # (P, P) OVERLAPS, FOLLOWS or COMES_LATER, for the second after the first
    side_needs: np.ndarray  # (E, kinds of side room, 2) places, and for how many minutes
    side_places: np.ndarray  # (kinds, P); there are no kinds if nobody needs one


class Times(NamedTuple):
    """What each exam adds to the totals in each period, wherever the other exams are."""

    cost: np.ndarray  # (E, P)
    breaches: np.ndarray  # (E, P)
    allowed: np.ndarray  # (E, P) its pinned period, or else those with its fewest breaches
    toll: np.ndarray  # (E, padded P) the cost in float32, or PROHIBITIVE where it is not allowed


class Clock(NamedTuple):
    """What is needed to go by real starts and ends, where periods overlap or breaks are short."""

    in_use: bool  # some two periods are close
    close: np.ndarray  # (P, P) exams in two different periods may clash, or leave no break
    lengths: np.ndarray  # (P)
    minutes: np.ndarray  # (E)
    least_break: int


class Staff(NamedTuple):
    """The wishes about two exams of one member of staff."""

    in_use: bool
    price: np.ndarray  # (P, P) as `Pairs.price`
    shared: np.ndarray  # (edges) how many attend both exams
    start: np.ndarray  # (E + 1)
    other: np.ndarray  # the exams that share staff with this one ...
    people: np.ndarray  # ... and how many


class Days(NamedTuple):
    """The limit on exams in a day. People with the same exams are one profile."""

    in_use: bool
    limit: int
    day: np.ndarray  # (P) counting only the days that have periods
    start: np.ndarray  # (profiles + 1)
    exams: np.ndarray  # each profile's exams
    price: np.ndarray  # (profiles) of each exam beyond the limit
    exam_start: np.ndarray  # (E + 1)
    of_exam: np.ndarray  # each exam's profiles


class Rooms(NamedTuple):
    """The rooms, and what each exam adds to the totals in each of them."""

    seats: np.ndarray  # (R)
    spaced_seats: np.ndarray  # (R)
    spaced: np.ndarray  # (E) whether it leaves gaps between students
    any_spaced: bool
    closed: np.ndarray  # (P, R)
    needs: np.ndarray  # (E) the exam's row in the next two; exams with equal needs share one
    cost: np.ndarray  # (rows, R)
    breaches: np.ndarray  # (rows, R)
    least_cost: np.ndarray  # (rows) of any room
    smallest: np.ndarray  # (E) the first room worth trying
    first_fitting: np.ndarray  # (E) no room before this one holds the whole exam
    length: np.ndarray  # (E) a number for each distinct length
    sharing: np.ndarray  # (E, 2) the cost and the breaches of sharing a room with another exam
    split_cost: np.ndarray  # (E, most rooms) of taking a first room, a second, and so on
    mixed_cost: int  # for each length in a room beyond the first
    opened_cost: int  # for each room in use in a period
    most: np.ndarray  # (E) how many rooms it may use; 0 if it needs none
    most_per_exam: int  # the largest of those


class Splits(NamedTuple):
    """The wishes about how an exam is split."""

    in_use: bool
    building: np.ndarray  # (R) a number for each
    building_cost: int  # for each building beyond the first
    small_cost: int  # for each part with fewer students than ...
    least_students: int


class Holds(NamedTuple):
    """How exams hold their rooms into later periods, by overlap, turnaround or extra time."""

    in_use: bool
    turnaround: int
    reach: np.ndarray  # (E) the most minutes after its start for which it bears on a room
    extra_start: np.ndarray  # (E + 1)
    extra_minutes: np.ndarray  # how long each of its students with extra time stays
    closed: np.ndarray  # (lengths, P, R) open in the period, but not for an exam of this length


class Travel(NamedTuple):
    """The ways between rooms. S counts sites: rooms in the same place share one."""

    in_use: bool
    is_hard: bool  # there must be time to travel
    site: np.ndarray  # (R)
    minutes: np.ndarray  # (S, S) rounded up
    far: np.ndarray  # (S, S)
    matters: np.ndarray  # (P, P + 1) for exams in these periods; the first column is for NOWHERE
    in_a_row: np.ndarray  # (P, P)
    price: np.ndarray  # (edges) of being back to back and far apart
    stays: np.ndarray  # (edges, 2) how long extra time keeps a student of both, in each exam


class SameRooms(NamedTuple):
    """The pairs of exams that are to be in the same rooms."""

    start: np.ndarray  # (E + 1)
    other: np.ndarray  # (pairs)
    weight: np.ndarray  # (pairs) or HARD


class Profiles(NamedTuple):
    """People with the same exams are one profile. Only those who can cost something are kept."""

    start: np.ndarray  # (profiles + 1)
    exams: np.ndarray  # each profile's exams
    price: np.ndarray  # (profiles) of one overload
    clash_price: np.ndarray  # (profiles) of one exam that must be sat at another time
    exam_start: np.ndarray  # (E + 1)
    of_exam: np.ndarray  # each exam's profiles
    has_overloads: bool  # otherwise only clashes have a price
    overload_exams: int  # this many exams ...
    overload_minutes: int  # ... within this time are an overload
    near: np.ndarray  # (P + 1, P + 1) two periods may be in one overload; NOWHERE comes first


class Model(NamedTuple):
    """All that the kernels know about a problem."""

    size: np.ndarray  # (E)
    by_size: np.ndarray  # (E) exams from smallest to largest
    rank: np.ndarray  # (E) the inverse of `by_size`
    pairs: Pairs
    times: Times
    clock: Clock
    staff: Staff
    days: Days
    rooms: Rooms
    splits: Splits
    holds: Holds
    travel: Travel
    same_rooms: SameRooms
    links_rooms: bool  # an exam's rooms bear on those of others, by travel or by a rule
    profiles: Profiles
