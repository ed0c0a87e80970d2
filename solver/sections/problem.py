"""A problem of course sections, and what follows at once from its records."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import combinations

from solver.core.errors import ProblemError
from solver.core.placements import Indexed, Pin, Room, distinct, known
from solver.sections.courses import Course, courses_of
from solver.sections.grid import grid_patterns
from solver.sections.records import (
    Closure,
    Cohort,
    GridRow,
    Pair,
    Preference,
    Rule,
    Section,
    Travel,
    Weights,
)
from solver.sections.rules import Position, rule_type
from solver.sections.times import (
    MOST_WEEKS,
    Block,
    Hours,
    Pattern,
    Time,
    blocks_of,
    teaching_weeks,
    weeks_between,
)
from solver.teaching import Weeks

MOST_PATTERNS = 12_000  # with those that the grid gives
Enrolments = tuple[tuple[str, tuple[str, ...]], ...]  # each student, with their courses


@dataclass(frozen=True)
class SectionProblem(Indexed):
    """Sections that each need a pattern, most of them a room, and perhaps their students.

    Three fields are completed. Sections that are merged into others go from `events` to `joint`.
    `slots` gains the grid's patterns, and `rooms` those that only sections name.
    """

    events: tuple[Section, ...]
    slots: tuple[Pattern, ...]
    pairs: tuple[Pair, ...] = ()
    rooms: tuple[Room, ...] = ()
    past: Enrolments = ()  # of an earlier term, by section or by course
    pins: tuple[Pin, ...] = ()
    weights: Weights = field(default_factory=Weights)
    term: tuple[Weeks, ...] = ()
    joint: tuple[Section, ...] = ()
    grid: tuple[GridRow, ...] = ()
    closures: tuple[Closure, ...] = ()
    travel: tuple[Travel, ...] = ()
    preferences: tuple[Preference, ...] = ()
    rules: tuple[Rule, ...] = ()
    requests: Enrolments = ()  # of this term. The search puts these students into sections.
    cohorts: tuple[Cohort, ...] = ()

    def __post_init__(self) -> None:
        sections = (*self.events, *self.joint)
        self._complete("events", tuple(each for each in sections if not each.merged_into))
        self._complete("joint", tuple(each for each in sections if each.merged_into))
        if not self.events:
            raise ProblemError("A timetable needs at least one section.")
        distinct("The section", (section.code for section in sections))

        named = {room: Room(room, 0) for section in sections for room in section.rooms}
        rooms = named | {room.code: room for room in self.rooms}
        self._complete("rooms", tuple(rooms[code] for code in sorted(rooms)))

        self._complete("slots", tuple(each for each in self.slots if not each.generated))
        distinct("The pattern", (pattern.code for pattern in self.slots))
        made = {each.code: each for own in self.from_grid.values() for each in own}
        stated = tuple(each for each in self.slots if each.code not in made)
        self._complete("slots", (*stated, *made.values()))
        if len(self.slots) > MOST_PATTERNS:
            raise ProblemError(f"There are over {MOST_PATTERNS:,} patterns. Use a coarser grid.")

        self._check_sections()
        self._check_references()

    def _complete(self, name: str, records: tuple) -> None:
        object.__setattr__(self, name, records)

    def _check_sections(self) -> None:
        for section in self.joint:
            known(section.code, "section", [section.merged_into], self.sections)
            if section.merged_into not in self.index:
                raise ProblemError(
                    f"{section.code} is merged into {section.merged_into}, which is itself merged "
                    "into a section. Merge them all into one."
                )
        for section in self.events:
            if section.minutes and not section.patterns and not self.from_grid[section.code]:
                raise ProblemError(
                    f"The weekly grid has no time for {section.code}, of {section.minutes} minutes."
                )
            if not section.patterns and not section.minutes:
                raise ProblemError(f"{section.code} has no pattern that it may use.")
            if not self.weeks_of(section):
                raise ProblemError(f"{section.code} has no week of teaching between its dates.")
        for section in self.sections.values():
            known(section.code, "pattern", section.patterns, self.slot_index)
            distinct(f"In {section.code}, the instructor", section.instructors)
        _ = self.courses  # which refuses parents that make no sense

    def _check_references(self) -> None:
        for pair in self.pairs:
            known("A conflict", "section", (pair.a, pair.b), self.sections)
            distinct("In a conflict, the section", (pair.a, pair.b))
        for room in self.rooms:
            known(room.code, "pattern", room.unavailable, self.slot_index)
        for pin in self.pins:
            known("A pin", "section", [pin.event], self.index)
            known(f"The pin on {pin.event}", "pattern", [pin.slot], self.slot_index)
        for rule in self.rules:
            rule_type(rule.kind)
            known("A rule", "section", rule.sections, self.sections)
        for preference in self.preferences:
            known("A preference", "section", preference.sections, self.sections)
            known("A preference", "pattern", preference.patterns, self.slot_index)
        distinct("The cohort", (cohort.code for cohort in self.cohorts))
        distinct("The student", [*(student for student, _ in self.requests), *self.cohort_of])

    # Sections and courses

    @cached_property
    def sections(self) -> dict[str, Section]:
        """Every section by its code, with those that are merged into others."""
        return {section.code: section for section in (*self.events, *self.joint)}

    @cached_property
    def event_of(self) -> dict[str, int]:
        """The position in `events` of each section, or of the one that it is merged into."""
        return self.index | {each.code: self.index[each.merged_into] for each in self.joint}

    @cached_property
    def members(self) -> list[list[Section]]:
        """Each event's own section, and then those that are merged into it."""
        members = [[section] for section in self.events]
        for section in self.joint:
            members[self.event_of[section.code]].append(section)
        return members

    @cached_property
    def courses(self) -> dict[str, Course]:
        return courses_of(self.sections.values())

    def limit_of(self, event: int) -> int | None:
        """Return how many students an event takes. Joint sections pool their places."""
        limits = [section.limit for section in self.members[event]]
        return None if None in limits else sum(filter(None, limits))

    # People

    @cached_property
    def instructors(self) -> list[tuple[str, ...]]:
        """Each event's instructors."""
        return [
            tuple(dict.fromkeys(name for section in own for name in section.instructors))
            for own in self.members
        ]

    def shared_instructors(self, event: int, other: int) -> tuple[str, ...]:
        return tuple(each for each in self.instructors[event] if each in self.instructors[other])

    @cached_property
    def taught(self) -> dict[str, list[int]]:
        """Each instructor's events."""
        taught = defaultdict(list)
        for event, instructors in enumerate(self.instructors):
            for instructor in instructors:
                taught[instructor].append(event)
        return dict(taught)

    @cached_property
    def taught_together(self) -> list[tuple[int, int]]:
        """Each pair of events that have an instructor in common."""
        pairs = (both for own in self.taught.values() for both in combinations(own, 2))
        return list(dict.fromkeys(pairs))

    @cached_property
    def cohort_of(self) -> dict[str, Cohort]:
        """The cohort of each name that stands for one of a cohort's students."""
        return {member: cohort for cohort in self.cohorts for member in cohort.members}

    @cached_property
    def asked(self) -> dict[str, tuple[str, ...]]:
        """The courses that each student is to be given, with the students of cohorts.

        A course that has no section is left out. So is one that is taught jointly with another of
        the student's, since nobody sits in one class twice.
        """
        events = {
            code: {self.event_of[section.code] for section in course.sections}
            for code, course in self.courses.items()
        }
        members = ((name, cohort.courses) for name, cohort in self.cohort_of.items())
        asked = {}
        for student, courses in (*self.requests, *members):
            kept: list[str] = []
            for course in courses:
                if course in events and all(events[course].isdisjoint(events[k]) for k in kept):
                    kept.append(course)
            if kept:
                asked[student] = tuple(kept)
        return asked

    # Times

    @cached_property
    def teaching(self) -> tuple[Weeks, ...]:
        """The stretches of teaching. With no term, the sections' own dates stand for one."""
        dates = [day for each in self.events for day in (each.first, each.last) if day]
        if dates and not self.term:
            return (Weeks(min(dates), max(dates)),)
        return self.term

    @cached_property
    def mondays(self) -> list[date]:
        """The Monday of each teaching week."""
        mondays = teaching_weeks(self.teaching)
        if len(mondays) > MOST_WEEKS:
            raise ProblemError(f"The teaching runs for more than {MOST_WEEKS} weeks.")
        return mondays

    @cached_property
    def all_weeks(self) -> frozenset[int]:
        """The numbers of the term's weeks, and of any beyond it that a section or pattern names."""
        named = [week for each in self.events for week in each.weeks]
        named += [week for each in self.slots if not each.generated for week in each.weeks]
        least = 2 if any(section.fortnightly for section in self.events) else 1
        return frozenset(range(1, max(least, len(self.mondays), *named) + 1))

    def weeks_of(self, section: Section) -> frozenset[int]:
        """Return the weeks in which a section may meet, whatever its pattern."""
        weeks = frozenset(section.weeks) or self.all_weeks
        if section.first is None and section.last is None:
            return weeks
        first, last = section.first or date.min, section.last or date.max
        return weeks & weeks_between(self.mondays, first, last)

    @cached_property
    def from_grid(self) -> dict[str, list[Pattern]]:
        """The patterns that the grid gives to each event, by its code."""
        made: dict[tuple, list[Pattern]] = {}
        found = {}
        for section in self.events:
            need = (bool(section.patterns), section.minutes, section.day_sets, section.fortnightly)
            if need not in made:
                made[need] = grid_patterns(self.grid, section, len(self.all_weeks))
            found[section.code] = made[need]
        return found

    def pattern(self, code: str) -> Pattern:
        return self.slots[self.slot_index[code]]

    @cached_property
    def pattern_times(self) -> dict[str, Time]:
        """Each pattern's own time, by its code."""
        return {
            each.code: Time(blocks_of(each.meetings), frozenset(each.weeks) or self.all_weeks)
            for each in self.slots
        }

    def time_of(self, section: Section, pattern: str) -> Time:
        """Return when a section meets if it has this pattern."""
        time = self.pattern_times[pattern]
        if not section.weeks and section.first is None and section.last is None:
            return time
        weeks = time.weeks & self.weeks_of(section)
        return Time(time.blocks, weeks, section.first or date.min, section.last or date.max)

    def time_within(self, hours: Hours) -> Time:
        return Time((hours.block,), frozenset(hours.weeks) or self.all_weeks)

    def overlap(self, one: Time, other: Time) -> bool:
        """Return whether two times cannot share a room."""
        return one.gap(other) < self.weights.changeover

    # Rooms

    @cached_property
    def closed_times(self) -> dict[str, list[Time]]:
        """When each room is closed, by its code.

        A pattern in which it is unavailable takes in the changeover, as a section there would.
        """
        margin = self.weights.changeover
        closed: dict[str, list[Time]] = {room.code: [] for room in self.rooms}
        for room in self.rooms:
            for time in (self.pattern_times[code] for code in room.unavailable):
                blocks = (Block(b.days, b.start - margin, b.end + margin) for b in time.blocks)
                closed[room.code].append(Time(tuple(blocks), time.weeks))
        for closure in self.closures:
            if closure.room in closed:
                closed[closure.room].append(self.time_within(closure))
        return closed

    def is_closed(self, room: str, time: Time) -> bool:
        return any(time.gap(closed) < 0 for closed in self.closed_times[room])

    @cached_property
    def _journeys(self) -> dict[tuple[str, str], int]:
        one_way = {(each.a, each.b): each.minutes for each in self.travel}
        return {(b, a): minutes for (a, b), minutes in one_way.items()} | one_way

    def clash(self, one: Position, other: Position) -> bool:
        """Return whether nobody could attend both: they overlap, or lack the time to travel."""
        return one.time.gap(other.time) < self.travel_minutes(one.room, other.room)

    def travel_minutes(self, room: str, other: str) -> int:
        """Return the time between two rooms, or else between their buildings. "" is no room."""
        if not self.travel or not room or not other or room == other:
            return 0
        first, second = (self.rooms[self.room_index[code]] for code in sorted((room, other)))
        for a in (first.code, first.building):
            for b in (second.code, second.building):
                if (a, b) in self._journeys:
                    return self._journeys[a, b]
        return 0
