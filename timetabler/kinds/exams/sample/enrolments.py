"""Who takes which exam at the sample university."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

from solver.exams.records import Exam
from timetabler.kinds.exams.sample.catalogue import DEPARTMENTS, FACULTIES

YEARS = 3
CORE = 3  # of a department's modules in each year; the rest are options
STUDENTS_PER_DEPARTMENT = 250


@dataclass
class _Module:
    code: str
    title: str
    department: str
    minutes: int
    appeal: float
    students: list[str] = field(default_factory=list)


Catalogue = dict[tuple[str, int], list[_Module]]  # by department and year


def enrolled_exams(random: Random, students: int) -> tuple[Exam, ...]:
    """Return the exams that anybody takes. Fewer students get fewer departments.

    A code such as MATH203 gives the department, the year and the module's number in that year.
    """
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
    return tuple(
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
