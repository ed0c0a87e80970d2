"""A timetable of course sections as a CSV file, with each one's weeks and students."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from solver.core.placements import Timetable
from solver.sections.courses import course_code
from solver.sections.placements import placed
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import Pattern
from timetabler.kinds.sections import cells as own_cells
from timetabler.kinds.sections.guesser import export_columns
from timetabler.kinds.teaching.timetable_csv import SlotFinder, agreed, fields_of, require_columns
from timetabler.tables import cells, lists
from timetabler.tables.codes import Codes
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.result import Reading
from timetabler.tables.table import Row, Values
from timetabler.tables.timetable_file import TimetableFile, read_placements
from timetabler.tables.writer import as_csv

# A spreadsheet's cell holds 32,767 characters, so a larger section goes on in another row.
_STUDENTS_TO_A_ROW = 300
_WEEKS_OF_LABEL = re.compile(r",? *((?:odd |even )?weeks? [0-9].*)$")


def write_timetable(problem: SectionProblem, timetable: Timetable) -> str:
    """Weeks, joint sections and students get a column only in a plan that has them."""
    rows = list(_rows(problem, timetable))
    headings = ["section", "pattern", "room", "when", "title"]
    headings += [name for name in ("weeks", "merged_into") if any(row[name] for row in rows)]
    if problem.asked:
        headings.append("students")
    return as_csv([headings, *([row[name] for name in headings] for row in rows)])


def _rows(problem: SectionProblem, timetable: Timetable) -> Iterator[Values]:
    for main, members in zip(problem.events, problem.members, strict=True):
        placement = timetable.get(main.code)
        if placement is None:
            continue
        weeks = problem.time_of(main, placement.slot).weeks
        shared = {
            "pattern": placement.slot,
            "room": placement.room,
            "when": problem.pattern(placement.slot).label,
            "weeks": "" if weeks == problem.all_weeks else own_cells.weeks_cell(weeks),
        }
        by_section = _students_by_section(problem, members, placement.students)
        for section in members:
            own = {"section": section.code, "title": section.title}
            students = by_section[section.code]
            for first in range(0, len(students) or 1, _STUDENTS_TO_A_ROW):
                listed = cells.listed(students[first : first + _STUDENTS_TO_A_ROW], "; ")
                yield shared | own | {"merged_into": section.merged_into, "students": listed}


def _students_by_section(
    problem: SectionProblem, members: list[Section], students: tuple[str, ...]
) -> dict[str, list[str]]:
    """Of sections that are taught jointly, each lists those who asked for its own course."""
    found = defaultdict(list)
    for student in students:
        asked = problem.asked.get(student, ())
        section = next((each for each in members if course_code(each) in asked), members[0])
        found[section.code].append(student)
    return found


def read_timetable(
    problem: SectionProblem,
    data: bytes,
    name: str,
    outdated: bool = False,
    reading: Reading | None = None,
) -> Timetable:
    """An `outdated` timetable may name what has since gone, which is left out."""
    fields = fields_of(problem) | {"weeks": ("weeks",)}
    if problem.joint:
        fields["merged_into"] = ("merged_into",)  # for the reader's eye, since the plan says so
    if problem.asked:
        fields["students"] = ("students", "student")
    return read_placements(
        data,
        reading or Reading(name),
        fields=fields,
        place=partial(_place, problem),
        outdated=outdated,
        improve=partial(_as_export, problem),
    )


def _as_export(problem: SectionProblem, frame: Frame, found: Found) -> Found:
    """Put codes together as they were for a student system's list, if those are the plan's."""
    known = {"section": Codes(problem.sections), "room": Codes(problem.room_index)}

    def matches(field: str, columns: list[int]) -> int:
        texts = (" ".join(row[at] for at in columns) for row in frame.sample)
        return sum(known[field].spelling(text) in known[field] for text in texts)

    return {
        field: columns
        for field, columns in export_columns(frame, found).items()
        if field in known and matches(field, columns) > matches(field, found.get(field, []))
    }


def _place(problem: SectionProblem, file: TimetableFile) -> Timetable:
    require_columns(problem, file)
    sections, rooms = Codes(problem.sections), Codes(problem.room_index)
    rows_of = defaultdict(list)  # by event, so with those of the sections merged into it
    for row in file.rows:
        if own_cells.is_unset(row.values["day"]) and not row.values["pattern"]:
            continue
        with file.noting_faults():
            code = file.code(row, "section", row.values["section"], sections)
            if code in sections:
                rows_of[problem.event_of[code]].append(_tidied(row, rooms))

    patterns = _PatternFinder(problem, file)
    students = Codes(problem.asked) if _lists_students(problem, file) else None
    timetable = {}
    for event, rows in rows_of.items():
        section = problem.events[event]
        own = section.patterns or tuple(each.code for each in problem.from_grid[section.code])
        with file.noting_faults():
            pattern = patterns.find(rows, preferred=own)
            room = agreed(file, rows, "room", rooms)
            taking = sorted(_students(file, rows, students)) if students else []
            if pattern:
                timetable[section.code] = placed(section, pattern, room, taking)
    return timetable


def _tidied(row: Row, rooms: Codes) -> Row:
    """Blank a room such as TBA. Where only `when` gives the time, part it from its weeks."""
    values = dict(row.values)
    if rooms.spelling(values["room"]) not in rooms and lists.ROOMS.stands_for_none(values["room"]):
        values["room"] = ""
    if not values["pattern"] and (weeks := _WEEKS_OF_LABEL.search(values["when"])):
        values["when"] = values["when"][: weeks.start()]
        values["weeks"] = values["weeks"] or weeks[1]
    return replace(row, values=values)


def _lists_students(problem: SectionProblem, file: TimetableFile) -> bool:
    """A column with that heading may only count them."""
    stated = {row.values.get("students", "") for row in file.rows} - {""}
    only_counts = all(map(str.isdigit, stated)) and not stated <= problem.asked.keys()
    return bool(stated) and not only_counts


def _students(file: TimetableFile, rows: list[Row], known: Codes) -> set[str]:
    found = set()
    for row in rows:
        text = row.values["students"]
        if not text:
            continue
        is_one = known.spelling(text) in known
        for name in [text] if is_one else file.parsed(row, "students", cells.codes):
            found.add(file.code(row, "student", name, known))
    return {student for student in found if student in known}


class _PatternFinder(SlotFinder):
    """Patterns may have the same times and differ only in their weeks."""

    def __init__(self, problem: SectionProblem, file: TimetableFile) -> None:
        super().__init__(problem, file)
        self.problem = problem

    def narrowed(self, row: Row, fitting: list[Pattern]) -> list[Pattern]:
        if len({pattern.weeks for pattern in fitting}) < 2:
            return fitting
        all_weeks = self.problem.all_weeks
        cell = self.file.parsed(row, "weeks", own_cells.weeks) if row.values["weeks"] else ""
        said = set(own_cells.week_numbers(cell, len(all_weeks))) or all_weeks
        # A section may meet in fewer weeks than its pattern does, so the closest fit counts.
        holding = [each for each in fitting if said <= (set(each.weeks) or all_weeks)]
        if not holding:
            raise row.error(f"this could be {fitting[0].code} or {fitting[1].code}. Add its weeks.")
        return sorted(holding, key=lambda pattern: len(pattern.weeks or all_weeks))
