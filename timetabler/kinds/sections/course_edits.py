"""Adding, changing and deleting a course, as ordinary rows of sections and rules.

A change writes only what differs between the old shape and the new. So whatever was set on one
section, such as its own rooms or instructor, stays.
"""

from collections.abc import Iterator, Mapping
from string import ascii_uppercase

from solver.core.errors import ProblemError
from solver.core.words import name_key
from timetabler.kinds.sections.course_shapes import (
    CourseShape,
    PartShape,
    meetings_of,
    rule_row,
    shape_of,
)
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.kinds.sections.tables.sections import SECTIONS, course_of
from timetabler.tables import edits
from timetabler.tables.linking import relink
from timetabler.tables.table import Tables, Values

Place = tuple[int, int, int]  # of a section in its course: its part, meeting and group


def sections_in(tables: Tables, course: str) -> list[Values]:
    return [row for row in tables["sections"] if course_of(row) == course]


def without_course(tables: Tables, course: str) -> edits.Outcome:
    """Delete a course's sections, and take it out of whatever names it."""
    dropped = edits.drop(SCHEMA, tables, "sections", sections_in(tables, course))
    followed = edits.follow(SCHEMA, dropped.tables, "courses", {course: None})
    return edits.Outcome(followed.tables, dropped.side_effects + followed.side_effects)


def with_course(tables: Tables, shape: CourseShape, *, instead_of: str = "") -> Tables:
    """Add a course, or give the course `instead_of` this shape."""
    others = {name_key(course_of(row)) for row in tables["sections"]} - {name_key(instead_of)}
    if name_key(shape.code) in others:
        raise ProblemError(f"{shape.code} is already one of this plan's courses.")
    old = None
    if instead_of:
        tables = _renamed(tables, instead_of, shape.code)
        old = shape_of(shape.code, sections_in(tables, shape.code), tables["rules"])
    tables = _with_rules(_with_sections(tables, old, shape), old, shape)
    return relink(SCHEMA, tables, check=("sections", "rules", "preferences"))


def _renamed(tables: Tables, old: str, new: str) -> Tables:
    """Give a course a new code, and so too those of its sections that begin with it."""
    if old == new:
        return tables
    own = [row["section"] for row in sections_in(tables, old)]
    taken = {name_key(row["section"]) for row in tables["sections"] if course_of(row) != old}
    codes = {
        code: unused_code(new + code.removeprefix(old), taken) if code.startswith(old) else code
        for code in own
    }
    sections = [
        row | {"section": codes[row["section"]], "course": new} if row["section"] in codes else row
        for row in tables["sections"]
    ]
    tables = edits.follow(SCHEMA, tables | {"sections": sections}, "sections", codes).tables
    return edits.follow(SCHEMA, tables, "courses", {old: new}).tables


def unused_code(wanted: str, taken: set[str]) -> str:
    """Return the code, with a number after it if its key is taken, and take its key."""
    code, number = wanted, 1
    while name_key(code) in taken:
        number += 1
        code = f"{wanted}-{number}"
    taken.add(name_key(code))
    return code


# Sections


def _with_sections(tables: Tables, old: CourseShape | None, new: CourseShape) -> Tables:
    held = {
        (part, meeting, group): row
        for part, meetings in enumerate(meetings_of(sections_in(tables, new.code)))
        for meeting, groups in enumerate(meetings)
        for group, row in enumerate(groups)
    }
    codes = {place: row["section"] for place, row in held.items()}
    taken = {name_key(row["section"]) for row in tables["sections"]}
    for part, place in _places(new):
        if place not in codes:
            codes[place] = unused_code(_code(new, part, place), taken)

    was = _cells(old, codes) if old else {}
    rows = {}
    for place, cells in _cells(new, codes).items():
        before = was.get(place, {})
        changed = {name: cell for name, cell in cells.items() if (name, cell) not in before.items()}
        rows[place] = held.get(place, SECTIONS.defaults) | changed

    sections = tables["sections"]
    start = next((at for at, row in enumerate(sections) if course_of(row) == new.code), None)
    others = [row for row in sections if course_of(row) != new.code]
    if start is None:
        start = len(others)
    sections = [*others[:start], *rows.values(), *others[start:]]
    gone = {codes[place]: None for place in held if place not in rows}
    return edits.follow(SCHEMA, tables | {"sections": sections}, "sections", gone).tables


def _places(shape: CourseShape) -> Iterator[tuple[PartShape, Place]]:
    for part in shape.parts:
        for meeting in range(part.meetings):
            for group in range(part.groups):
                yield part, (part.position, meeting, group)


def _code(shape: CourseShape, part: PartShape, place: Place) -> str:
    """Return a code such as BIO101-Lec2, or BIO101-Lab-A for a group."""
    _, meeting, group = place
    code = f"{shape.code}-{''.join(part.name.split())[:3]}"
    if part.meetings > 1:
        code += str(meeting + 1)
    if part.groups == 1:
        return code
    round_number, letter = divmod(group, len(ascii_uppercase))
    return f"{code}-{ascii_uppercase[letter]}{round_number + 1 if round_number else ''}"


def _cells(shape: CourseShape, codes: Mapping[Place, str]) -> dict[Place, Values]:
    """Return the cells that a shape sets in each of its sections."""
    found = {}
    for part, place in _places(shape):
        position, meeting, group = place
        size = part.group_size or shape.students
        instructors = part.instructors
        if part.in_turn and part.groups > 1 and instructors:
            instructors = (instructors[group % len(instructors)],)
        # A group's later meeting hangs on its earlier one, which keeps its students together.
        stays_together = meeting > 0 and part.groups > 1
        found[place] = {
            "section": codes[place],
            "course": shape.code,
            "title": shape.title,
            "department": shape.department,
            "part": part.meeting_names[meeting],
            "parent": codes[position, meeting - 1, group] if stays_together else "",
            "instructor": instructors,
            "limit": size,
            "minutes": part.minutes,
            "seats": size if part.needs_room else None,
            "features": part.features if part.needs_room else (),
            "weeks": part.weeks,
            "fortnightly": part.fortnightly,
            "first": part.first,
            "last": part.last,
        }
        if not part.needs_room:
            found[place]["rooms"] = ()
    return found


# Rules


def _own_rules(shape: CourseShape) -> dict[tuple[str, int], Values]:
    """Return the rules that a shape implies, by their kind and the position of their part."""
    whole = [name for part in shape.parts if part.groups == 1 for name in part.meeting_names]
    rules = {}
    for part in shape.parts:
        if part.different_days and part.meetings > 1:
            rule = rule_row("different_days", shape.code, part.meeting_names)
            rules["different_days", part.position] = rule
        if part.follows and part is not shape.parts[0]:
            rule = rule_row("in_order", shape.code, (shape.parts[0].name, part.name))
            rules["in_order", part.position] = rule
        # Groups of two parts may meet at once, as long as each student can have one of each.
        if part.groups > 1 or all(each.groups == 1 for each in shape.parts):
            names = tuple(dict.fromkeys((*whole, *part.meeting_names)))
            are_apart = names == part.meeting_names and part.different_days
            if len(names) > 1 and not are_apart:
                key = ("same_people", part.position if part.groups > 1 else -1)
                rules[key] = rule_row("same_people", shape.code, names)
    return rules


def _with_rules(tables: Tables, old: CourseShape | None, new: CourseShape) -> Tables:
    """Bring the course's own rules up to date. One that was weighted or deleted stays so."""
    was, now = _own_rules(old) if old else {}, _own_rules(new)
    names = _new_names(old, new) if old else {}
    rules = []
    for row in tables["rules"]:
        key = next((key for key, rule in was.items() if rule == row | {"weight": None}), None)
        if key is None:
            rules += _following_parts(row, new.code, names)
        elif key in now:
            rules.append(now[key] | {"weight": row["weight"]})
    rules += [rule for key, rule in now.items() if key not in was]
    preferences = [
        kept for row in tables["preferences"] for kept in _following_parts(row, new.code, names)
    ]
    return tables | {"rules": rules, "preferences": preferences}


def _new_names(old: CourseShape, new: CourseShape) -> dict[str, str | None]:
    """Return what each meeting of each part is now called, or None if it has gone."""
    now = {part.position: dict(enumerate(part.meeting_names)) for part in new.parts}
    return {
        name: now.get(part.position, {}).get(at)
        for part in old.parts
        for at, name in enumerate(part.meeting_names)
    }


def _following_parts(row: Values, course: str, names: Mapping[str, str | None]) -> list[Values]:
    """Return a rule or preference with its parts renamed, or nothing if too few are left."""
    if row["course"] != course or not row["parts"]:
        return [row]
    parts = tuple(filter(None, (names.get(name, name) for name in row["parts"])))
    least = min(len(row["parts"]), 2) if "rule" in row else 1
    return [row | {"parts": parts}] if len(parts) >= least else []
