"""Uploaded tables and benchmark files, checked and then stored whole or not at all."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import PurePath

from solver.errors import ProblemError
from solver.exams import records
from solver.formats import itc2007, toronto
from timetabler.plans import loading, storing
from timetabler.plans.models import Plan
from timetabler.plans.references import check_kept, references
from timetabler.tables import exams as exam_tables
from timetabler.tables.layout import Row, TableError
from timetabler.tables.reader import decode

Tables = Mapping[str, list[Row]]


def read_tables(files: Iterable[tuple[str, bytes]]) -> Tables:
    """Recognise and read each file, given as its name and contents."""
    tables: dict[str, list[Row]] = {}
    names: dict[str, str] = {}
    for name, data in files:
        decode(data, name)
        table = exam_tables.guess_table(name, data)
        if table is None:
            cause = "its first line does not have the headings of any table listed on this page."
            raise TableError(name, None, cause)
        if table in tables:
            raise TableError(name, None, f"{names[table]} holds {table} too. Join the two files.")
        tables[table], names[table] = exam_tables.read_table(table, data, name), name
    return tables


def import_tables(plan: Plan, tables: Tables) -> None:
    """Each table replaces the plan's own, and must agree with those that stay."""
    with plan.changing():
        exams, listed = _exams_after(plan, tables)
        known = {
            "exam": {exam.code for exam in exams},
            "period": _codes(tables, "period", plan.periods.values_list("code", flat=True)),
            "room": _codes(tables, "room", plan.rooms.values_list("code", flat=True)),
        }
        rooms = [exam_tables._room(row, known) for row in tables.get("rooms", [])]
        rules = [exam_tables._rule(row, known) for row in tables.get("rules", [])]
        pins = [exam_tables._pin(row, known) for row in tables.get("pins", [])]
        settings = exam_tables._settings(tables.get("settings", []), bool(known["room"]))
        check_kept((each for each in references(plan) if each.table not in tables), known)

        if "pins" in tables:
            storing.store_pins(plan, [])  # the old ones may hold periods that are about to go
        if "exams" in tables or "enrolments" in tables:
            storing.store_exams(plan, exams, listed)
        if "enrolments" in tables:
            storing.store_enrolments(plan, exams)
        if "periods" in tables:
            storing.store_periods(plan, [exam_tables._period(row) for row in tables["periods"]])
        if "rooms" in tables:
            storing.store_rooms(plan, rooms)
        if "rules" in tables:
            storing.store_rules(plan, rules)
        if "pins" in tables:
            storing.store_pins(plan, pins)
        if "settings" in tables:
            storing.store_settings(plan, **settings)


def read_benchmark(
    name: str, data: bytes, periods: int | None, seats: int | None
) -> records.ExamProblem:
    match PurePath(name).suffix.lower():
        case ".stu" if periods:
            return toronto.read(decode(data, name), name, periods, seats)
        case ".stu":
            raise ProblemError(f"{name} does not say how many periods there are. Give a number.")
        case ".exam" if periods or seats:
            raise ProblemError(f"{name} has its own periods and rooms. Leave both numbers blank.")
        case ".exam":
            return itc2007.read(decode(data, name), name)
    raise ProblemError(f"{name} is neither a Toronto .stu file nor an ITC2007 .exam file.")


def _codes(tables: Tables, what: str, held: Iterable[str]) -> set[str]:
    rows = tables.get(f"{what}s")
    return set(held) if rows is None else {row.values[what] for row in rows}


def _exams_after(plan: Plan, tables: Tables) -> tuple[list[records.Exam], set[str]]:
    """Every exam that will be either listed or taken, and the codes of those that are listed."""
    held = () if "exams" in tables and "enrolments" in tables else loading.load_exams(plan)
    if "exams" in tables:
        described = exam_tables._exams(tables["exams"], [])
    else:
        codes = set(plan.exams.filter(listed=True).values_list("code", flat=True))
        described = tuple(exam for exam in held if exam.code in codes)
    taken = exam_tables._exams([], tables["enrolments"]) if "enrolments" in tables else held
    students = {exam.code: exam.students for exam in taken if exam.students}
    exams = [replace(exam, students=students.pop(exam.code, ())) for exam in described]
    exams += [records.Exam(code, takers) for code, takers in students.items()]
    return exams, {exam.code for exam in described}
