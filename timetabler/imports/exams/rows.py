"""An exam plan's stored data as the rows of its tables, and back."""

from dataclasses import asdict, dataclass, field
from typing import Any

from solver.core import placements
from solver.exams import records
from timetabler.imports.changes import Keyed
from timetabler.imports.progress import Report
from timetabler.kinds.exams.schema import TABLES
from timetabler.plans import loading, storing
from timetabler.plans.models import Absence, Arrangement, Enrolment, Plan, Rule
from timetabler.tables.table import Values, key_of

MANY_ENROLMENTS = 50_000

Tables = dict[str, Keyed]

# By table: the columns that a model knows by another name.
_RENAMED = {
    "exams": {"exam": "code"},
    "periods": {"period": "code", "start": "time"},
    "rooms": {"room": "code"},
    "rules": {"rule": "kind"},
    "absences": {},
    "arrangements": {},
}


@dataclass
class Staged:
    """Whole tables, except for the enrolments: the students to add by exam, and the ids to drop."""

    tables: Tables
    added: dict[str, list[str]] = field(default_factory=dict)
    dropped: list[int] = field(default_factory=list)


def is_large(plan: Plan) -> bool:
    return Enrolment.objects.filter(exam__plan=plan)[MANY_ENROLMENTS:].exists()


def held_tables(plan: Plan) -> Tables:
    """Every table but the enrolments. Exams also say whether they are `listed`."""
    rows = {table: _model_rows(plan, table) for table in _RENAMED}
    rows["pins"] = [
        {"exam": pin.event, "period": pin.slot, "rooms": pin.rooms}
        for pin in loading.load_pins(plan)
    ]
    tables = {
        table: {key_of(TABLES[table], values): values for values in rows[table]} for table in rows
    }
    limits = loading.load_most_rooms(plan), plan.seat_limit
    return tables | {"settings": settings_table(loading.load_weights(plan), *limits)}


def settings_table(weights: records.Weights, most_rooms: int, seat_limit: int | None) -> Keyed:
    settings = asdict(weights) | {"most_rooms": most_rooms, "seat_limit": seat_limit}
    return {
        name: {"setting": name, "value": int(value)}
        for name, value in settings.items()
        if value is not None
    }


def store(plan: Plan, staged: Staged, report: Report) -> None:
    tables = staged.tables
    if "pins" in tables:
        storing.store_pins(plan, [])  # the old ones may hold periods that are about to go
    for table in ("exams", "periods", "rooms"):
        if table in tables:
            report(0.05, f"Storing the {table}")
            storing.replace_coded(plan, getattr(plan, table), _by_code(table, tables[table]))
    storing.change_enrolments(
        plan,
        staged.added,
        staged.dropped,
        lambda fraction: report(0.1 + 0.85 * fraction, "Storing the enrolments"),
    )
    models: dict[str, Any] = {"rules": Rule, "absences": Absence, "arrangements": Arrangement}
    for table, model in models.items():
        if table in tables:
            getattr(plan, table).all().delete()
            rows = tables[table].values()
            model.objects.bulk_create(model(plan=plan, **_fields(table, each)) for each in rows)
    if "pins" in tables:
        storing.store_pins(
            plan,
            [
                placements.Pin(each["exam"], each["period"], each["rooms"])
                for each in tables["pins"].values()
            ],
        )
    if "settings" in tables:
        given = {each["setting"]: each["value"] for each in tables["settings"].values()}
        limits = given.pop("seat_limit", None), given.pop("most_rooms")
        given["per_student"] = bool(given["per_student"])
        storing.store_settings(plan, records.Weights(**given), *limits)


def _model_rows(plan: Plan, table: str) -> list[Values]:
    columns = [each.name for each in TABLES[table].columns] + ["listed"] * (table == "exams")
    stored = getattr(plan, table).values_list(*_fields(table, dict.fromkeys(columns)))
    return [
        {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in zip(columns, row, strict=True)
        }
        for row in stored
    ]


def _fields(table: str, values: Values) -> Values:
    return {_RENAMED[table].get(name, name): value for name, value in values.items()}


def _by_code(table: str, rows: Keyed) -> dict[str, Values]:
    by_code = {}
    for position, values in enumerate(rows.values()):
        order: Values = {} if table == "periods" else {"position": position}
        fields = _fields(table, values) | order
        by_code[fields.pop("code")] = fields
    return by_code
