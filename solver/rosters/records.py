"""A roster problem. Its events are the posts of its duties, and its slots are people."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property

from solver.core.errors import ProblemError
from solver.core.placements import (
    Indexed,
    Pin,
    Placement,
    Timetable,
    check_weights,
    distinct,
    known,
)

NOBODY = "-"  # holds every post that is not filled
WISHES = ("on", "off", "fixed", "unavailable", "with")
MOST_POSTS = 20_000


@dataclass(frozen=True, slots=True)
class Person:
    """`holidays` are those on which they were on duty last year."""

    code: str
    skills: tuple[str, ...] = ()
    senior: bool = False
    holidays: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return "Nobody" if self.code == NOBODY else self.code


@dataclass(frozen=True, slots=True)
class Duty:
    """`needs` has a number for each skill, where "" is any. Without a `start` it takes all day."""

    day: date
    needs: tuple[tuple[str, int], ...]
    name: str = ""
    start: time | None = None
    minutes: int = 0
    holiday: str = ""

    @property
    def code(self) -> str:
        return " ".join(
            filter(None, [str(self.day), f"{self.start:%H:%M}" if self.start else "", self.name])
        )

    @property
    def span(self) -> tuple[datetime, datetime]:
        start = datetime.combine(self.day, self.start or time())
        return start, start + (timedelta(minutes=self.minutes) if self.start else timedelta(days=1))

    @property
    def week(self) -> date:
        return self.day - timedelta(days=self.day.weekday())


@dataclass(frozen=True, slots=True)
class Post:
    code: str
    duty: int
    skill: str
    size: int = 0


@dataclass(frozen=True, slots=True)
class Wish:
    """`values` are dates as ISO text or, for `with`, colleagues of whom any one will do."""

    person: str
    kind: str
    values: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Weights:
    """The hard rules' settings and the wishes' weights. The defaults are a hospital ward's."""

    by_skill: bool = True
    no_overlap: bool = True
    no_consecutive_days: bool = True
    most_per_week: int = 2
    senior_needed: bool = True
    unavailability: bool = True
    fixed_duties: bool = True
    rotate_holidays: bool = True
    wanted: int = 1
    unwanted: int = 1
    colleague: int = 1
    uneven: int = 0

    def __post_init__(self) -> None:
        check_weights(self)
        for name in self.__slots__:
            if self.__annotations__[name] is bool:
                object.__setattr__(self, name, bool(getattr(self, name)))


@dataclass(frozen=True)
class RosterProblem(Indexed):
    people: tuple[Person, ...]
    duties: tuple[Duty, ...]
    wishes: tuple[Wish, ...] = ()
    pins: tuple[Pin, ...] = ()
    weights: Weights = field(default_factory=Weights)

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "duties", tuple(sorted(self.duties, key=lambda d: (d.span, d.name)))
        )
        if not 0 < sum(many for each in self.duties for _, many in each.needs) <= MOST_POSTS:
            raise ProblemError(f"The duties must need from 1 to {MOST_POSTS:,} people in all.")
        if (self.duties[-1].day - self.duties[0].day).days > 731:
            raise ProblemError(
                f"A roster covers at most two years, and so not {self.duties[-1].day}."
            )
        distinct("The person", (each.code for each in self.slots))
        distinct("The duty", (each.code for each in self.duties))
        for wish in self.wishes:
            known(
                "A wish",
                "person",
                [wish.person, *wish.values * (wish.kind == "with")],
                self.slot_index,
            )
        for pin in self.pins:
            known("A pin", "post", [pin.exam], self.index)
            known(f"The pin on {pin.exam}", "person", [pin.period], self.slot_index)

    @cached_property
    def events(self) -> tuple[Post, ...]:
        return tuple(
            Post(" ".join(filter(None, [duty.code, skill, f"#{number}"])), at, skill)
            for at, duty in enumerate(self.duties)
            for skill, many in duty.needs
            for number in range(1, many + 1)
        )

    @cached_property
    def slots(self) -> tuple[Person, ...]:
        return (*self.people, Person(NOBODY))

    @property
    def rooms(self) -> tuple[()]:
        return ()

    @cached_property
    def days(self) -> dict[tuple[str, str], set[date]]:
        """The dates of each person's wishes of each kind."""
        found: dict[tuple[str, str], set[date]] = defaultdict(set)
        for wish in (each for each in self.wishes if each.kind != "with"):
            found[wish.person, wish.kind].update(map(date.fromisoformat, wish.values))
        return dict(found)

    @cached_property
    def overlapping(self) -> list[list[int]]:
        """The duties that nobody may have together with each, itself included."""
        spans, found = [each.span for each in self.duties], [[at] for at in range(len(self.duties))]
        for a, (_, end) in enumerate(spans if self.weights.no_overlap else ()):
            for b in range(a + 1, len(spans)):
                if spans[b][0] >= end:
                    break
                found[a].append(b)
                found[b].append(a)
        return found

    def bars(self, person: Person, post: Post) -> str:
        """Why the person may not have the post, whatever else they have."""
        duty, rules = self.duties[post.duty], self.weights
        if person.code == NOBODY:
            return ""
        if rules.by_skill and post.skill and post.skill not in person.skills:
            return "without the skill"
        if rules.unavailability and duty.day in self.days.get((person.code, "unavailable"), ()):
            return "unavailable"
        if rules.rotate_holidays and duty.holiday.casefold() in map(str.casefold, person.holidays):
            return "on duty for that holiday last year"
        return ""

    @cached_property
    def shares(self) -> dict[str, tuple[int, int]]:
        """The fewest and most duties that are fair, with each post shared by those who can."""
        share: dict[str, float] = dict.fromkeys((each.code for each in self.people), 0.0)
        for skill, many in (need for duty in self.duties for need in duty.needs):
            able = [
                p for p in self.people if not (skill and self.weights.by_skill) or skill in p.skills
            ]
            for person in able:
                share[person.code] += many / len(able)
        return {
            code: (math.floor(fair + 1e-6), math.ceil(fair - 1e-6)) for code, fair in share.items()
        }


def carry_over(problem: RosterProblem, timetable: Timetable) -> Timetable:
    """A post that is new, or whose holder has gone, is nobody's."""
    held = ((post.code, timetable.get(post.code)) for post in problem.events)
    return {
        code: at if at and at.period in problem.slot_index else Placement(NOBODY)
        for code, at in held
    }


def no_seats(problem: RosterProblem, timetable: Timetable, wanted: object) -> Timetable:
    raise ProblemError("A roster has no rooms.")
