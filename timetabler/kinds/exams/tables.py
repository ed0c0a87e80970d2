"""The tables of an exam plan."""

from dataclasses import fields
from datetime import datetime

from solver.core.placements import MOST_WEIGHT
from solver.exams.records import (
    DEFAULT_MINUTES,
    MOST_ROOMS,
    Period,
    Weights,
    overlapping,
)
from solver.exams.rules import RULE_TYPES
from timetabler.kinds.exams import arrangements
from timetabler.tables import cells, typed
from timetabler.tables.table import Column, Row, Table

MOST_SEATS = 1_000_000
NEEDED = ("enrolments", "periods")

_WEIGHT = cells.whole(0, MOST_WEIGHT)
_SETTINGS = {each.name: _WEIGHT for each in fields(Weights)} | {
    "overload_exams": cells.whole(2, MOST_WEIGHT),
    "per_student": cells.whole(0, 1),
    "seat_limit": cells.whole(1, MOST_SEATS),
    "most_rooms": cells.whole(1, MOST_ROOMS),
}
LISTED_IN_VALUES = {"periods": "period", "rooms": "room"}  # by kind of rule


def period_of(row: Row) -> Period:
    values = row.values
    start = datetime.combine(values["date"], values["start"])
    return Period(values["period"], start, values["minutes"], values["penalty"])


def _check_periods(rows: list[Row]) -> None:
    by_period = {period_of(row): row for row in rows}
    for first, second in overlapping(by_period):
        raise by_period[second].error(
            f"the period {second.code} starts at {second.start:%H:%M} on {second.start:%Y-%m-%d}, "
            f"before {first.code} ends at {first.end:%H:%M}. Periods may not overlap."
        )


def _check_rules(rows: list[Row]) -> None:
    for row in rows:
        kind, values = row.values["rule"], row.values["values"]
        if kind in LISTED_IN_VALUES and not values:
            raise row.error(f"a {kind} rule needs the allowed {kind} in its values cell.")
        if kind not in LISTED_IN_VALUES and values:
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
                Column("minutes", typed.minutes, default=DEFAULT_MINUTES),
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
                Column("date", typed.day, required=True),
                Column("start", typed.clock, required=True),
                Column("minutes", typed.minutes, required=True),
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
                Column("rule", cells.choice(tuple(RULE_TYPES)), required=True),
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
            "arrangements",
            (
                _code("student"),
                Column("extra_time", arrangements.extra_time, default=""),
                Column("room", arrangements.side_room, default=""),
            ),
            key=("student",),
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
