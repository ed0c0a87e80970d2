"""Reading a problem. Its times are in slots of five minutes, and its ids become codes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta

from solver.core.errors import ProblemError
from solver.core.placements import Room
from solver.core.words import counted
from solver.sections.itc2019.document import Element, XmlError, parse
from solver.sections.problem import SectionProblem
from solver.sections.records import Closure, Preference, Rule, Section, Travel, Weights
from solver.sections.rules import RULE_TYPES
from solver.sections.times import DAY_MINUTES, MOST_WEEKS, Pattern, clock_time, pattern_code
from solver.teaching import WEEKDAYS, Meeting, Weeks

SLOT_MINUTES = 5
DAY_SLOTS = DAY_MINUTES // SLOT_MINUTES
FIRST_MONDAY = date(2001, 1, 1)  # the files have weeks but no dates
KINDS = {each.competition_name: each for each in RULE_TYPES.values()}


def read(text: str, name: str) -> SectionProblem:
    """Read a problem. `name` is the file's, for messages."""
    root = parse(text, name, root="problem")
    if root.number("slotsPerDay", default=DAY_SLOTS) != DAY_SLOTS:
        raise root.error(f"a day must have {DAY_SLOTS} slots, of five minutes each.")
    week_count = root.number("nrWeeks", most=MOST_WEEKS)
    if not week_count:
        raise root.error("nrWeeks must be 1 or more.")
    rooms = _distinct(root.all("rooms", "room"))
    classes = _Classes(week_count, rooms={room.text("id") for room in rooms})
    for course in _distinct(root.all("courses", "course")):
        classes.add_course(course)
    courses = {section.course for section in classes.sections.values()}
    students = _distinct(root.all("students", "student"))

    last_day = FIRST_MONDAY + timedelta(weeks=week_count, days=-1)
    try:
        return SectionProblem(
            events=tuple(classes.sections.values()),
            slots=tuple(classes.patterns.values()),
            preferences=tuple(classes.preferences),
            rooms=tuple(Room(room.text("id"), room.number("capacity")) for room in rooms),
            closures=tuple(each for room in rooms for each in _closures(room, week_count)),
            travel=_travel(rooms),
            rules=tuple(
                _rule(each, classes.sections) for each in root.all("distributions", "distribution")
            ),
            requests=tuple(_request(each, courses) for each in students),
            weights=_weights(root),
            term=(Weeks(FIRST_MONDAY, last_day),),
        )
    except XmlError:
        raise
    except ProblemError as error:  # a fault of the whole, which has no line
        raise ProblemError(f"{name}: {error}") from None


def on_dates(problem: SectionProblem, monday: date) -> SectionProblem:
    """Return a problem that was read, with its weeks running on from this Monday."""
    last_day = monday + timedelta(weeks=len(problem.all_weeks), days=-1)
    return replace(problem, term=(Weeks(monday, last_day),))


def _distinct(elements: Iterable[Element]) -> list[Element]:
    by_id: dict[str, Element] = {}
    for element in elements:
        if by_id.setdefault(element.text("id"), element) is not element:
            raise element.error(f"the {element.tag} {element.text('id')} is listed twice.")
    return list(by_id.values())


def _at_least_one(element: Element, tag: str) -> list[Element]:
    found = _distinct(element.all(tag))
    if not found:
        raise element.error(f"the {element.tag} {element.text('id')} has no <{tag}>.")
    return found


def _weights(root: Element) -> Weights:
    stated = next(root.all("optimization"), None)
    if stated is None:
        raise root.error("<problem> has no <optimization>, which gives the weights.")
    return Weights(
        unwanted_time=stated.number("time"),
        unwanted_room=stated.number("room"),
        unmet_rule=stated.number("distribution"),
        student_clash=stated.number("student"),
        back_to_back=True,
    )


def _span(time: Element) -> tuple[int, int]:
    """Return the start and the length, in minutes."""
    start, length = time.number("start", most=DAY_SLOTS - 1), time.number("length")
    if not 0 < length <= DAY_SLOTS - start:
        raise time.error(f"<{time.tag}> must have a length, and end by midnight.")
    return SLOT_MINUTES * start, SLOT_MINUTES * length


def weeks_of(time: Element, week_count: int) -> tuple[int, ...]:
    """Return the numbers of the weeks, or none if it has them all."""
    weeks = tuple(at + 1 for at in time.ones("weeks", week_count))
    return () if len(weeks) == week_count else weeks


class _Classes:
    """Gathers the file's classes as sections, with their patterns and preferences."""

    def __init__(self, week_count: int, rooms: set[str]) -> None:
        self.sections: dict[str, Section] = {}
        self.patterns: dict[tuple[str | None, ...], Pattern] = {}
        self.preferences: list[Preference] = []
        self._week_count = week_count
        self._rooms = rooms
        self._sets_of_weeks: dict[tuple[int, ...], int] = {}

    def add_course(self, course: Element) -> None:
        for configuration in _at_least_one(course, "config"):
            own = {each.text("id") for each in configuration.all("subpart", "class")}
            for part in _at_least_one(configuration, "subpart"):
                for each in _at_least_one(part, "class"):
                    if (parent := each.attributes.get("parent")) and parent not in own:
                        raise each.error(f"the parent {parent} is no class of the same config.")
                    self._add(each, course.text("id"), configuration.text("id"), part.text("id"))

    def _add(self, element: Element, course: str, configuration: str, part: str) -> None:
        code = element.text("id")
        if code in self.sections:
            raise element.error(f"the class {code} is listed twice.")
        times, rooms = self._times_of(element), self._rooms_of(element)
        self.sections[code] = Section(
            code,
            patterns=tuple(times),
            rooms=tuple(rooms),
            course=course,
            configuration=configuration,
            part=part,
            parent=element.attributes.get("parent", ""),
            limit=element.number("limit"),
        )
        for weight, codes in _by_penalty(times):
            self.preferences.append(Preference(sections=(code,), patterns=codes, weight=weight))
        for weight, codes in _by_penalty(rooms):
            self.preferences.append(Preference(sections=(code,), rooms=codes, weight=weight))

    def _times_of(self, element: Element) -> dict[str, int]:
        """Return each pattern's penalty. A solution states no length, so the first one counts."""
        penalties = {}
        seen = set()
        for time in element.all("time"):
            key = tuple(time.attributes.get(name) for name in ("days", "start", "weeks", "length"))
            if key not in self.patterns:
                self.patterns[key] = self._pattern(time)
            if key[:-1] not in seen:
                seen.add(key[:-1])
                penalties[self.patterns[key].code] = time.number("penalty", default=0)
        if not penalties:
            raise element.error(f"the class {element.text('id')} has no <time>.")
        return penalties

    def _pattern(self, time: Element) -> Pattern:
        days, weeks = time.ones("days", len(WEEKDAYS)), weeks_of(time, self._week_count)
        start, minutes = _span(time)
        code = pattern_code(days, start, minutes)
        if weeks:
            code += f"-w{self._sets_of_weeks.setdefault(weeks, len(self._sets_of_weeks) + 1)}"
        return Pattern(code, tuple(Meeting(day, clock_time(start), minutes) for day in days), weeks)

    def _rooms_of(self, element: Element) -> dict[str, int]:
        penalties = {}
        for room in element.all("room"):
            if room.text("id") not in self._rooms:
                raise room.error(f"there is no room {room.text('id')}.")
            penalties[room.text("id")] = room.number("penalty", default=0)
        return penalties


def _by_penalty(penalties: Mapping[str, int]) -> list[tuple[int, tuple[str, ...]]]:
    codes = defaultdict(list)
    for code, penalty in penalties.items():
        if penalty:
            codes[penalty].append(code)
    return [(penalty, tuple(codes[penalty])) for penalty in sorted(codes)]


def _closures(room: Element, week_count: int) -> Iterator[Closure]:
    for time in room.all("unavailable"):
        start, minutes = _span(time)
        yield Closure(
            room=room.text("id"),
            days=time.ones("days", len(WEEKDAYS)),
            start=clock_time(start),
            end=clock_time(start + minutes) if start + minutes < DAY_MINUTES else None,
            weeks=weeks_of(time, week_count),
        )


def _travel(rooms: list[Element]) -> tuple[Travel, ...]:
    """Return one journey for each two rooms. Where both state it, the later one counts."""
    journeys = {}
    codes = {room.text("id") for room in rooms}
    for room in rooms:
        for way in room.all("travel"):
            if way.text("room") not in codes:
                raise way.error(f"there is no room {way.text('room')}.")
            ends = (room.text("id"), way.text("room"))
            minutes = SLOT_MINUTES * way.number("value", most=DAY_SLOTS)
            journeys[frozenset(ends)] = Travel(*ends, minutes)
    return tuple(journeys.values())


def _rule(element: Element, sections: Mapping[str, Section]) -> Rule:
    stated = element.text("type")
    kind = KINDS.get(stated.partition("(")[0])
    if kind is None:
        raise element.error(f"there is no type of distribution {stated[:40]}.")
    numbers = [int(number) for number in re.findall(r"[0-9]{1,6}", stated)]
    if not re.fullmatch(r"\w+(\([0-9, ]*\))?", stated):
        raise element.error(f"the numbers of {stated[:40]} must be whole, and in brackets.")
    wanted = bool(kind.limit_unit) + kind.takes_gap
    if len(numbers) != wanted:
        raise element.error(
            f"{kind.competition_name} takes {counted(wanted, 'number')} in brackets."
        )
    limit = numbers[0] if kind.limit_unit else 0
    if kind.limit_unit == "minute":
        limit *= SLOT_MINUTES
    gap = SLOT_MINUTES * numbers[-1] if kind.takes_gap else 0

    codes = []
    for member in element.all("class"):
        if member.text("id") not in sections:
            raise member.error(f"there is no class {member.text('id')}.")
        codes.append(member.text("id"))
    if not codes:
        raise element.error("<distribution> has no <class>.")
    is_hard = element.attributes.get("required") == "true"
    return Rule(
        kind=kind.name,
        sections=tuple(codes),
        limit=min(limit, DAY_MINUTES),
        gap=min(gap, DAY_MINUTES),
        weight=None if is_hard else element.number("penalty"),
    )


def _request(student: Element, courses: set[str]) -> tuple[str, tuple[str, ...]]:
    asked = []
    for course in student.all("course"):
        if course.text("id") not in courses:
            raise course.error(f"there is no course {course.text('id')}.")
        asked.append(course.text("id"))
    return student.text("id"), tuple(dict.fromkeys(asked))
