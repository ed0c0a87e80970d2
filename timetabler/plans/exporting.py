"""An exam plan as the folder of tables that uploads and the command line read."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from itertools import chain
from typing import Any

from django.db.models import F

from timetabler.plans import loading
from timetabler.plans.enrolling import enrolments_of
from timetabler.plans.models import Plan
from timetabler.tables.table import Table
from timetabler.tables.writer import write_table

Rows = Iterable[Mapping[str, Any]]


def exam_tables(plan: Plan) -> dict[str, Rows]:
    """Merged codes and courses without an exam are written as they are stored, not resolved."""
    details = ("title", "minutes", "department", "features", "staff", "no_exam", "merged_into")
    room = ("seats", "building", "unavailable", "penalty", "features")
    return {
        "enrolments": _enrolments(plan),
        "exams": plan.exams.filter(listed=True).values(*details, exam=F("code")),
        "periods": plan.periods.values(
            "date", "minutes", "penalty", period=F("code"), start=F("time")
        ),
        "rooms": plan.rooms.values(*room, room=F("code")),
        "rules": plan.rules.values("exams", "values", "weight", rule=F("kind")),
        "pins": [
            {"exam": pin.event, "period": pin.slot, "rooms": pin.rooms}
            for pin in loading.load_pins(plan)
        ],
        "absences": plan.absences.values("person", "role", "periods"),
        "arrangements": plan.arrangements.values("student", "extra_time", "room"),
        "settings": _settings(plan),
    }


def zipped(folder: str, files: Mapping[str, Table], tables: Mapping[str, Rows]) -> bytes:
    """A table without rows is left out."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for table, rows in tables.items():
            rest = iter(rows)
            if first := next(rest, None):
                archive.writestr(
                    f"{folder}/{table}.csv", write_table(files[table], chain([first], rest))
                )
    return packed.getvalue()


def _enrolments(plan: Plan) -> Iterator[dict[str, str]]:
    """In the order of the exams, which a reader takes from here for those that are not listed."""
    rows = enrolments_of(plan).order_by("-exam__listed", "exam__position", "exam_id", "pk")
    for student, exam in rows.values_list("student__code", "exam__code").iterator(20_000):
        yield {"student": student, "exam": exam}


def _settings(plan: Plan) -> Rows:
    values = asdict(loading.load_weights(plan)) | {"most_rooms": loading.load_most_rooms(plan)}
    if plan.seat_limit and not plan.rooms.exists():
        values["seat_limit"] = plan.seat_limit
    return [{"setting": name, "value": int(value)} for name, value in values.items()]
