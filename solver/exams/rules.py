"""The one definition of each kind of exam rule.

A `RuleType` holds a rule's wording, the plain check that the scorer calls, and what the diagnosis
and the editor may conclude from it. Only its compiled term stands elsewhere, in `board/terms.py`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Literal

from solver.core.errors import ProblemError
from solver.core.words import counted, listed, some
from solver.exams.choosing import ExamChoice
from solver.exams.times import Calendar

MOST_DAYS = 366


@dataclass(frozen=True, slots=True)
class Rule:
    """`values` has periods, rooms or a number of days, if any. Without a weight it is hard.

    A rule that was stated in people's terms keeps them, so that it can be put into words and
    matched to other data. Only `exams` and `values` decide what it asks of a timetable.
    """

    kind: str
    exams: tuple[str, ...]
    values: tuple[str, ...] = ()
    weight: int | None = None
    choice: ExamChoice | None = None  # by which its exams were chosen
    when: str = ""  # by which its periods were chosen, such as "first week"
    when_words: str = ""  # the same after a verb, such as "in the first week"

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def days(self) -> int:
        """The number in a rule that takes a number of days, and otherwise 0."""
        return days_in(self.values) if rule_type(self.kind).takes_days else 0


def days_in(values: Sequence[str]) -> int:
    """Return the number of days that a rule's values state, or raise `ProblemError`."""
    if len(values) != 1 or not values[0].isdecimal() or not 1 <= int(values[0]) <= MOST_DAYS:
        raise ProblemError(f"A rule on days apart needs one number of days, from 1 to {MOST_DAYS}.")
    return int(values[0])


@dataclass(frozen=True, slots=True)
class Position:
    """When and where an exam is held: all that a rule's check may know about it."""

    period: int  # counted in time order
    period_code: str
    calendar: Calendar
    rooms: tuple[str, ...]
    shared_rooms: tuple[str, ...]  # those of its rooms that also hold another exam

    @property
    def day(self) -> int:
        return self.calendar.days[self.period]

    def overlaps(self, other: "Position") -> bool:
        """Return whether the two periods have any time in common."""
        return self.calendar.overlap(self.period, other.period)


@dataclass(frozen=True)
class PairCheck:
    """The check of a rule between exams. Each pair for which `holds` is false is a violation.

    `holds` also takes the rule's number of days, which is 0 for a kind that has none.
    """

    pairs: Callable[[Sequence[str]], Iterable[tuple[str, str]]]
    holds: Callable[[Position, Position, int], bool]

    def violations(self, rule: Rule, positions: Mapping[str, Position]) -> list[tuple[str, ...]]:
        """Return the two exams of each violation. An exam with no position breaks nothing."""
        placed = [(a, b) for a, b in self.pairs(rule.exams) if a in positions and b in positions]
        days = rule.days
        return [(a, b) for a, b in placed if not self.holds(positions[a], positions[b], days)]


@dataclass(frozen=True)
class ExamCheck:
    """The check of a rule that each exam obeys alone. `count` also takes the rule's values."""

    count: Callable[[Position, tuple[str, ...]], int]

    def violations(self, rule: Rule, positions: Mapping[str, Position]) -> list[tuple[str, ...]]:
        """Return the exam of each violation. An exam with no position breaks nothing."""
        return [
            (exam,)
            for exam in rule.exams
            if exam in positions
            for _ in range(self.count(positions[exam], rule.values))
        ]


@dataclass(frozen=True, kw_only=True)
class RuleType:
    """A kind of rule."""

    name: str
    label: str  # its name in lists and forms
    demand: str  # completes "A and B must ..."
    check: PairCheck | ExamCheck
    values_refer_to: Literal["periods", "rooms", ""] = ""  # the exams may use only those listed
    takes_days: bool = False  # its one value is a number of days
    about_rooms: bool = False  # its violations name the exams' rooms
    reported_as: str = ""  # for a rule whose name the scorer uses for something else
    chain: bool = False  # losing an exam from the middle breaks the rule in two

    # What follows from a hard rule of this kind.
    shares_period: bool = False  # its exams are all in one period
    shares_day: bool = False  # they are all on one day, and so are placed and moved as a group
    keeps_apart: bool = False  # no two of them share a period, or can be merged into one exam
    excludes_others: bool = False  # no other exam is in their rooms
    shares_room: bool = False  # each two of them have a room in common
    days: Literal["same", "near", "different", ""] = ""  # what it asks of their days, at the least
    ordered: bool = False  # they are held in the order listed

    @property
    def least_exams(self) -> int:
        """The fewest exams with which the rule says anything."""
        return 2 if isinstance(self.check, PairCheck) else 1

    @property
    def violation_name(self) -> str:
        """The `Violation.rule` under which the scorer reports a broken hard rule."""
        return self.reported_as or self.name


def _every_pair(exams: Sequence[str]) -> Iterable[tuple[str, str]]:
    return combinations(exams, 2)


def _in_same_rooms(a: Position, b: Position, _days: int) -> bool:
    """A larger exam may need more rooms, so long as it also has all of the other's."""
    return set(a.rooms) <= set(b.rooms) or set(b.rooms) <= set(a.rooms)


_TYPES = (
    RuleType(
        name="same_period",
        label="At the same time",
        demand="be in the same period",
        check=PairCheck(pairs=pairwise, holds=lambda a, b, _: a.period == b.period),
        shares_period=True,
        shares_day=True,
    ),
    RuleType(
        name="different_periods",
        label="At different times",
        demand="be in different periods",
        check=PairCheck(pairs=_every_pair, holds=lambda a, b, _: not a.overlaps(b)),
        keeps_apart=True,
    ),
    RuleType(
        name="before",
        label="In this order",
        demand="be held in that order",
        check=PairCheck(
            pairs=pairwise, holds=lambda a, b, _: a.period < b.period and not a.overlaps(b)
        ),
        keeps_apart=True,
        ordered=True,
    ),
    RuleType(
        name="consecutive",
        label="Straight after each other",
        demand="follow each other directly, on one day",
        check=PairCheck(
            pairs=pairwise, holds=lambda a, b, _: a.calendar.follows(a.period, b.period)
        ),
        chain=True,
        shares_day=True,
        keeps_apart=True,
        ordered=True,
    ),
    RuleType(
        name="periods",
        label="Only in these periods",
        demand="be in one of the periods {values}",
        check=ExamCheck(count=lambda exam, periods: int(exam.period_code not in periods)),
        values_refer_to="periods",
    ),
    RuleType(
        name="rooms",
        label="Only in these rooms",
        demand="use only the rooms {values}",
        check=ExamCheck(count=lambda exam, rooms: len(set(exam.rooms) - set(rooms))),
        values_refer_to="rooms",
        about_rooms=True,
    ),
    RuleType(
        name="own_room",
        label="In a room of its own",
        demand="not share a room with another exam",
        check=ExamCheck(count=lambda exam, _values: len(exam.shared_rooms)),
        excludes_others=True,
        about_rooms=True,
    ),
    RuleType(
        name="same_day",
        label="On the same day",
        demand="be on the same day",
        check=PairCheck(pairs=_every_pair, holds=lambda a, b, _: a.day == b.day),
        reported_as="same_day_rule",  # "same_day" counts students with two exams in a day
        shares_day=True,
        days="same",
    ),
    RuleType(
        name="different_days",
        label="On different days",
        demand="be on different days",
        check=PairCheck(pairs=_every_pair, holds=lambda a, b, _: a.day != b.day),
        keeps_apart=True,
        days="different",
    ),
    RuleType(
        name="min_days_apart",
        label="At least some days apart",
        demand="be at least {days} apart",
        check=PairCheck(pairs=_every_pair, holds=lambda a, b, days: abs(a.day - b.day) >= days),
        takes_days=True,
        keeps_apart=True,
        days="different",
    ),
    RuleType(
        name="max_days_apart",
        label="At most some days apart",
        demand="be at most {days} apart",
        check=PairCheck(pairs=_every_pair, holds=lambda a, b, days: abs(a.day - b.day) <= days),
        takes_days=True,
        days="near",
    ),
    RuleType(
        name="same_room",
        label="In the same room",
        demand="be in the same room",
        check=PairCheck(pairs=_every_pair, holds=_in_same_rooms),
        shares_room=True,
        about_rooms=True,
    ),
)
RULE_TYPES: dict[str, RuleType] = {each.name: each for each in _TYPES}


def rule_type(name: str) -> RuleType:
    """Return the kind of rule with this name, or raise `ProblemError` if there is none."""
    if name not in RULE_TYPES:
        raise ProblemError(
            f"A rule names the kind {name}, which does not exist. "
            f"Use one of {', '.join(RULE_TYPES)}."
        )
    return RULE_TYPES[name]


def describe(
    rule: Rule, *, brief: bool = False, opening: bool = True, exams: str = "", demand: str = ""
) -> str:
    """Return the rule as a clause, such as "A and B must be in the same period".

    A `brief` one cuts long lists short. Unless it is `opening` a sentence, it has no capital.
    `exams` and `demand` are better words than the codes, where the caller has them.
    """
    if rule.choice:
        exams = rule.choice.in_words()
        if opening:
            exams = exams[0].upper() + exams[1:]
    elif not exams:
        exams = some(rule.exams) if brief or rule.when else listed(rule.exams)
    if rule.when_words:
        demand = f"be {rule.when_words}"
    elif not demand:
        values = some(rule.values) if brief or rule.choice else ", ".join(rule.values)
        demand = rule_type(rule.kind).demand.format(values=values, days=counted(rule.days, "day"))
    verb = "must" if rule.hard else "should"
    return f"{exams} {verb} {demand}"
