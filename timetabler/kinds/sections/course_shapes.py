"""A course as a department describes it, read from its rows of sections and rules."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from timetabler.kinds.sections.tables.rules import RULES
from timetabler.tables.table import Values

# A part's sections: for each of its weekly meetings, a row for each group.
Meetings = list[list[Values]]


@dataclass(frozen=True, kw_only=True)
class PartShape:
    """Such as a two-hour lab in groups of 20. Each weekly meeting is a part of the model."""

    position: int  # among the course's parts as they were read, by which a change finds its rows
    name: str
    minutes: int
    meetings: int = 1
    day_sets: str = ""  # which is only read, since a shape places each meeting by itself
    groups: int = 1
    group_size: int | None = None  # None for the whole course
    instructors: tuple[str, ...] = ()
    in_turn: bool = True  # the instructors share the groups out, and do not all teach each
    needs_room: bool = True
    features: tuple[str, ...] = ()
    weeks: str = ""
    fortnightly: bool = False
    first: date | None = None
    last: date | None = None
    different_days: bool = False
    follows: bool = False  # it comes after the first part's first meeting

    @property
    def meeting_names(self) -> tuple[str, ...]:
        return tuple(meeting_name(self.name, at) for at in range(self.meetings))


@dataclass(frozen=True, kw_only=True)
class CourseShape:
    code: str
    title: str
    department: str
    students: int
    parts: tuple[PartShape, ...]


def meeting_name(part: str, at: int) -> str:
    """The first keeps the part's own name, so that a rule about each course's Lecture finds it."""
    return f"{part} {at + 1}" if at else part


def meetings_of(rows: Iterable[Values]) -> list[Meetings]:
    """Sort a course's sections into parts, in which Lecture 2 is a further meeting of Lecture."""
    by_name = defaultdict(list)
    for row in rows:
        by_name[row["configuration"], row["part"]].append(row)
    parts = {}
    left = dict(by_name)
    for configuration, name in sorted(by_name, key=lambda key: len(key[1])):
        if (configuration, name) not in left:
            continue  # it is a further meeting of a part with a shorter name
        meetings = parts[configuration, name] = [left.pop((configuration, name))]
        following = (configuration, meeting_name(name, 1))
        while len(left.get(following, ())) == len(meetings[0]):
            meetings.append(left.pop(following))
            following = (configuration, meeting_name(name, len(meetings)))
    return [parts[key] for key in by_name if key in parts]


def has_shape(rows: Sequence[Values]) -> bool:
    """Say whether a course's sections are plain enough to be changed through its shape."""
    if any(row["patterns"] or row["configuration"] or row["merged_into"] for row in rows):
        return False
    return all(row["course"] and row["part"] and row["minutes"] for row in rows)


def rule_row(kind: str, course: str, parts: Iterable[str]) -> Values:
    return RULES.defaults | {"rule": kind, "course": course, "parts": tuple(parts)}


def shape_of(code: str, rows: Sequence[Values], rules: Sequence[Values]) -> CourseShape:
    """Return the shape of a course's sections. Where they differ, the first of a part stands."""
    held = [rule | {"weight": None} for rule in rules if rule["course"] == code]
    all_meetings = meetings_of(rows)
    first_name = all_meetings[0][0][0]["part"]
    parts = []
    for position, meetings in enumerate(all_meetings):
        groups, row = meetings[0], meetings[0][0]
        names = [each[0]["part"] for each in meetings]
        teams = [each["instructor"] for each in groups]
        part = PartShape(
            position=position,
            name=row["part"],
            minutes=row["minutes"] or 0,
            meetings=len(meetings),
            day_sets=row["day_sets"],
            groups=len(groups),
            group_size=(_places(row) or None) if len(groups) > 1 else None,
            instructors=tuple(dict.fromkeys(name for team in teams for name in team)),
            in_turn=len(groups) == 1 or all(len(team) < 2 for team in teams),
            needs_room=bool(row["rooms"] or row["seats"] or row["features"]),
            features=row["features"],
            weeks=row["weeks"],
            fortnightly=row["fortnightly"],
            first=row["first"],
            last=row["last"],
            different_days=rule_row("different_days", code, names) in held,
            follows=rule_row("in_order", code, (first_name, row["part"])) in held,
        )
        parts.append(part)
    places = [sum(map(_places, meetings[0])) for meetings in all_meetings]
    return CourseShape(
        code=code,
        title=rows[0]["title"],
        department=rows[0]["department"],
        students=min(filter(None, places), default=0),
        parts=tuple(parts),
    )


def _places(row: Values) -> int:
    return row["limit"] or row["seats"] or 0
