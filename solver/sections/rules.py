"""The one definition of each kind of rule between sections: its words and its plain check.

They are the 19 of the International Timetabling Competition 2019. Only the compiled terms stand
elsewhere, in `board/pairs.py` and `board/days.py`.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from solver.core.errors import ProblemError
from solver.core.words import counted
from solver.sections.records import Rule
from solver.sections.times import Block, Time

LOAD_STEP = 5  # minutes over a daily limit, for which a weighted rule costs its weight


class Position(NamedTuple):
    """When and where a section is held. `room` is "" if it has none."""

    time: Time
    room: str


# Whether two sections keep a rule, given the minutes of travel between them.
PairCheck = Callable[[Position, Position, Rule, int], bool]
# By how much the sections break a rule together.
GroupCheck = Callable[[Sequence[Time], Rule], int]


@dataclass(frozen=True, kw_only=True)
class RuleType:
    """A kind of rule. It has one of the two checks, and its weight counts for each breach."""

    name: str
    label: str  # in lists and forms
    words: str  # after "must" or "should", with its `limit` and `gap` to fill in
    competition_name: str
    holds: PairCheck | None = None
    excess: GroupCheck | None = None
    by_week: bool = False  # its excess is summed over the weeks, and its cost is their mean
    on_rooms: bool = False  # it is about their rooms, and not their times
    ordered: bool = False  # the order of its sections matters
    limit_unit: str = ""  # "minute", "day" or "break", if it takes a limit
    takes_gap: bool = False  # in minutes

    def asks(self, rule: Rule) -> str:
        """Return words such as "take at most 4 hours a day"."""
        if self.limit_unit == "minute":
            limit = duration(rule.limit)
        else:
            limit = counted(rule.limit, self.limit_unit)
        return self.words.format(limit=limit, gap=duration(rule.gap))


def duration(minutes: int) -> str:
    """Return words such as "50 minutes", "4 hours" or "2 hours 30 minutes"."""
    hours, rest = divmod(minutes, 60)
    if not hours:
        return counted(rest, "minute")
    if not rest:
        return counted(hours, "hour")
    return f"{counted(hours, 'hour')} {counted(rest, 'minute')}"


def _of_every_block(holds: Callable[[Block, Block], bool]) -> PairCheck:
    """Return the check of a rule on the time of day, whatever the days and weeks."""
    return lambda a, b, rule, travel: all(
        holds(mine, theirs) for mine, theirs in product(a.time.blocks, b.time.blocks)
    )


def _one_within_other(a: Block, b: Block) -> bool:
    return a.start <= b.start <= b.end <= a.end or b.start <= a.start <= a.end <= b.end


def _nested(a: frozenset[int], b: frozenset[int]) -> bool:
    return a <= b or b <= a


def _is_before(a: Position, b: Position, rule: Rule, travel: int) -> bool:
    """Compare the first meetings of the two."""
    mine, theirs = a.time.blocks[0], b.time.blocks[0]
    ends = (min(a.time.weeks, default=0), min(mine.days), mine.end)
    starts = (min(b.time.weeks, default=0), min(theirs.days), theirs.start)
    return ends <= starts


def _within_a_working_day(a: Position, b: Position, rule: Rule, travel: int) -> bool:
    return all(
        max(mine.end, theirs.end) - min(mine.start, theirs.start) <= rule.limit
        for mine, theirs in a.time.on_one_day(b.time)
    )


def _extra_days(times: Sequence[Time], rule: Rule) -> int:
    days = {day for time in times for day in time.days}
    return max(len(days) - rule.limit, 0)


def _of_every_day(excess: Callable[[list[Block], Rule], int]) -> GroupCheck:
    """Return the check that sums an excess over every day of every week."""

    def summed(times: Sequence[Time], rule: Rule) -> int:
        days = defaultdict(list)
        for time in times:
            for block in time.blocks:
                for week_and_day in product(time.weeks, block.days):
                    days[week_and_day].append(block)
        return sum(excess(blocks, rule) for blocks in days.values())

    return summed


def _extra_load(day: list[Block], rule: Rule) -> int:
    minutes = sum(block.end - block.start for block in day)
    return math.ceil(max(minutes - rule.limit, 0) / LOAD_STEP)


def _stretches(day: list[Block], rule: Rule) -> list[list[Block]]:
    """Divide a day's meetings at its breaks, which are the gaps longer than the rule's."""
    stretches: list[list[Block]] = []
    for block in sorted(day, key=lambda block: block.start):
        if stretches and block.start <= max(each.end for each in stretches[-1]) + rule.gap:
            stretches[-1].append(block)
        else:
            stretches.append([block])
    return stretches


def _extra_breaks(day: list[Block], rule: Rule) -> int:
    return max(len(_stretches(day, rule)) - 1 - rule.limit, 0)


def _long_stretches(day: list[Block], rule: Rule) -> int:
    """Count the stretches that are too long. One long meeting cannot be helped, and is let be."""
    return sum(
        len(stretch) > 1 and max(each.end for each in stretch) - stretch[0].start > rule.limit
        for stretch in _stretches(day, rule)
    )


_TYPES = (
    RuleType(
        name="different_days",
        label="On different days",
        words="be on different days",
        competition_name="DifferentDays",
        holds=lambda a, b, rule, travel: a.time.days.isdisjoint(b.time.days),
    ),
    RuleType(
        name="same_days",
        label="On the same days",
        words="be on the same days",
        competition_name="SameDays",
        holds=lambda a, b, rule, travel: _nested(a.time.days, b.time.days),
    ),
    RuleType(
        name="in_order",
        label="In this order, such as lecture before tutorial",
        words="first meet in this order",
        competition_name="Precedence",
        holds=_is_before,
        ordered=True,
    ),
    RuleType(
        name="not_at_once",
        label="Never at once",
        words="not meet at once",
        competition_name="NotOverlap",
        holds=lambda a, b, rule, travel: a.time.gap(b.time) >= 0,
    ),
    RuleType(
        name="same_people",
        label="Never at once, and with time to travel",
        words="not meet at once, and leave time to travel",
        competition_name="SameAttendees",
        holds=lambda a, b, rule, travel: a.time.gap(b.time) >= travel,
    ),
    RuleType(
        name="at_once",
        label="At once",
        words="meet at once",
        competition_name="Overlap",
        holds=lambda a, b, rule, travel: a.time.gap(b.time) < 0,
    ),
    RuleType(
        name="least_gap",
        label="With a gap between them",
        words="be at least {gap} apart on any day",
        competition_name="MinGap",
        holds=lambda a, b, rule, travel: a.time.gap(b.time) >= rule.gap,
        takes_gap=True,
    ),
    RuleType(
        name="same_start",
        label="Starting at the same time of day",
        words="start at the same time of day",
        competition_name="SameStart",
        holds=_of_every_block(lambda a, b: a.start == b.start),
    ),
    RuleType(
        name="same_time",
        label="At the same time of day",
        words="be at the same time of day",
        competition_name="SameTime",
        holds=_of_every_block(_one_within_other),
    ),
    RuleType(
        name="different_time",
        label="At different times of day",
        words="be at different times of day",
        competition_name="DifferentTime",
        holds=_of_every_block(lambda a, b: a.end <= b.start or b.end <= a.start),
    ),
    RuleType(
        name="same_weeks",
        label="In the same weeks",
        words="be in the same weeks",
        competition_name="SameWeeks",
        holds=lambda a, b, rule, travel: _nested(a.time.weeks, b.time.weeks),
    ),
    RuleType(
        name="different_weeks",
        label="In different weeks",
        words="be in different weeks",
        competition_name="DifferentWeeks",
        holds=lambda a, b, rule, travel: a.time.weeks.isdisjoint(b.time.weeks),
    ),
    RuleType(
        name="same_room",
        label="In the same room",
        words="be in the same room",
        competition_name="SameRoom",
        holds=lambda a, b, rule, travel: a.room == b.room,
        on_rooms=True,
    ),
    RuleType(
        name="different_room",
        label="In different rooms",
        words="be in different rooms",
        competition_name="DifferentRoom",
        holds=lambda a, b, rule, travel: a.room != b.room,
        on_rooms=True,
    ),
    RuleType(
        name="most_hours",
        label="At most so many hours a day",
        words="take at most {limit} a day",
        competition_name="MaxDayLoad",
        excess=_of_every_day(_extra_load),
        by_week=True,
        limit_unit="minute",
    ),
    RuleType(
        name="longest_day",
        label="At most so long from a day's start to its end",
        words="lie within {limit} on any day",
        competition_name="WorkDay",
        holds=_within_a_working_day,
        limit_unit="minute",
    ),
    RuleType(
        name="most_days",
        label="On at most so many days of the week",
        words="be on at most {limit} of the week",
        competition_name="MaxDays",
        excess=_extra_days,
        limit_unit="day",
    ),
    RuleType(
        name="longest_stretch",
        label="A break after so long, such as for lunch",
        words="go on for at most {limit} without a break of over {gap}",
        competition_name="MaxBlock",
        excess=_of_every_day(_long_stretches),
        by_week=True,
        limit_unit="minute",
        takes_gap=True,
    ),
    RuleType(
        name="most_breaks",
        label="At most so many breaks a day",
        words="have at most {limit} of over {gap} a day",
        competition_name="MaxBreaks",
        excess=_of_every_day(_extra_breaks),
        by_week=True,
        limit_unit="break",
        takes_gap=True,
    ),
)
RULE_TYPES = {each.name: each for each in _TYPES}


def rule_type(name: str) -> RuleType:
    if name not in RULE_TYPES:
        raise ProblemError(f"There is no rule {name}: use {', '.join(RULE_TYPES)}.")
    return RULE_TYPES[name]
