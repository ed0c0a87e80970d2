"""The tables of an exam plan, and the problem that they describe."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import fields
from datetime import datetime
from pathlib import Path
from typing import Any

from solver.errors import ProblemError
from solver.exams.records import (
    DEFAULT_MINUTES,
    MOST_ROOMS,
    MOST_WEIGHT,
    RULE_KINDS,
    Absence,
    Exam,
    ExamProblem,
    Period,
    Pin,
    Room,
    Rule,
    Weights,
    overlapping,
)
from timetabler.tables import cells
from timetabler.tables.layout import Column, Row, Table, TableError
from timetabler.tables.merging import resolve_exams
from timetabler.tables.reader import read_file, read_rows, recognise

MOST_SEATS = 1_000_000
NEEDED = ("enrolments", "periods")

_MINUTES = cells.whole(1, 24 * 60)
_WEIGHT = cells.whole(0, MOST_WEIGHT)
_SETTINGS = {each.name: _WEIGHT for each in fields(Weights)} | {
    "overload_exams": cells.whole(2, MOST_WEIGHT),
    "per_student": cells.whole(0, 1),
    "seat_limit": cells.whole(1, MOST_SEATS),
    "most_rooms": cells.whole(1, MOST_ROOMS),
}
_DETAILS = ("title", "minutes", "department", "features", "staff")
_LISTED_IN_VALUES = {"periods": "period", "rooms": "room"}  # by kind of rule


def _period(row: Row) -> Period:
    values = row.values
    start = datetime.combine(values["date"], values["start"])
    return Period(values["period"], start, values["minutes"], values["penalty"])


def _check_periods(rows: list[Row]) -> None:
    by_period = {_period(row): row for row in rows}
    for first, second in overlapping(by_period):
        raise by_period[second].error(
            f"the period {second.code} starts at {second.start:%H:%M} on {second.start:%Y-%m-%d}, "
            f"before {first.code} ends at {first.end:%H:%M}. Periods may not overlap."
        )


def _check_rules(rows: list[Row]) -> None:
    for row in rows:
        kind, values = row.values["rule"], row.values["values"]
        if kind in _LISTED_IN_VALUES and not values:
            raise row.error(f"a {kind} rule needs the allowed {kind} in its values cell.")
        if kind not in _LISTED_IN_VALUES and values:
            raise row.error(f"a {kind} rule takes no values. List all of its exams in one cell.")


def _check_settings(rows: list[Row]) -> None:
    for row in rows:
        setting, value = row.values["setting"], row.values["value"]
        try:
            _SETTINGS[setting](str(value))
        except ValueError as error:
            raise row.error(f"{setting} is {value}: {error}.") from None


def _code(name: str) -> Column:
    return Column(name, cells.code, required=True)


_PENALTY = Column("penalty", _WEIGHT, default=0)
_FEATURES = Column("features", cells.codes, default=())

TABLES = {
    table.name: table
    for table in (
        Table("enrolments", (_code("student"), _code("exam")), key=("student", "exam")),
        Table(
            "exams",
            (
                _code("exam"),
                Column("title", cells.text, default=""),
                Column("minutes", _MINUTES, default=DEFAULT_MINUTES),
                Column("department", cells.text, default=""),
                _FEATURES,
                Column("staff", cells.codes, default=()),
                Column("no_exam", cells.yes_or_no, default=False),
                Column("merged_into", cells.code, default=""),
            ),
            key=("exam",),
        ),
        Table(
            "periods",
            (
                _code("period"),
                Column("date", cells.day, required=True),
                Column("start", cells.clock, required=True),
                Column("minutes", _MINUTES, required=True),
                _PENALTY,
            ),
            key=("period",),
            check=_check_periods,
        ),
        Table(
            "rooms",
            (
                _code("room"),
                Column("seats", cells.whole(1, MOST_SEATS), required=True),
                Column("building", cells.text, default=""),
                Column("unavailable", cells.codes, default=()),
                _PENALTY,
                _FEATURES,
            ),
            key=("room",),
        ),
        Table(
            "rules",
            (
                Column("rule", cells.choice(RULE_KINDS), required=True),
                Column("exams", cells.codes, required=True),
                Column("values", cells.codes, default=()),
                Column("weight", _WEIGHT),
            ),
            check=_check_rules,
        ),
        Table(
            "pins",
            (_code("exam"), _code("period"), Column("rooms", cells.codes, default=())),
            key=("exam",),
        ),
        Table(
            "absences",
            (
                _code("person"),
                Column("role", cells.choice(("student", "staff")), default="student"),
                Column("periods", cells.codes, required=True),
            ),
        ),
        Table(
            "settings",
            (
                Column("setting", cells.choice(_SETTINGS), required=True),
                Column("value", cells.whole(0, MOST_SEATS), required=True),
            ),
            key=("setting",),
            check=_check_settings,
        ),
    )
}


def read_table(table: str, data: bytes, name: str) -> list[Row]:
    rows = read_rows(TABLES[table], data, name)
    if table in NEEDED and not rows:
        raise TableError(name, None, f"there are no {table} under the headings.")
    return rows


def guess_table(name: str, data: bytes) -> str | None:
    table = recognise(TABLES.values(), name, data)
    return table.name if table else None


def table_files(folder: Path | str) -> dict[str, Path]:
    return {table: Path(folder, f"{table}.csv") for table in TABLES}


def read_folder(path: Path | str) -> ExamProblem:
    files = table_files(path)
    for table in NEEDED:
        if not files[table].exists():
            cause = "the file is missing. A plan needs at least enrolments.csv and periods.csv."
            raise TableError(str(files[table]), None, cause)
    return build_problem(
        {
            table: read_table(table, read_file(file), str(file))
            for table, file in files.items()
            if file.exists()
        }
    )


def build_problem(tables: Mapping[str, list[Row]]) -> ExamProblem:
    """Join the tables. A code that refers to nothing is reported with its file and line."""
    rows = {table: tables.get(table, []) for table in TABLES}
    exams = _exams(rows["exams"], rows["enrolments"])
    if not exams or not rows["periods"]:
        raise ProblemError("A timetable needs enrolments and periods.")
    known = {
        "exam": {exam.code for exam in exams},
        "period": {row.values["period"] for row in rows["periods"]},
        "room": {row.values["room"] for row in rows["rooms"]},
    }
    problem = ExamProblem(
        exams=exams,
        periods=tuple(_period(row) for row in rows["periods"]),
        rooms=tuple(_room(row, known) for row in rows["rooms"]),
        rules=tuple(_rule(row, known) for row in rows["rules"]),
        pins=tuple(_pin(row, known) for row in rows["pins"]),
        absences=tuple(_absence(row, known) for row in rows["absences"]),
        **_settings(rows["settings"], has_rooms=bool(rows["rooms"])),
    )
    listed = [row.values for row in rows["exams"]]
    no_exam = {each["exam"] for each in listed if each["no_exam"]}
    merged = {each["exam"]: each["merged_into"] for each in listed if each["merged_into"]}
    return resolve_exams(problem, no_exam, merged)


Known = Mapping[str, Collection[str]]


def _exams(listed: list[Row], enrolments: list[Row]) -> tuple[Exam, ...]:
    """Every exam that is either listed or taken."""
    details = {row.values["exam"]: row.values for row in listed}
    students: dict[str, list[str]] = {code: [] for code in details}
    for row in enrolments:
        students.setdefault(row.values["exam"], []).append(row.values["student"])

    def exam(code: str) -> Exam:
        given = {name: value for name, value in details.get(code, {}).items() if name in _DETAILS}
        return Exam(code, tuple(students[code]), **given)

    return tuple(exam(code) for code in students)


def _room(row: Row, known: Known) -> Room:
    values = row.values
    closed = _references(row, "unavailable", "period", known)
    building, penalty, features = values["building"], values["penalty"], values["features"]
    return Room(values["room"], values["seats"], building, closed, penalty, features)


def _absence(row: Row, known: Known) -> Absence:
    periods = _references(row, "periods", "period", known)
    return Absence(row.values["person"], periods, row.values["role"] == "staff")


def _rule(row: Row, known: Known) -> Rule:
    kind, exams = row.values["rule"], _references(row, "exams", "exam", known)
    if len(set(exams)) < len(exams):
        raise row.error(f"the exam {Counter(exams).most_common(1)[0][0]} is listed twice.")
    listed = _LISTED_IN_VALUES.get(kind)
    values = _references(row, "values", listed, known) if listed else ()
    return Rule(kind, exams, values, row.values["weight"])


def _pin(row: Row, known: Known) -> Pin:
    for what in ("exam", "period"):
        row.must_know(what, row.values[what], known[what])
    return Pin(row.values["exam"], row.values["period"], _references(row, "rooms", "room", known))


def _references(row: Row, column: str, what: str, known: Known) -> tuple[str, ...]:
    listed = row.values[column]
    if any(code not in known[what] for code in listed):
        listed = cells.rejoin(listed, known[what]) or listed
    for code in listed:
        row.must_know(what, code, known[what])
    return listed


def _settings(rows: list[Row], has_rooms: bool) -> dict[str, Any]:
    """The problem's weights and limits, as keyword arguments."""
    given = {row.values["setting"]: row.values["value"] for row in rows}
    for row in rows:
        if has_rooms and row.values["setting"] == "seat_limit":
            raise row.error("a plan has either rooms or a seat limit per period, not both.")
    limits = {name: given.pop(name) for name in ("seat_limit", "most_rooms") if name in given}
    per_student = bool(given.pop("per_student", False))
    return limits | {"weights": Weights(**given, per_student=per_student)}
