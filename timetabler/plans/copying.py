"""Copying a plan forward to a new term."""

from collections.abc import Collection, Iterable
from datetime import timedelta
from typing import Any

from django.db import connection, transaction

from timetabler.plans.mentions import pins_of
from timetabler.plans.models import Enrolment, Exam, Pin, Plan, Student

PARTS = {
    "exams": "Exams",
    "periods": "Periods",
    "rooms": "Rooms",
    "rules": "Rules",
    "settings": "Weights and limits",
    "enrolments": "Enrolments",
    "pins": "Pins",
    "absences": "Absences",
    "arrangements": "Special arrangements",
    "closures": "Room closures",
}
USUAL_PARTS = ["exams", "periods", "rooms", "rules", "settings"]
NEEDS = {
    "enrolments": ("exams",),
    "rules": ("exams",),
    "pins": ("exams", "periods"),
    "absences": ("periods",),
    "closures": ("rooms", "periods"),
}


@transaction.atomic
def copy_plan(old: Plan, name: str, shift: timedelta, parts: Collection[str]) -> Plan:
    """`parts` must include whatever each of them `NEEDS`."""
    old = Plan.objects.select_for_update().get(pk=old.pk)
    kept = {"settings": old.settings, "seat_limit": old.seat_limit} if "settings" in parts else {}
    new = old.institution.plans.create(name=name, kind=old.kind, **kept)
    if "exams" in parts:
        # Without its students, only the exams table can keep an exam in the plan.
        _copy(new, old.exams.all(), **{} if "enrolments" in parts else {"listed": True})
    if "enrolments" in parts:
        _copy_enrolments(old, new)
    if "periods" in parts:
        periods = list(old.periods.all())
        for period in periods:
            period.date += shift
        _copy(new, periods)
    if "rooms" in parts:
        _copy(new, old.rooms.all(), **{} if "closures" in parts else {"unavailable": []})
    if "rules" in parts:
        _copy(new, old.rules.exclude(kind__in={"periods", "rooms"}.difference(parts)))
    if "absences" in parts:
        _copy(new, old.absences.all())
    if "arrangements" in parts:
        _copy(new, old.arrangements.all())
    if "pins" in parts:
        _copy_pins(old, new, with_rooms="rooms" in parts)
    return new


def _copy(new: Plan, rows: Iterable[Any], **changes: Any) -> None:
    copies = list(rows)
    for row in copies:
        for name, value in {"pk": None, "plan": new, **changes}.items():
            setattr(row, name, value)
    if copies:
        type(copies[0]).objects.bulk_create(copies)


def _copy_pins(old: Plan, new: Plan, with_rooms: bool) -> None:
    exams = dict(new.exams.values_list("code", "pk"))
    periods = dict(new.periods.values_list("code", "pk"))
    Pin.objects.bulk_create(
        Pin(
            exam_id=exams[pin.exam.code],
            period_id=periods[pin.period.code],
            rooms=pin.rooms if with_rooms else [],
        )
        for pin in pins_of(old)
    )


def _copy_enrolments(old: Plan, new: Plan) -> None:
    """There may be millions, so they never leave the database."""
    exam, student, enrolment = (model._meta.db_table for model in (Exam, Student, Enrolment))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {student} (plan_id, code) "
            f"SELECT %s, code FROM {student} WHERE plan_id = %s ORDER BY id",
            [new.pk, old.pk],
        )
        cursor.execute(
            f"INSERT INTO {enrolment} (exam_id, student_id) SELECT "
            f"(SELECT id FROM {exam} WHERE plan_id = %s AND code = e.code), "
            f"(SELECT id FROM {student} WHERE plan_id = %s AND code = s.code) "
            f"FROM {enrolment} n JOIN {exam} e ON e.id = n.exam_id "
            f"JOIN {student} s ON s.id = n.student_id WHERE e.plan_id = %s ORDER BY n.id",
            [new.pk, new.pk, old.pk],
        )
