"""An exam plan's tables in typed models, with a bulk path for its enrolments."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict

from django.db.models import BooleanField, FloatField, IntegerField, Model, QuerySet

from solver.core.errors import ProblemError
from solver.exams.records import ExamProblem
from timetabler.kinds.exams import enrolling, enrolment_changes, models, tables
from timetabler.kinds.exams.enrolment_restoring import restore_enrolments
from timetabler.kinds.exams.model_tables import ModelTable, PinTable
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.kinds.exams.settings import DEFAULT_SETTINGS, weights_of
from timetabler.kinds.exams.two_sittings import join_sittings
from timetabler.plans.models import Plan
from timetabler.plans.storage import Bulk, BulkChange, Storage
from timetabler.tables.edits import ROW_ID
from timetabler.tables.settings import settings_of, settings_rows
from timetabler.tables.table import Column, Table, Tables, Values

MANY_ENROLMENTS = 50_000

# In an order in which each can be written: pins come after the exams and periods that they name.
MODEL_TABLES = {
    each.table.name: each
    for each in (
        ModelTable(tables.EXAMS, models.Exam, extra=("listed",)),
        ModelTable(tables.PERIODS, models.Period, renamed={"start": "time"}),
        ModelTable(tables.ROOMS, models.Room),
        ModelTable(tables.RULES, models.Rule),
        PinTable(tables.PINS, models.Pin),
        ModelTable(tables.ABSENCES, models.Absence),
        ModelTable(tables.ARRANGEMENTS, models.Arrangement),
        ModelTable(tables.TRAVEL, models.Journey),
    )
}


class ExamStorage(Storage[ExamProblem]):
    apart_from_bulk = frozenset({*MODEL_TABLES, "settings"} - {"exams"})

    def load(self, plan: Plan) -> Tables:
        """The exams come without their students."""
        loaded = {name: each.load(plan) for name, each in MODEL_TABLES.items()}
        return loaded | {"settings": settings_rows(_load_settings(plan))}

    def store(self, plan: Plan, tables: Tables) -> None:
        gone = {
            name: each.write(plan, tables[name])
            for name, each in MODEL_TABLES.items()
            if name in tables
        }
        for name, ids in gone.items():
            MODEL_TABLES[name].delete(ids)
        if "settings" in tables:
            store_settings(plan, tables["settings"])

    def query(self, plan: Plan, table: Table) -> QuerySet:
        return MODEL_TABLES[table.name].query(plan)

    def values(self, table: Table, stored: Model) -> Values:
        return MODEL_TABLES[table.name].values(stored)

    def order_field(self, table: Table, column: Column) -> str:
        return MODEL_TABLES[table.name].lookup(column)

    def search_fields(self, table: Table) -> list[str]:
        """Every column but those of numbers and switches."""
        held = MODEL_TABLES[table.name]
        return [
            held.lookup(column)
            for column in table.columns
            if not isinstance(
                held.model._meta.get_field(held.field_name(column)),
                IntegerField | FloatField | BooleanField,
            )
        ]

    def form_field(self, table: Table, column: Column) -> str:
        return MODEL_TABLES[table.name].field_name(column)

    def people(self, plan: Plan) -> set[str]:
        return super().people(plan).union(plan.students.values_list("code", flat=True))

    def is_large(self, plan: Plan) -> bool:
        return enrolling.enrolments_of(plan)[MANY_ENROLMENTS:].exists()

    def contents(self, plan: Plan) -> Tables:
        loaded = self.load(plan)
        for name in MODEL_TABLES:
            for row in loaded[name]:
                del row[ROW_ID]
                row.pop("position", None)
        return loaded

    def load_bulk(self, plan: Plan) -> Bulk:
        return enrolment_changes.held_enrolments(plan)

    def bulk_change(self, plan: Plan, wanted: Bulk) -> BulkChange:
        return restore_enrolments(plan, wanted)

    def problem(self, plan: Plan) -> ExamProblem:
        loaded = self.load(plan)
        if not loaded["exams"]:
            raise ProblemError(
                "This plan has no exams yet. Upload its enrolments or its exams first."
            )
        students = enrolling.students_by_exam(plan)
        for row in loaded["exams"]:
            row["students"] = tuple(students[row["id"]])
        return self.schema.problem(loaded)

    def store_problem(self, plan: Plan, problem: ExamProblem) -> None:
        super().store_problem(plan, problem)
        whole, _ = join_sittings(problem)
        enrolling.change_enrolments(plan, {exam.code: exam.students for exam in whole.exams})

    def export(self, plan: Plan) -> Mapping[str, Iterable[Values]]:
        """Merged codes and courses without an exam are written as they are stored, not resolved."""
        loaded = self.load(plan)
        loaded["exams"] = [row for row in loaded["exams"] if row["listed"]]
        if loaded["rooms"]:  # a folder may not have both
            loaded["settings"] = [
                row for row in loaded["settings"] if row["setting"] != "seat_limit"
            ]
        return {"enrolments": enrolling.enrolment_rows(plan), **loaded}


def store_settings(plan: Plan, rows: list[Values]) -> None:
    given = DEFAULT_SETTINGS | settings_of(rows)
    plan.seat_limit = given.pop("seat_limit")
    weights = asdict(weights_of(given))
    limits = {name: value for name, value in given.items() if name not in weights}
    plan.settings |= {"weights": weights, **limits}
    plan.save(update_fields=["settings", "seat_limit"])


def _load_settings(plan: Plan) -> Values:
    stored = plan.settings | plan.settings.get("weights", {}) | {"seat_limit": plan.seat_limit}
    return {name: stored.get(name, default) for name, default in DEFAULT_SETTINGS.items()}


STORAGE = ExamStorage(SCHEMA)
