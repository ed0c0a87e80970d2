"""Reading and writing a solution."""

from collections.abc import Container, Iterable
from xml.etree import ElementTree

from solver.core.placements import Timetable
from solver.sections.itc2019.document import Element, parse
from solver.sections.itc2019.problems import SLOT_MINUTES
from solver.sections.placements import placed
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.teaching import WEEKDAYS


def write_solution(problem: SectionProblem, timetable: Timetable) -> str:
    root = ElementTree.Element("solution", technique="Timetabler")
    for section in problem.events:
        placement = timetable.get(section.code)
        if placement is None:
            continue
        attributes = {"id": section.code, **_time_attributes(problem, section, placement.slot)}
        if placement.room:
            attributes["room"] = placement.room
        element = ElementTree.SubElement(root, "class", attributes)
        for student in placement.students:
            ElementTree.SubElement(element, "student", id=student)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _time_attributes(problem: SectionProblem, section: Section, pattern: str) -> dict[str, str]:
    time = problem.time_of(section, pattern)
    return {
        "days": _marks(time.days, among=range(len(WEEKDAYS))),
        "start": str(time.blocks[0].start // SLOT_MINUTES),
        "weeks": _marks(time.weeks, among=sorted(problem.all_weeks)),
    }


def _marks(held: Container[int], among: Iterable[int]) -> str:
    return "".join("1" if each in held else "0" for each in among)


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
        if not section.rooms:
            room = ""
        if room and room not in problem.room_index:
            raise element.error(f"the problem has no room {room}.")
        students = [student.text("id") for student in element.all("student")]
        if len(set(students)) < len(students):
            raise element.error(f"the class {code} lists a student twice.")
        timetable[code] = placed(section, _pattern(problem, section, element), room, students)
    return timetable


def _pattern(problem: SectionProblem, section: Section, element: Element) -> str:
    stated = {name: element.text(name) for name in ("days", "start", "weeks")}
    for pattern in section.patterns:
        if _time_attributes(problem, section, pattern) == stated:
            return pattern
    raise element.error(f"the class {section.code} may not meet at this time.")
