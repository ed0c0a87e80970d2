"""The records that a problem of course sections is made of.

Conflicts and waits follow Myers, Rickman, Yellen and Zere. Courses, students, preferences and rules
follow the International Timetabling Competition 2019 (Müller, Rudová and Müllerová).
"""

from dataclasses import dataclass
from datetime import date, time

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT, check_weights
from solver.core.soft_rules import SoftRule
from solver.sections.times import DAY_MINUTES, Hours, check_weeks

# Each severity is a soft rule, with a weight of the same name. The mildest comes first.
SEVERITIES = ("light", "medium", "heavy")
LIGHT, MEDIUM, HEAVY = SEVERITIES
PROXIMITY = SoftRule("proximity", label="student-hours of long waits", noun="waiting hour")
CONFLICTS = tuple(
    SoftRule(severity, label=f"{severity} conflicts", noun=f"{severity} conflict")
    for severity in reversed(SEVERITIES)
)
STUDENT_CLASH = SoftRule("student_clash", label="clashes for students", noun="student clash")
UNMET_RULE = SoftRule("unmet_rule", label="breaches of weighted rules", noun="rule breach")
UNWANTED_TIME = SoftRule("unwanted_time", label="less wanted times", noun="less wanted time")
UNWANTED_ROOM = SoftRule("unwanted_room", label="less wanted rooms", noun="less wanted room")
SOFT_RULES = (STUDENT_CLASH, UNMET_RULE, UNWANTED_TIME, UNWANTED_ROOM, *CONFLICTS, PROXIMITY)

EACH = "each"  # in place of a course, an instructor or a cohort: every one of them, in turn


def _check_severity(severity: str) -> None:
    if severity not in SEVERITIES:
        raise ProblemError(f"There is no severity {severity}: use {', '.join(SEVERITIES)}.")


def _check_weight(owner: str, weight: int | None) -> None:
    if weight is not None and not 0 <= weight <= MOST_WEIGHT:
        raise ProblemError(f"{owner} weighs {weight}: use 0 to {MOST_WEIGHT:,}.")


@dataclass(frozen=True, slots=True)
class Section:
    """One group of one part of a course, which gets a pattern and perhaps a room."""

    code: str
    patterns: tuple[str, ...] = ()  # any one of these; with none, the grid gives them
    rooms: tuple[str, ...] = ()  # any one of these; with none, `seats` and `features` give them
    instructors: tuple[str, ...] = ()
    title: str = ""
    course: str = ""

    # A student takes one configuration of a course, one section of each of its parts, and the
    # parent of every section taken.
    configuration: str = ""
    part: str = ""
    parent: str = ""
    limit: int | None = None  # on its students

    # What the grid is to give it: meetings of this length, on one day or on one of these sets.
    minutes: int = 0
    day_sets: tuple[tuple[int, ...], ...] = ()
    fortnightly: bool = False  # in odd or in even weeks, as suits

    # What its room must have, if it lists none. With none of the three, it needs no room.
    seats: int = 0
    features: tuple[str, ...] = ()

    # It meets only in these of its pattern's weeks, and between these dates.
    weeks: tuple[int, ...] = ()
    first: date | None = None
    last: date | None = None

    merged_into: str = ""  # the section with which it is taught, whose time and room it has
    department: str = ""  # which answers for it. The search does not read it.

    def __post_init__(self) -> None:
        check_weeks(self.code, self.weeks)
        if self.first and self.last and self.last < self.first:
            raise ProblemError(f"{self.code} ends on {self.last}, before it starts.")

    @property
    def size(self) -> int:
        return self.seats


@dataclass(frozen=True, slots=True, kw_only=True)
class GridRow:
    """On these days, sections may start every `step` minutes from `start`, and be over by `end`."""

    days: tuple[int, ...]
    start: time
    end: time
    step: int = 60

    def __post_init__(self) -> None:
        if not 5 <= self.step <= DAY_MINUTES:
            raise ProblemError(f"The grid has a step of {self.step} minutes: use 5 or more.")


@dataclass(frozen=True, slots=True)
class Pair:
    """Two sections that should not overlap, and how many students may take both."""

    a: str
    b: str
    severity: str
    students: int

    def __post_init__(self) -> None:
        _check_severity(self.severity)


@dataclass(frozen=True, slots=True)
class Cohort:
    """Students who are not known by name, and who all take these courses."""

    code: str
    size: int
    courses: tuple[str, ...]

    @property
    def members(self) -> list[str]:
        """The names that stand for its students in a timetable."""
        return [f"{self.code} #{number}" for number in range(1, self.size + 1)]


@dataclass(frozen=True, slots=True, kw_only=True)
class Closure(Hours):
    """A room is closed at these hours."""

    room: str

    def __post_init__(self) -> None:
        self.check(f"A closure of {self.room}")


@dataclass(frozen=True, slots=True)
class Travel:
    """The time between two places, either way. A place is a room, or a building."""

    a: str
    b: str
    minutes: int

    def __post_init__(self) -> None:
        if not 0 <= self.minutes <= DAY_MINUTES:
            raise ProblemError(f"From {self.a} to {self.b} takes {self.minutes} minutes.")


@dataclass(frozen=True, slots=True, kw_only=True)
class Rule:
    """A rule between sections, of one of the kinds in `rules.py`. Without a weight it is hard.

    It is about the sections that fit all of `sections`, `course`, `parts`, `instructor` and
    `cohort` that are given. `limit` and `gap` are the numbers that its kind takes.
    """

    kind: str
    sections: tuple[str, ...] = ()
    course: str = ""
    parts: tuple[str, ...] = ()
    instructor: str = ""
    cohort: str = ""
    limit: int = 0
    gap: int = 0
    weight: int | None = None

    def __post_init__(self) -> None:
        _check_weight("A rule", self.weight)
        if not 0 <= min(self.limit, self.gap) <= max(self.limit, self.gap) <= DAY_MINUTES:
            raise ProblemError(f"A rule's numbers must be from 0 to {DAY_MINUTES:,}.")

    @property
    def hard(self) -> bool:
        return self.weight is None


@dataclass(frozen=True, slots=True, kw_only=True)
class Preference(Hours):
    """Times or rooms that some sections are to avoid or, if `wanted`, to keep to.

    Its sections are chosen as a rule's are, and are all of them if nothing is given. Its times are
    its `patterns` and its hours. Without a weight it is hard, as an instructor's absence is.
    """

    sections: tuple[str, ...] = ()
    course: str = ""
    parts: tuple[str, ...] = ()
    instructor: str = ""
    cohort: str = ""
    patterns: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    wanted: bool = False
    weight: int | None = None

    def __post_init__(self) -> None:
        _check_weight("A preference", self.weight)
        self.check("A preference")

    @property
    def names_times(self) -> bool:
        return bool(self.patterns) or self.has_hours


@dataclass(frozen=True, slots=True)
class Weights:
    """An overlap costs `conflict` times its severity. A student-hour's wait costs `proximity`."""

    conflict: int = 25
    proximity: int = 1
    heavy: int = 400
    medium: int = 20
    light: int = 1
    instructor_students: int = 15  # an instructor's waits count as this many students'
    medium_from: int = 3  # students in common, for pairs that come from past enrolments
    heavy_from: int = 6

    student_clash: int = 500  # for each student and pair of sections
    # These multiply the weights of rules and preferences.
    unmet_rule: int = 50
    unwanted_time: int = 50
    unwanted_room: int = 50

    # Whether one section may start in the minute that another ends. If not, the two overlap where
    # they share a room or are in conflict.
    back_to_back: bool = False

    def __post_init__(self) -> None:
        check_weights(self)
        # A table of settings gives its switches as 0 and 1.
        object.__setattr__(self, "back_to_back", bool(self.back_to_back))

    @property
    def changeover(self) -> int:
        """The least gap, in minutes, between two sections that do not overlap."""
        return 0 if self.back_to_back else 1

    def overlap_cost(self, severity: str) -> int:
        """Return what it costs when two sections with a link of this severity overlap."""
        _check_severity(severity)
        return self.conflict * getattr(self, severity)

    def severity_for(self, students: int) -> str:
        """Return the severity of a pair that has this many students in common."""
        if students >= self.heavy_from:
            return HEAVY
        if students >= self.medium_from:
            return MEDIUM
        return LIGHT
