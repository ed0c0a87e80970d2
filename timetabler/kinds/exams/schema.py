"""How an exam plan's tables become its problem.

Enrolments may run to millions, so they are not rows of `Tables`. An exam's row holds its own
`students` instead. It also says whether it is `listed`, or known only from its enrolments.
"""

from collections.abc import Iterator
from dataclasses import asdict, replace

from solver.core.errors import ProblemError
from solver.core.placements import Pin, Room
from solver.exams.formats import itc2007, toronto
from solver.exams.records import COHORT, Absence, Arrangement, Exam, ExamProblem, Journey
from timetabler.kinds.exams import availability, programmes, timetable_csv
from timetabler.kinds.exams.alternative_list import fresh_alternatives
from timetabler.kinds.exams.arrangements import extra_time_fields, extra_time_of
from timetabler.kinds.exams.group_rules import resolved
from timetabler.kinds.exams.guesser import ExamGuesser, is_timetable
from timetabler.kinds.exams.matches import MATCHES
from timetabler.kinds.exams.merging import resolve_exams
from timetabler.kinds.exams.presets import PRESETS
from timetabler.kinds.exams.rule_table import rule_of, rule_row
from timetabler.kinds.exams.sample import sample_university
from timetabler.kinds.exams.settings import (
    DEFAULT_SETTINGS,
    LIMITS,
    SETTINGS,
    limits_of,
    weights_of,
)
from timetabler.kinds.exams.tables import (
    ABSENCES,
    ARRANGEMENTS,
    EXAMPLES,
    EXAMS,
    PERIODS,
    PINS,
    ROOMS,
    TABLES,
    TRAVEL,
    period_of,
)
from timetabler.kinds.exams.two_sittings import join_sittings, split_sittings
from timetabler.tables.benchmarks import BenchmarkFormat
from timetabler.tables.codes import Codes
from timetabler.tables.reading.result import Enrolments
from timetabler.tables.records import record_of, row_of
from timetabler.tables.schema import FileRows, Schema, StandIn, Warn
from timetabler.tables.settings import settings_of, settings_rows
from timetabler.tables.table import Row, Tables, Values

ROOMS_OR_SEAT_LIMIT = "a plan has either rooms or a seat limit per period, not both."


def build(tables: Tables) -> ExamProblem:
    exams = sorted(tables["exams"], key=lambda row: not row["listed"])
    if exams and all(
        row["no_exam"] or row["merged_into"] not in ("", row["exam"]) for row in exams
    ):
        raise ProblemError("Every course in this plan is marked as having no exam.")
    settings = DEFAULT_SETTINGS | settings_of(tables["settings"])
    problem = ExamProblem(
        exams=tuple(map(_exam, exams)),
        periods=tuple(map(period_of, tables["periods"])),
        rooms=tuple(record_of(Room, ROOMS, row) for row in tables["rooms"]),
        rules=tuple(map(rule_of, tables["rules"])),
        pins=tuple(record_of(Pin, PINS, row) for row in tables["pins"]),
        absences=_absences(tables),
        arrangements=tuple(
            record_of(Arrangement, ARRANGEMENTS, row, **extra_time_fields(row["extra_time"]))
            for row in tables["arrangements"]
        ),
        weights=weights_of(settings),
        seat_limit=None if tables["rooms"] else settings["seat_limit"],
        journeys=tuple(record_of(Journey, TRAVEL, row) for row in tables["travel"]),
        other_departments={row["exam"]: row["also_in"] for row in exams if row.get("also_in")},
        **limits_of(settings),
    )
    no_exam = {row["exam"] for row in exams if row["no_exam"]}
    merged = {row["exam"]: row["merged_into"] for row in exams if row["merged_into"]}
    held_twice = {row["exam"] for row in exams if row["sittings"] == 2}
    return split_sittings(resolved(resolve_exams(problem, no_exam, merged)), held_twice)


def rows(problem: ExamProblem) -> Tables:
    problem, held_twice = join_sittings(problem)
    limits = {name: getattr(problem, name) for name in (*LIMITS, "seat_limit")}
    return {
        "exams": [
            row_of(
                exam,
                EXAMS,
                listed=True,
                students=exam.students,
                also_listed=exam.also_listed,
                also_in=problem.other_departments.get(exam.code, ()),
                sittings=2 if exam.code in held_twice else 1,
            )
            for exam in problem.exams
        ],
        "periods": [
            row_of(period, PERIODS, date=period.start.date(), start=period.start.time())
            for period in problem.periods
        ],
        "rooms": [row_of(room, ROOMS) for room in problem.rooms],
        "rules": [rule_row(rule) for rule in problem.rules],
        "pins": [row_of(pin, PINS) for pin in problem.pins],
        "absences": [_absence_row(absence) for absence in problem.absences],
        "arrangements": [
            row_of(arrangement, ARRANGEMENTS, extra_time=extra_time_of(arrangement))
            for arrangement in problem.arrangements
        ],
        "travel": [row_of(journey, TRAVEL) for journey in problem.journeys],
        "settings": settings_rows(asdict(problem.weights) | limits),
    }


def join_enrolments(files: FileRows, warn: Warn) -> FileRows:
    """Give a row with its students to every exam that is either listed or taken."""
    enrolments, listed = files.get("enrolments", Enrolments()), files.get("exams", [])
    assert isinstance(enrolments, Enrolments)
    codes = Codes(row.values["exam"] for row in listed)
    students: dict[str, list[str]] = {code: [] for code in codes}
    for code, takers in enrolments.by_exam().items():
        students.setdefault(codes.spelling(code), []).extend(takers)
    details = {codes.spelling(code): given for code, given in enrolments.details.items()}

    unlisted = [code for code in students if code not in codes]
    if listed and unlisted:
        some = ", ".join(unlisted[:5]) + (" ..." if len(unlisted) > 5 else "")
        warn(f"{listed[0].file}: these exams are taken but not listed ({len(unlisted)}): {some}")

    stated = {row.values["exam"]: row for row in listed}
    exams = []
    for code, takers in students.items():
        row = stated.get(code) or Row(0, {"exam": code}, enrolments.file)
        # The exams table has the last word on what the enrolments say about an exam.
        given = {name: value for name, value in row.values.items() if name not in row.blank}
        values = EXAMS.defaults | details.get(code, {}) | given
        values |= {"listed": code in stated, "students": tuple(dict.fromkeys(takers))}
        exams.append(replace(row, values=programmes.settled(values, has_students=bool(takers))))

    _check_folder(files)
    return {**files, "exams": exams}


def _says_who_sits(exam: Values) -> bool:
    return bool(exam["size"] or exam["cohorts"])


def implied_codes(tables: Tables, target: str) -> Iterator[str]:
    """Students, staff and cohorts have no table. They are known from their exams."""
    if target in availability.SUBJECTS.values():
        for exam in tables["exams"]:
            yield from exam.get(target, ())


def _exam(row: Values) -> Exam:
    return record_of(
        Exam, EXAMS, row, students=row.get("students", ()), also_listed=row.get("also_listed", ())
    )


def _absences(tables: Tables) -> tuple[Absence, ...]:
    periods = [period_of(row) for row in tables["periods"]]
    meant = availability.meaning_among(periods)
    return tuple(
        record_of(
            Absence,
            ABSENCES,
            row,
            person=COHORT + row["person"] if row["role"] == "cohort" else row["person"],
            staff=row["role"] == "staff",
            periods=meant(row),
            listed=row["periods"] if row["when"] else (),
        )
        for row in tables["absences"]
    )


def _absence_row(absence: Absence) -> Values:
    row = row_of(absence, ABSENCES, role="staff" if absence.staff else "student")
    if absence.when:
        row["periods"] = absence.listed
    if absence.person.startswith(COHORT) and not absence.staff:
        row |= {"person": absence.person.removeprefix(COHORT), "role": "cohort"}
    return row


def _check_folder(files: FileRows) -> None:
    for row in files.get("settings", ()):
        if row.values["setting"] == "seat_limit" and files.get("rooms"):
            raise row.error(ROOMS_OR_SEAT_LIMIT)


SCHEMA = Schema(
    kind="exams",
    problem_type=ExamProblem,
    tables=TABLES,
    needed=("enrolments", "periods"),
    people={"enrolments": "student", "exams": "staff"},
    stand_ins={
        "enrolments": StandIn(table="exams", counts=_says_who_sits, words="sizes or cohorts")
    },
    settings=SETTINGS,
    default_settings=DEFAULT_SETTINGS,
    presets=PRESETS,
    matches=MATCHES,
    build=build,
    rows=rows,
    sample=sample_university,
    read_timetable=timetable_csv.read_timetable,
    is_timetable=is_timetable,
    by_person_holds="enrolments",
    write_timetable=timetable_csv.write_timetable,
    alternatives=fresh_alternatives,
    examples=EXAMPLES,
    benchmarks=(
        BenchmarkFormat(
            name="Toronto",
            suffix=".stu",
            read=toronto.read,
            read_solution=toronto.read_solution,
            write_solution=toronto.write_solution,
            needs_periods=True,
        ),
        BenchmarkFormat(
            name="ITC2007",
            suffix=".exam",
            read=itc2007.read,
            read_solution=itc2007.read_solution,
            write_solution=itc2007.write_solution,
        ),
    ),
    guesser=ExamGuesser(),
    bulk_table="enrolments",
    join_enrolments=join_enrolments,
    implied_codes=implied_codes,
)
