"""Reading and writing a solution."""

import re
from collections.abc import Container, Iterable
from io import StringIO
from xml.etree import ElementTree

from solver.core.placements import Timetable
from solver.sections.itc2019.document import Element, parse
from solver.sections.itc2019.problems import DAY_SLOTS, SLOT_MINUTES
from solver.sections.offers import offers_of
from solver.sections.placements import placed
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import MOST_WEEKS
from solver.teaching import WEEKDAYS

PROLOGUE = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE solution PUBLIC "-//ITC 2019//DTD Problem Format/EN"
  "http://www.itc2019.org/competition-format.dtd">
"""


def write_solution(
    problem: SectionProblem,
    timetable: Timetable,
    *,
    source: str = "<problem/>",
    seconds: float = 0,
    threads: int = 1,
) -> str:
    """`source` is the text that the problem was read from, which has its name and its days."""
    _, stated = next(ElementTree.iterparse(StringIO(source), events=["start"]))
    first_time = re.search(r"<time\s[^>]*days=[\"']([01]+)", source)
    days = range(len(first_time[1]) if first_time else len(WEEKDAYS))
    weeks = sorted(problem.all_weeks)
    root = ElementTree.Element(
        "solution",
        name=stated.get("name", ""),
        runtime=f"{seconds:.1f}",
        cores=str(threads),
        technique="Timetabler",
        author="",
        institution="",
        country="",
    )
    for section in problem.events:
        placement = timetable.get(section.code)
        if placement is None:
            continue
        time = problem.time_of(section, placement.slot)
        attributes = {
            "id": section.code,
            "days": _marks(time.days, among=days),
            "start": str(time.blocks[0].start // SLOT_MINUTES),
            "weeks": _marks(time.weeks, among=weeks),
        }
        if placement.room:
            attributes["room"] = placement.room
        element = ElementTree.SubElement(root, "class", attributes)
        for student in placement.students:
            ElementTree.SubElement(element, "student", id=student)
    ElementTree.indent(root)
    return f"{PROLOGUE}{ElementTree.tostring(root, 'unicode')}\n"


def _marks(held: Container[int], among: Iterable[int]) -> str:
    return "".join("1" if each in held else "0" for each in among)


def solution_counts(text: str, name: str) -> dict[str, int]:
    """Count what a solution holds, which needs no problem."""
    root = parse(text, name, root="solution")
    return {
        "sections": len({element.text("id") for element in root.all("class")}),
        "students": len({element.text("id") for element in root.all("class", "student")}),
    }


def read_solution(problem: SectionProblem, text: str, name: str) -> Timetable:
    """Read what `write_solution` writes. A class that has no time is left unplaced."""
    timetable = {}
    for element in parse(text, name, root="solution").all("class"):
        code = element.text("id")
        if code not in problem.index:
            raise element.error(f"the problem has no class {code}.")
        if code in timetable:
            raise element.error(f"the class {code} is listed twice.")
        if "start" not in element.attributes:
            continue
        section, room = problem.sections[code], element.attributes.get("room", "")
        if not offers_of(problem)[problem.index[code]].needs_room:
            room = ""
        if room and room not in problem.room_index:
            raise element.error(f"the problem has no room {room}.")
        students = [student.text("id") for student in element.all("student")]
        if len(set(students)) < len(students):
            raise element.error(f"the class {code} lists a student twice.")
        timetable[code] = placed(section, _pattern(problem, section, element), room, students)
    return timetable


def _pattern(problem: SectionProblem, section: Section, element: Element) -> str:
    start = SLOT_MINUTES * element.number("start", most=DAY_SLOTS - 1)
    days = frozenset(element.ones("days", len(WEEKDAYS)))
    weeks = frozenset(at + 1 for at in element.ones("weeks", MOST_WEEKS))
    for pattern in section.patterns or [each.code for each in problem.from_grid[section.code]]:
        time = problem.time_of(section, pattern)
        if time.blocks[0].start == start and time.weeks == weeks and time.days == days:
            return pattern
    raise element.error(f"the class {section.code} may not meet at this time.")
