"""The table of sections."""

from collections import defaultdict

from solver.sections.courses import BadParent, courses_of
from solver.sections.records import Section
from timetabler.kinds.sections import cells as own_cells
from timetabler.kinds.sections import exports
from timetabler.kinds.sections.tables.times import WEEKS
from timetabler.tables import cells, limits, lists, typed
from timetabler.tables.codes import Codes
from timetabler.tables.table import Column, Row, Table, Values, code, code_list, text


def course_of(values: Values) -> str:
    """Return the code by which students ask for a section. One of no course is its own."""
    return values["course"] or values["section"]


def _has_times(values: Values) -> bool:
    return bool(values["patterns"] or values["minutes"] or values["merged_into"])


def check_sections(rows: list[Row]) -> None:
    by_code = {row.values["section"]: row for row in rows}
    known = Codes(by_code)
    for row in rows:
        values, section = row.values, row.values["section"]
        if not _has_times(values):
            raise row.error(f"{section} needs patterns, or a length for the weekly grid to fit.")
        if values["first"] and values["last"] and values["last"] < values["first"]:
            raise row.error(f"{section} ends on {values['last']}, before it starts.")
        main = by_code.get(known.spelling(values["merged_into"]))
        if main is row:
            raise row.error(f"{section} cannot be merged into itself.")
        if main and main.values["merged_into"]:
            raise row.error(
                f"{section} is merged into {values['merged_into']}, which is itself merged into "
                f"{main.values['merged_into']}. Merge them all into one."
            )
    _check_parents(by_code, known)


def _check_parents(by_code: dict[str, Row], known: Codes) -> None:
    """A course with a parent that is not here is left to linking, since it may be in the plan."""
    by_course = defaultdict(list)
    for name, row in by_code.items():
        shape = {field: row.values[field] for field in ("course", "configuration", "part")}
        section = Section(name, parent=known.spelling(row.values["parent"]), **shape)
        by_course[course_of(row.values)].append(section)
    for sections in by_course.values():
        parents = [section.parent for section in sections if section.parent]
        if parents and all(parent in known for parent in parents):
            try:
                courses_of(sections)
            except BadParent as error:
                cause = str(error)
                raise by_code[error.section].error(cause[0].lower() + cause[1:]) from None


SECTIONS = Table(
    "sections",
    (
        code("section", record_field="code", fallback_headings=("exam", "code")),
        code_list(
            "instructor",
            lists.PEOPLE,
            record_field="instructors",
            lists_of="instructors",
            released_as=cells.code,
        ),
        code_list(
            "patterns",
            refers="patterns",
            never_emptied=True,
            about="Any one of these. Blank means any time of the weekly grid that fits its length.",
        ),
        code_list(
            "rooms",
            lists.ROOMS,
            released_as=cells.codes,
            refers="rooms",
            may_be_unlisted=True,
            never_emptied=True,
            about="Any one of these. Blank means any with its seats and features, if it has those.",
        ),
        text("title"),
        Column("course", cells.code, default="", about="As students' enrolments name it."),
        Column(
            "part",
            cells.code,
            default="",
            about="Such as Lecture or Lab. A student takes one section of each part of a course.",
        ),
        Column(
            "limit",
            cells.Whole(0, limits.MOST_SEATS),
            about="The most students it takes.",
            if_blank="it takes any number",
        ),
        Column("minutes", typed.minutes, label="Length", about="Of a meeting, such as 2h or 90."),
        Column(
            "day_sets",
            own_cells.day_sets,
            default="",
            label="Sets of days",
            about="Any one of these, such as MW; TR. Blank means once a week, on any day.",
        ),
        Column(
            "fortnightly",
            cells.yes_or_no,
            default=False,
            about="It meets in odd or in even weeks of the grid, as suits.",
        ),
        Column("seats", cells.Whole(0, limits.MOST_SEATS), about="That its room must have."),
        code_list("features", lists_of="features", about="That its room must have."),
        WEEKS,
        Column("first", typed.day, label="Start date", about="If it starts after the term does."),
        Column("last", typed.day, label="End date", about="If it ends before the term does."),
        Column(
            "configuration",
            cells.code,
            default="",
            about="Where a course is taught in several ways, of which a student takes one.",
        ),
        Column(
            "parent",
            cells.code,
            default="",
            refers="sections",
            about="A section of another part, which all of its students take too.",
        ),
        Column(
            "merged_into",
            cells.code,
            default="",
            refers="sections",
            label="Taught with",
            about="The section whose time and room it shares, as when it is cross-listed.",
        ),
        text("department", about="It can confirm the section, and ask for rules and times."),
    ),
    key=("section",),
    check=check_sections,
    survives=lambda before, after: _has_times(after),
    details=exports.DETAILS,
    spread=exports.spread,
    released_headings="section,instructor,patterns,rooms,title,course",
    most=limits.MOST_EVENTS,
    about="A section is one group of a lecture, a tutorial or a lab. It gets a time and a room.",
)
