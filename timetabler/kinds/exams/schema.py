"""The exam problem that a plan's tables describe."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from solver.core.errors import ProblemError
from solver.core.placements import Pin, Room
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Rule, Weights
from timetabler.kinds.exams.arrangements import arrangement
from timetabler.kinds.exams.merging import resolve_exams
from timetabler.kinds.exams.tables import LISTED_IN_VALUES, MOST_SEATS, NEEDED, TABLES, period_of
from timetabler.tables.codes import Codes
from timetabler.tables.reading.files import read_file
from timetabler.tables.reading.inspection import inspect_file
from timetabler.tables.reading.mapping import named_table
from timetabler.tables.reading.result import Enrolments
from timetabler.tables.table import Row, Table, TableError

__all__ = [
    "MOST_SEATS",
    "NEEDED",
    "TABLES",
    "build_problem",
    "read_folder",
    "read_table",
    "table_files",
]

Known = Mapping[str, Codes]
Warn = Callable[[str], None]

_DETAILS = ("title", "minutes", "department", "features", "staff")
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def _ignore(warning: str) -> None:
    pass


def read_table(
    table: str, data: bytes, name: str, warn: Warn = _ignore, tables: Mapping[str, Table] = TABLES
) -> Sequence[Row]:
    """Raises TableError for the first open question or error."""
    reading = inspect_file(data, name, table, tables=tables)
    reading.must_be_ready()
    for warning in reading.warnings:
        warn(str(TableError(name, warning.line, warning.message)))
    return reading.rows


def table_files(folder: Path | str, tables: Mapping[str, Table] = TABLES) -> dict[str, Path]:
    """The file of each table, or the CSV file that it would be if it is absent."""
    found: dict[str, Path] = {}
    for file in sorted(Path(folder).glob("*")):
        table = named_table(file.name, tables) if file.suffix.lower() in _SUFFIXES else None
        if table and found.setdefault(table, file) != file:
            raise TableError(str(file), None, f"{found[table].name} holds {table} too. Keep one.")
    return {table: found.get(table, Path(folder, f"{table}.csv")) for table in tables}


def read_folder(path: Path | str, warn: Warn = _ignore) -> ExamProblem:
    files = table_files(path)
    for table in NEEDED:
        if not files[table].exists():
            cause = "the file is missing. A plan needs at least enrolments.csv and periods.csv."
            raise TableError(str(files[table]), None, cause)
    return build_problem(
        {
            table: read_table(table, read_file(file), str(file), warn)
            for table, file in files.items()
            if file.exists()
        },
        warn,
    )


def build_problem(tables: Mapping[str, Sequence[Row]], warn: Warn = _ignore) -> ExamProblem:
    """Join the tables. A code that refers to nothing is reported with its file and line."""
    rows = {table: tables.get(table, []) for table in TABLES}
    exams = _exams(rows["exams"], rows["enrolments"], warn)
    if not exams or not rows["periods"]:
        raise ProblemError("A timetable needs enrolments and periods.")
    known = {
        "exam": Codes(exam.code for exam in exams),
        "period": Codes(row.values["period"] for row in rows["periods"]),
        "room": Codes(row.values["room"] for row in rows["rooms"]),
    }
    if rows["absences"] or rows["arrangements"]:
        known["student"] = Codes(student for exam in exams for student in exam.students)
        known["staff"] = Codes(person for exam in exams for person in exam.staff)
    problem = ExamProblem(
        exams=exams,
        periods=tuple(period_of(row) for row in rows["periods"]),
        rooms=tuple(_room(row, known) for row in rows["rooms"]),
        rules=tuple(_rule(row, known) for row in rows["rules"]),
        pins=tuple(_pin(row, known) for row in rows["pins"]),
        absences=tuple(_absence(row, known) for row in rows["absences"]),
        arrangements=tuple(_arrangement(row, known, warn) for row in rows["arrangements"]),
        **_settings(rows["settings"], has_rooms=bool(rows["rooms"])),
    )
    listed = [row.values for row in rows["exams"]]
    no_exam = {each["exam"] for each in listed if each["no_exam"]}
    merged = {
        row.values["exam"]: _reference(row, "exam", row.values["merged_into"], known)
        for row in rows["exams"]
        if row.values["merged_into"]
    }
    return resolve_exams(problem, no_exam, merged)


def _exams(listed: Sequence[Row], enrolments: Sequence[Row], warn: Warn) -> tuple[Exam, ...]:
    """Every exam that is either listed or taken. The exams table has the last word on details."""
    taken = enrolments if isinstance(enrolments, Enrolments) else Enrolments.of(enrolments)
    codes = Codes(row.values["exam"] for row in listed)
    students: dict[str, list[str]] = {code: [] for code in codes}
    for code, takers in taken.by_exam().items():
        students.setdefault(codes.spelling(code), []).extend(takers)
    details = {codes.spelling(code): dict(given) for code, given in taken.details.items()}
    for row in listed:
        stated = {name: row.values[name] for name in _DETAILS if name not in row.blank}
        details.setdefault(row.values["exam"], {}).update(stated)
    if listed and (unlisted := [code for code in students if code not in codes]):
        some = ", ".join(unlisted[:5]) + (" ..." if len(unlisted) > 5 else "")
        warn(f"{listed[0].file}: these exams are taken but not listed ({len(unlisted)}): {some}")
    return tuple(
        Exam(code, tuple(dict.fromkeys(takers)), **details.get(code, {}))
        for code, takers in students.items()
    )


def _room(row: Row, known: Known) -> Room:
    values = row.values
    closed = _references(row, "unavailable", "period", known)
    building, penalty, features = values["building"], values["penalty"], values["features"]
    return Room(values["room"], values["seats"], building, closed, penalty, features)


def _absence(row: Row, known: Known) -> Absence:
    periods = _references(row, "periods", "period", known)
    role = row.values["role"]
    return Absence(known[role].spelling(row.values["person"]), periods, role == "staff")


def _arrangement(row: Row, known: Known, warn: Warn) -> Arrangement:
    if (student := known["student"].spelling(row.values["student"])) not in known["student"]:
        warn(str(row.error(f"{student} takes no exam.")))
    return arrangement(student, row.values["extra_time"], row.values["room"])


def _rule(row: Row, known: Known) -> Rule:
    kind, exams = row.values["rule"], _references(row, "exams", "exam", known)
    if len(set(exams)) < len(exams):
        raise row.error(f"the exam {Counter(exams).most_common(1)[0][0]} is listed twice.")
    listed = LISTED_IN_VALUES.get(kind)
    values = _references(row, "values", listed, known) if listed else ()
    return Rule(kind, exams, values, row.values["weight"])


def _pin(row: Row, known: Known) -> Pin:
    exam, period = (_reference(row, what, row.values[what], known) for what in ("exam", "period"))
    return Pin(exam, period, _references(row, "rooms", "room", known))


def _reference(row: Row, what: str, code: str, known: Known) -> str:
    code = known[what].spelling(code)
    row.must_know(what, code, known[what])
    return code


def _references(row: Row, column: str, what: str, known: Known) -> tuple[str, ...]:
    return tuple(
        _reference(row, what, code, known) for code in known[what].mend(row.values[column])
    )


def _settings(rows: Sequence[Row], has_rooms: bool) -> dict[str, Any]:
    """The problem's weights and limits, as keyword arguments."""
    given = {row.values["setting"]: row.values["value"] for row in rows}
    for row in rows:
        if has_rooms and row.values["setting"] == "seat_limit":
            raise row.error("a plan has either rooms or a seat limit per period, not both.")
    limits = {name: given.pop(name) for name in ("seat_limit", "most_rooms") if name in given}
    per_student = bool(given.pop("per_student", False))
    return limits | {"weights": Weights(**given, per_student=per_student)}
