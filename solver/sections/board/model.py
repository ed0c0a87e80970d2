"""The arrays of a board of sections.

In array shapes, E counts events, S patterns, R rooms and W the words of a bitset of events. H
counts the patterns' different hours, which are their times in the week whatever their weeks. A set
of weeks or days is the bits of a number. A `*_start` array cuts the next array into slices. Tables
of rooms have a last row or column for no room, which NOWHERE finds.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled.generic import FIRST_OWN, Common, Core

# What each violation adds to the distance from feasible, in the order of the tally. Rules and
# preferences have weights of their own, so each has a count and a sum of points. Upheaval is what a
# repair pays, beyond the cost of each event that it moves.
DISTANCES = {
    "unroomed": 1,
    "clash": 1,
    "broken_rule": 1,
    "over_limit": 1,
    "light": 0,  # the conflicts are in the order of `SEVERITIES`
    "medium": 0,
    "heavy": 0,
    "proximity": 0,
    "student_clash": 0,
    "unmet_rule": 0,
    "rule_points": 0,
    "unwanted_time": 0,
    "time_points": 0,
    "unwanted_room": 0,
    "room_points": 0,
    "upheaval": 0,
}
(
    UNROOMED,
    CLASH,
    BROKEN_RULE,
    OVER_LIMIT,
    LIGHT,
    MEDIUM,
    HEAVY,
    PROXIMITY,
    STUDENT_CLASH,
    UNMET_RULE,
    RULE_POINTS,
    UNWANTED_TIME,
    TIME_POINTS,
    UNWANTED_ROOM,
    ROOM_POINTS,
    UPHEAVAL,
) = range(FIRST_OWN, FIRST_OWN + len(DISTANCES))

HARD = -1  # in place of a rule's weight
LONGEST_CHAIN = 32  # events in one move

DAYS, START, END, WEEKS = range(4)  # the columns of `blocks`; only `day_blocks` has the last
FIRST_DATE, LAST_DATE = range(2)  # of `dates`
# The bits of `unlike`, each of which is set where two hours break that rule.
UNLIKE = ("same_start", "same_time", "same_days", "different_time", "different_days")
IN_STEP = 0b111  # the bits of the rules that keep events together


class Times(NamedTuple):
    hours: np.ndarray  # (S) each pattern's hours
    pattern_weeks: np.ndarray  # (S)
    event_weeks: np.ndarray  # (E)
    dates: np.ndarray  # (E, 2) each event's first and last date, as ordinals
    points: np.ndarray  # (E, S) how unwanted each pattern is
    gaps: np.ndarray  # (H, H) the least minutes between them on one day, or NEVER
    spans: np.ndarray  # (H, H) the most minutes from the first start to the last end on one day
    idle_hours: np.ndarray  # (H, H) the week's hours of long waits between them
    unlike: np.ndarray  # (H, H)
    block_start: np.ndarray  # (H + 1)
    blocks: np.ndarray  # (blocks, 3) with that of the week's first meeting first
    close_start: np.ndarray  # (H + 1)
    close: np.ndarray  # the hours that overlap each, or that leave less than the longest journey
    changeover: int  # the least gap in one room
    longest_journey: int


class Rooms(NamedTuple):
    option_start: np.ndarray  # (E + 1)
    options: np.ndarray  # the rooms that each event may use: the most wanted, then the smallest
    needed: np.ndarray  # (E) whether it needs one
    suits: np.ndarray  # (E, R + 1) whether it may use the room
    points: np.ndarray  # (E, R + 1) how unwanted the room is
    closed_weeks: np.ndarray  # (H, R + 1) the weeks in which the room is closed at these hours
    travel: np.ndarray  # (R + 1, R + 1) minutes


# A tie is all that keeps two events from overlapping. Its row for WITH_TRAVEL counts if they lack
# the time to travel, and that for AT_ONCE if they overlap.
WITH_TRAVEL, AT_ONCE = range(2)
INSTRUCTORS, HARD_RULES, SOFT_RULES, POINTS = range(4)
# Any other rule between two events is an edge from each end, and so is a link.
OTHER, KIND, NUMBER, WEIGHT = range(4)  # the columns of `edges` and `room_edges`
SEVERITY, STUDENTS = 1, 2  # those of `links` that follow OTHER
# The kinds of edge. NUMBER is a bit of `unlike`, or minutes.
(
    LIKENESS,
    LEAST_GAP,
    LONGEST_DAY,
    TOGETHER,
    BEFORE,
    AFTER,
    SAME_WEEKS,
    DIFFERENT_WEEKS,
    SAME_ROOM,
    DIFFERENT_ROOM,
) = range(10)


class Pairs(NamedTuple):
    tie_of: np.ndarray  # (E, E) a row of `ties`; row 0 is for none
    ties: np.ndarray  # (different ties, 2, 4)
    edge_start: np.ndarray  # (E + 1)
    edges: np.ndarray  # (edges, 4) the rules on two events' times, hard ones first
    room_edge_start: np.ndarray  # (E + 1)
    room_edges: np.ndarray  # (edges, 4) the rules on their rooms
    link_start: np.ndarray  # (E + 1)
    links: np.ndarray  # (links, 3)


DAY_KINDS = ("most_days", "most_hours", "most_breaks", "longest_stretch")
MOST_DAYS, MOST_HOURS, MOST_BREAKS, LONGEST_STRETCH = range(len(DAY_KINDS))
DAY_KIND, LIMIT, GAP, DAY_WEIGHT, DIVISOR = range(5)  # the columns of `rules`
WEEK, REPEATS = range(2)  # of `weeks`


class DayRules(NamedTuple):
    """The G rules on the whole days of a group of events."""

    rules: np.ndarray  # (G, 5)
    member_start: np.ndarray  # (G + 1)
    members: np.ndarray
    week_start: np.ndarray  # (G + 1)
    weeks: np.ndarray  # (any, 2) one week of each sort that a rule can have, and how many there are
    rule_start: np.ndarray  # (E + 1)
    of_event: np.ndarray  # each event's rules


# A request is a student's for a course. It has a seat for each of the course's parts, which holds a
# section, or NOWHERE if the part is of another configuration.
STUDENT, COURSE, FIRST_SEAT = range(3)  # the columns of `requests`
# The columns of `parts`. The first four count from the course's first part.
PARENT_PART, BRANCH_END, CONFIGURATION_START, CONFIGURATION_END = range(4)
SECTION_START, SECTION_END = 4, 5
EVENT, PARENT, PART = range(3)  # of `sections`


class Courses(NamedTuple):
    requests: np.ndarray  # (requests, 3) by course
    request_start: np.ndarray  # (courses + 1)
    in_turn: np.ndarray  # (requests) with the students who ask for the same side by side
    movable: np.ndarray  # the requests that have a choice
    part_start: np.ndarray  # (courses + 1)
    parts: np.ndarray  # (parts, 6) each followed by its branch, which is all that hangs on it
    sections: np.ndarray  # (sections, 3) by part
    seat_start: np.ndarray  # (students + 1)
    limits: np.ndarray  # (E)


class Repair(NamedTuple):
    """What it costs to leave the timetable that a search is to stay near."""

    new_time: np.ndarray  # (E) for the students of an event that moves
    new_room: int
    seats: np.ndarray  # (seats) the section that each had, or NOWHERE
    new_group: np.ndarray  # (students) for each course in which the student changes group


class Model(NamedTuple):
    common: Common
    times: Times
    rooms: Rooms
    pairs: Pairs
    day_rules: DayRules
    courses: Courses
    repair: Repair


class Sectioning(NamedTuple):
    """Which students are in which sections. Moving an event changes none of it."""

    seats: np.ndarray  # (seats)
    best_seats: np.ndarray  # (seats) which go with the core's best assignment
    is_kept: np.ndarray  # (1) whether the two are known to be equal
    headcounts: np.ndarray  # (E)
    shared: np.ndarray  # (E, E) students in common
    tied: np.ndarray  # (E, W) the events with which each has a tie, or students in common
    old_seats: np.ndarray  # (2, most parts) to take a move back


OFFENCES, NEARBY, CHAIN_LENGTH, WORK = range(4)  # the entries of `counts`
LINK_EVENT, OLD_SLOT, OLD_ROOM, NEW_SLOT, NEW_ROOM = range(5)  # the columns of `chain`


class Scratch(NamedTuple):
    """What one step of a move leaves for the next."""

    counts: np.ndarray  # (4)
    offenders: np.ndarray  # the events that the last price was paid for ...
    offences: np.ndarray  # ... and how much for each, or infinity for a hard rule
    nearby: np.ndarray  # (any, 2) events that some rooms would be too far from, and the gaps
    chain: np.ndarray  # (LONGEST_CHAIN, 5)
    day_blocks: np.ndarray  # (any, 4) a day rule's blocks, in order of their start


class State(NamedTuple):
    core: Core
    hours: np.ndarray  # (E) of each placed event
    weeks: np.ndarray  # (E) in which each meets; none, if it is lifted
    close_to: np.ndarray  # (H, W) the events whose hours are close to these, as the tally has them
    moving: np.ndarray  # (1, W) the events of the move in hand, which may be anywhere
    in_room: np.ndarray  # (R + 1, W)
    excess: np.ndarray  # (G) by how much each day rule is broken
    faults: np.ndarray  # (E) the hard rules that each breaks, but for day rules and limits
    urgency: np.ndarray  # (E + G) what multiplies the fine of each event and day rule
    sectioning: Sectioning
    scratch: Scratch
