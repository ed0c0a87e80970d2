"""An invented university, for trying the product without any files."""

import calendar
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from random import Random

from solver.core.placements import Room
from solver.exams.records import Exam, ExamProblem, Period, Rule
from timetabler.kinds.exams.sample_catalogue import DEPARTMENTS, FACULTIES

YEARS = 3
CORE = 3  # of a department's modules in each year; the rest are options
STUDENTS_PER_DEPARTMENT = 250
SITTINGS = ((time(9), 180), (time(13, 30), 120), (time(16, 30), 120))
# Code, building and seats for each 3,000 students.
ROOMS = (
    ("Sports Hall", "Sports Centre", 320),
    ("Great Hall", "Old Building", 200),
    ("Assembly Room", "Old Building", 120),
    ("Reading Room", "Library", 90),
    ("Science 101", "Science Building", 80),
    ("Science 102", "Science Building", 60),
    ("Arts 1", "Arts Building", 45),
    ("Arts 2", "Arts Building", 30),
)


@dataclass
class _Module:
    code: str
    title: str
    department: str
    minutes: int
    appeal: float
    students: list[str] = field(default_factory=list)


Catalogue = dict[tuple[str, int], list[_Module]]  # by department and year


def sample_university(
    seed: int = 0, students: int = 3000, today: date | None = None
) -> ExamProblem:
    """A plan for the first January or June session after `today`.

    Fewer students get fewer departments, and the rooms grow with the students.
    """
    random = Random(seed)
    departments = list(DEPARTMENTS)[: max(2, students // STUDENTS_PER_DEPARTMENT)]
    catalogue = {
        (department, year): list(_modules(random, department, year))
        for department in departments
        for year in range(1, YEARS + 1)
    }
    intakes = [random.uniform(0.6, 1.5) for _ in departments]
    for number, department in enumerate(random.choices(departments, intakes, k=students)):
        year = number % YEARS + 1
        for module in _programme(random, catalogue, department, year):
            module.students.append(f"S{YEARS + 1 - year}{number:05}")
    exams = tuple(
        Exam(
            code=each.code,
            students=tuple(each.students),
            minutes=each.minutes,
            title=each.title,
            department=each.department,
        )
        for modules in catalogue.values()
        for each in modules
        if each.students
    )
    periods = _periods(today or date.today())
    return ExamProblem(exams, periods, _rooms(students, periods), _rules(exams, periods))


def _modules(random: Random, department: str, year: int) -> Iterator[_Module]:
    name, titles = DEPARTMENTS[department]
    lengths = (60, 90, 120, 120) if year == 1 else (90, 120, 120, 120, 180)
    for number, title in enumerate(titles[year - 1].split("; "), start=1):
        code = f"{department}{year}{number:02}"
        yield _Module(code, title, name, random.choice(lengths), random.uniform(0.3, 1.7))


def _programme(random: Random, catalogue: Catalogue, department: str, year: int) -> list[_Module]:
    """One student's modules: the core, options, and perhaps electives or a resit."""
    own = catalogue[department, year]
    options = own[CORE:]
    chosen = own[:CORE] + random.choices(options, [each.appeal for each in options], k=2)
    related = next(faculty for faculty in FACULTIES if department in faculty)
    for chance, departments in ((0.6, related), (0.2, tuple(DEPARTMENTS))):
        offered = [each for other in departments for each in catalogue.get((other, year), [])]
        if random.random() < chance:
            chosen += random.choices(offered, [each.appeal for each in offered])
    if year > 1 and random.random() < 0.06:
        chosen.append(random.choice(catalogue[department, year - 1]))
    return list({module.code: module for module in chosen}.values())


def _periods(today: date) -> tuple[Period, ...]:
    """Two working weeks from the month's second Monday."""
    earliest = (date(year, month, 8) for year in (today.year, today.year + 1) for month in (1, 6))
    mondays = (day + timedelta(days=-day.weekday() % 7) for day in earliest)
    monday = next(day for day in mondays if day > today)
    days = [monday + timedelta(weeks=week, days=day) for week in range(2) for day in range(5)]
    sittings = [(datetime.combine(day, at), minutes) for day in days for at, minutes in SITTINGS]
    return tuple(
        Period(f"P{number:02}", start, minutes)
        for number, (start, minutes) in enumerate(sittings, start=1)
    )


def _rooms(students: int, periods: tuple[Period, ...]) -> tuple[Room, ...]:
    """The sports teams keep their hall on Wednesday afternoons."""
    scale = max(0.75, students / 3000)
    match_periods = tuple(
        period.code
        for period in periods
        if period.start.weekday() == calendar.WEDNESDAY and period.start.hour > 12
    )
    return tuple(
        Room(
            code=code,
            seats=math.ceil(seats * scale),
            building=building,
            unavailable=match_periods if code == "Sports Hall" else (),
        )
        for code, building, seats in ROOMS
    )


def _rules(exams: tuple[Exam, ...], periods: tuple[Period, ...]) -> tuple[Rule, ...]:
    first_week = tuple(period.code for period in periods[: len(periods) // 2])
    rules = (
        Rule("before", ("MATH101", "MATH102")),
        Rule("periods", ("MATH301", "HIST301"), first_week),
        Rule("own_room", ("HIST304",)),
        Rule("same_period", ("MATH104", "HIST305")),
        Rule("rooms", ("COMP305",), ("Science 101", "Science 102", "Great Hall"), weight=200),
        Rule("different_periods", ("ECON101", "PSYC101", "LAW101")),
    )
    taken = {exam.code for exam in exams}
    return tuple(rule for rule in rules if taken.issuperset(rule.exams))
