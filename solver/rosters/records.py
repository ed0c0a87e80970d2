"""A roster problem. Its events are the posts of its duties, and its slots are people."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, fields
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
from solver.rosters.wishes import AVAILABLE, KINDS, UNAVAILABLE, WishKind, wish_kind

NOBODY = "-"  # holds every post that is not filled
WISHES = tuple(KINDS)
MOST_POSTS = 20_000
MOST_DAYS = 731


@dataclass(frozen=True, slots=True)
class Person:
    """Someone who can be given duties. `holidays` are those that they worked last year."""

    code: str
    skills: tuple[str, ...] = ()
    senior: bool = False
    holidays: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return "Nobody" if self.code == NOBODY else self.code


@dataclass(frozen=True, slots=True)
class Duty:
    """A shift that needs people. Without a `start` it takes all day.

    `needs` has the number of people for each skill, where "" is any skill.
    """

    day: date
    needs: tuple[tuple[str, int], ...]
    name: str = ""
    start: time | None = None
    minutes: int = 0
    holiday: str = ""

    @property
    def code(self) -> str:
        start = f"{self.start:%H:%M}" if self.start else ""
        return _join_words(str(self.day), start, self.name)

    @property
    def span(self) -> tuple[datetime, datetime]:
        """Its start and end."""
        if self.start is None:
            midnight = datetime.combine(self.day, time())
            return midnight, midnight + timedelta(days=1)
        start = datetime.combine(self.day, self.start)
        return start, start + timedelta(minutes=self.minutes)

    @property
    def days(self) -> list[date]:
        """Every day of which it takes a part. One that ends at midnight takes none of the next."""
        _, end = self.span
        last = max(self.day, (end - timedelta(minutes=1)).date())
        return [self.day + timedelta(days=ahead) for ahead in range((last - self.day).days + 1)]

    @property
    def week(self) -> date:
        """The Monday of its week."""
        return self.day - timedelta(days=self.day.weekday())


@dataclass(frozen=True, slots=True)
class Post:
    """One person's place in a duty. `duty` is a position in the problem's duties."""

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

    def __post_init__(self) -> None:
        wish_kind(self.kind)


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
        # A table of settings gives its switches as 0 and 1.
        for setting in fields(self):
            if setting.type is bool:
                object.__setattr__(self, setting.name, bool(getattr(self, setting.name)))


@dataclass(frozen=True)
class RosterProblem(Indexed):
    """Duties whose posts each need a person. Duties are kept in time order."""

    people: tuple[Person, ...]
    duties: tuple[Duty, ...]
    wishes: tuple[Wish, ...] = ()
    pins: tuple[Pin, ...] = ()
    weights: Weights = field(default_factory=Weights)

    def __post_init__(self) -> None:
        in_order = sorted(self.duties, key=lambda duty: (duty.span, duty.name))
        object.__setattr__(self, "duties", tuple(in_order))
        posts = sum(needed for duty in self.duties for _, needed in duty.needs)
        if not 0 < posts <= MOST_POSTS:
            raise ProblemError(f"The duties must need from 1 to {MOST_POSTS:,} people in all.")
        first_day, last_day = self.duties[0].day, self.duties[-1].day
        if (last_day - first_day).days > MOST_DAYS:
            raise ProblemError(f"A roster covers at most two years, and so not {last_day}.")
        distinct("The person", (person.code for person in self.slots))
        distinct("The duty", (duty.code for duty in self.duties))
        for wish in self.wishes:
            known("A wish", "person", [wish.person], self.slot_index)
            if wish_kind(wish.kind).refers_to == "people":
                known("A wish", "person", wish.values, self.slot_index)
        for pin in self.pins:
            known("A pin", "post", [pin.event], self.index)
            known(f"The pin on {pin.event}", "person", [pin.slot], self.slot_index)

    @cached_property
    def events(self) -> tuple[Post, ...]:
        return tuple(
            Post(_join_words(duty.code, skill, f"#{number}"), duty=at, skill=skill)
            for at, duty in enumerate(self.duties)
            for skill, needed in duty.needs
            for number in range(1, needed + 1)
        )

    @cached_property
    def slots(self) -> tuple[Person, ...]:
        return (*self.people, Person(NOBODY))

    @property
    def rooms(self) -> tuple[()]:
        return ()

    def wishes_of(self, kind: WishKind) -> list[Wish]:
        return [wish for wish in self.wishes if wish.kind == kind.name]

    def wished_days(self, person: str, kind: WishKind) -> set[date]:
        """Return the days of a person's wishes of one kind."""
        return self._wished_days.get((person, kind.name), set())

    @cached_property
    def _wished_days(self) -> dict[tuple[str, str], set[date]]:
        days: dict[tuple[str, str], set[date]] = defaultdict(set)
        for wish in self.wishes:
            if wish_kind(wish.kind).refers_to == "days":
                days[wish.person, wish.kind].update(map(date.fromisoformat, wish.values))
        duty_days = {day for duty in self.duties for day in duty.days}
        for wish in self.wishes_of(AVAILABLE):
            days[wish.person, UNAVAILABLE.name] |= duty_days - days[wish.person, AVAILABLE.name]
        return dict(days)

    @cached_property
    def overlapping(self) -> list[list[int]]:
        """The duties that nobody may have together with each, itself included."""
        overlapping = [[at] for at in range(len(self.duties))]
        if not self.weights.no_overlap:
            return overlapping
        spans = [duty.span for duty in self.duties]
        for earlier, (_, end) in enumerate(spans):
            for later in range(earlier + 1, len(spans)):
                start, _ = spans[later]
                if start >= end:
                    break
                overlapping[earlier].append(later)
                overlapping[later].append(earlier)
        return overlapping

    def is_qualified(self, person: Person, skill: str) -> bool:
        """Return whether the person has the skill, or does not need it."""
        return not skill or not self.weights.by_skill or skill in person.skills

    def bars(self, person: Person, post: Post) -> str:
        """Say why the person may not have the post, whatever else they have, or return ""."""
        duty, weights = self.duties[post.duty], self.weights
        if person.code == NOBODY:
            return ""
        if not self.is_qualified(person, post.skill):
            return "without the skill"
        away = self.wished_days(person.code, UNAVAILABLE)
        if weights.unavailability and away:
            if duty.day in away:
                return "unavailable"
            if not away.isdisjoint(duty.days):
                return "unavailable on the day that it ends"
        last_year = (holiday.casefold() for holiday in person.holidays)
        if weights.rotate_holidays and duty.holiday.casefold() in last_year:
            return "on duty for that holiday last year"
        return ""

    def barred_from(self, post: Post) -> set[int]:
        """Return the positions of all whom `bars` keeps from the post, without asking for each."""
        duty, barred = self.duties[post.duty], set(self._unqualified[post.skill])
        if self.weights.unavailability:
            barred.update(*(self._away.get(day, ()) for day in (duty.day, *duty.days)))
        if self.weights.rotate_holidays:
            barred.update(self._on_duty_last_year.get(duty.holiday.casefold(), ()))
        return barred

    @cached_property
    def _unqualified(self) -> dict[str, frozenset[int]]:
        """The positions of those who lack each skill that a duty needs."""
        skills = {"", *(skill for duty in self.duties for skill, _ in duty.needs)}
        return {
            skill: frozenset(
                at for at, person in enumerate(self.people) if not self.is_qualified(person, skill)
            )
            for skill in skills
        }

    @cached_property
    def _away(self) -> dict[date, list[int]]:
        """The positions of those who are unavailable on each day."""
        found = defaultdict(list)
        for at, person in enumerate(self.people):
            for day in self.wished_days(person.code, UNAVAILABLE):
                found[day].append(at)
        return dict(found)

    @cached_property
    def _on_duty_last_year(self) -> dict[str, list[int]]:
        """The positions of those who worked each holiday."""
        found = defaultdict(list)
        for at, person in enumerate(self.people):
            for holiday in person.holidays:
                found[holiday.casefold()].append(at)
        return dict(found)

    @cached_property
    def shares(self) -> dict[str, tuple[int, int]]:
        """The fewest and most duties that are fair, with each post shared by those who can."""
        shares = {person.code: 0.0 for person in self.people}
        posts: dict[str, int] = defaultdict(int)
        for duty in self.duties:
            for skill, needed in duty.needs:
                posts[skill] += needed
        for skill, needed in posts.items():
            qualified = [person for person in self.people if self.is_qualified(person, skill)]
            for person in qualified:
                shares[person.code] += needed / len(qualified)
        rounding_error = 1e-6
        return {
            code: (math.floor(share + rounding_error), math.ceil(share - rounding_error))
            for code, share in shares.items()
        }


def _join_words(*words: str) -> str:
    return " ".join(word for word in words if word)


def carry_over(problem: RosterProblem, timetable: Timetable) -> Timetable:
    """Fit a roster to a changed problem. A new post, or one whose holder has gone, is nobody's."""
    kept = {}
    for post in problem.events:
        placement = timetable.get(post.code)
        if placement and placement.slot in problem.slot_index:
            kept[post.code] = placement
        else:
            kept[post.code] = Placement(NOBODY)
    return kept


def no_seats(problem: RosterProblem, timetable: Timetable, wanted: object) -> Timetable:
    """Refuse a choice of rooms."""
    raise ProblemError("A roster has no rooms.")
