"""Work out what an exam plan will hold after an upload, without writing anything."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime
from typing import cast

from solver.core.errors import ProblemError
from solver.exams import records
from timetabler.imports.changes import Keyed, Preview, compare, defaults, overlay
from timetabler.imports.exams import links
from timetabler.imports.exams.enrolments import Takers, stage_enrolments
from timetabler.imports.exams.rows import Staged, Tables, held_tables, settings_table
from timetabler.imports.sources import ReadFile
from timetabler.kinds.exams.merging import final_code
from timetabler.kinds.exams.schema import TABLES
from timetabler.plans.models import Plan
from timetabler.plans.wording import count, some_of
from timetabler.tables import limits
from timetabler.tables.codes import Codes
from timetabler.tables.reading.result import Enrolments
from timetabler.tables.table import Row

_BY_HAND = ("no_exam", "merged_into", "staff", "features")

Rows = list[tuple[Row, set[str]]]


def stage(plan: Plan, preview: Preview) -> Staged:
    files: dict[str, list[ReadFile]] = defaultdict(list)
    for file in preview.used:
        files[str(file.reading.table)].append(file)
    adds = {table for table in files if all(file.source.adds for file in files[table])}
    rows = {table: _rows(files[table]) for table in files if table != "enrolments"}
    held, staged = held_tables(plan), Staged({})
    after = dict(held)

    def lay_over(table: str) -> None:
        if table in rows:
            after[table] = overlay(TABLES[table], held[table], rows[table], table in adds)

    if "exams" in rows:
        rows["exams"] = _respelt(rows["exams"], _codes(held["exams"]))
    uploaded = [row.values["exam"] for row, _ in rows.get("exams", [])]
    known = Codes([*map(str, held["exams"]), *uploaded])
    if "enrolments" in files:
        takers, details = _takers(files["enrolments"], known)
        preview.changes += stage_enrolments(plan, takers, "enrolments" in adds, staged)
    else:
        sat = plan.exams.filter(enrolments__isnull=False).order_by().distinct()
        takers, details = {code: {} for code in sat.values_list("code", flat=True)}, {}
    described = _described(held["exams"], details)

    lay_over("periods")
    lay_over("rooms")
    codes = {table: _codes(after[table]) for table in ("periods", "rooms")}
    codes["exams"] = Codes([*known, *takers])
    for table in rows:
        rows[table] = [(links.linked(table, row, codes), has) for row, has in rows[table]]
    if "arrangements" in rows:
        students = [student for own in takers.values() for student in own]
        students += plan.students.values_list("code", flat=True)
        rows["arrangements"] = _respelt(rows["arrangements"], Codes(students), "student")
        if unknown := sorted(
            {row.values["student"] for row, _ in rows["arrangements"]} - {*students}
        ):
            preview.effects.append(f"These have arrangements, but no exam: {some_of(unknown, 5)}.")
    for table in ("rooms", "rules", "pins", "absences", "arrangements", "settings"):
        lay_over(table)
    if "settings" in rows:
        usual = settings_table(records.Weights(), records.MOST_ROOMS, None)
        after["settings"] = usual | after["settings"]
        if after["rooms"] and "seat_limit" in after["settings"]:
            raise ProblemError("A plan has either rooms or a seat limit per period, not both.")
    if "exams" in files or "enrolments" in files:
        listed = {code: each for code, each in described.items() if each["listed"]}
        if "exams" in rows:
            given = overlay(TABLES["exams"], described, rows["exams"], adds=False)
            given = {code: each | {"listed": True} for code, each in given.items()}
            listed = listed | given if "exams" in adds else given
        preview.effects += _settle_exams(after, listed, described, takers)

    preview.effects += links.settle_kept(held, after)
    staged.tables = {name: table for name, table in after.items() if table is not held[name]}
    preview.changes += [
        compare(TABLES[name], held[name], after[name]) for name in TABLES if name in staged.tables
    ]
    _check(after, preview)
    return staged


def _rows(files: list[ReadFile]) -> Rows:
    rows = []
    for file in files:
        has = {name for name, columns in file.reading.choices.columns.items() if columns}
        has |= set(TABLES[str(file.reading.table)].required)
        rows += [(row, has) for row in file.reading.rows]
    return rows


def _codes(table: Keyed) -> Codes:
    return Codes([*map(str, table)])


def _renaming(codes: Collection[str], known: Codes) -> dict[str, str]:
    """Codes that one file tells apart stay apart."""
    found = {code: known.spelling(code) for code in codes}
    claims = defaultdict(list)
    for code, spelt in found.items():
        claims[spelt].append(code)
    return {code: spelt if len(claims[spelt]) == 1 else code for code, spelt in found.items()}


def _respelt(rows: Rows, known: Codes, name: str = "exam") -> Rows:
    spelt = _renaming({row.values[name] for row, _ in rows}, known)
    return [
        (replace(row, values=row.values | {name: spelt[row.values[name]]}), has)
        for row, has in rows
    ]


def _takers(files: list[ReadFile], known: Codes) -> tuple[Takers, Keyed]:
    """Each exam's students, and whatever else the enrolments say about it."""
    takers: Takers = {}
    details: Keyed = {}
    for file in files:
        enrolments = cast(Enrolments, file.reading.rows)
        by_exam = enrolments.by_exam()
        for code, spelt in _renaming(by_exam, known).items():
            takers.setdefault(spelt, {}).update(dict.fromkeys(by_exam[code]))
            details[spelt] = details.get(spelt, {}) | enrolments.details.get(code, {})
        known = Codes([*known, *takers])
    return takers, details


def _described(held: Keyed, details: Keyed) -> Keyed:
    """Every exam that the plan or the enrolments know. One with a stated length is listed."""
    described = dict(held)
    for code, given in details.items():
        exam = held.get(code) or defaults(TABLES["exams"]) | {"exam": code, "listed": False}
        described[code] = exam | given | {"listed": exam["listed"] or "minutes" in given}
    return described


def _settle_exams(after: Tables, listed: Keyed, described: Keyed, takers: Takers) -> Iterator[str]:
    """An exam stays while it is listed, taken, or has work of the user's that would be lost."""
    exams = listed | {
        code: each for code, each in described.items() if code in takers and code not in listed
    }
    marked = {
        code: each
        for code, each in described.items()
        if code not in exams and any(each[name] for name in _BY_HAND)
    }
    named = {
        code
        for reference in links.references(after | {"exams": exams | marked})
        if reference.what == "exam"
        for code in reference.codes
    }
    spared = marked | {code: described[code] for code in sorted(named) if code not in exams}
    after["exams"] = exams | spared
    if spared:
        yield (
            f"Kept without students, for the sake of a rule, pin, merge or mark of yours: "
            f"{some_of([*map(str, spared)], 5)}."
        )
    merged = {each["merged_into"] for each in exams.values()}
    idle = [str(code) for code in exams if code not in takers and code not in merged]
    if takers and idle:
        yield f"No student takes {count(len(idle), 'exams')} of the plan: {some_of(idle, 5)}."


def _check(after: Tables, preview: Preview) -> None:
    for change in preview.changes:
        if change.total > limits.MOST.get(change.table, change.total):
            raise ProblemError(f"With these files, {limits.too_many(change.table)}")
    merged = {each["exam"]: each["merged_into"] for each in after["exams"].values()}
    for code in merged:
        final_code(code, merged)
    periods = [
        records.Period(
            each["period"], datetime.combine(each["date"], each["start"]), each["minutes"]
        )
        for each in after["periods"].values()
    ]
    for first, second in records.overlapping(periods):
        raise ProblemError(f"The period {second.code} would start before {first.code} ends.")
