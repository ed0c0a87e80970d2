"""Keeping rules, pins, rooms and absences true when a code that they name changes or goes."""

from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import QuerySet

from solver.core.words import listed
from timetabler.plans import wording
from timetabler.plans.editor import Effect
from timetabler.plans.models import (
    Absence,
    Arrangement,
    Exam,
    Period,
    Pin,
    Plan,
    Room,
    Rule,
    Student,
)

OF_ONE_EXAM = ("periods", "rooms", "own_room")  # the kinds of rule that need no second exam


def pins_of(plan: Plan) -> QuerySet:
    return Pin.objects.filter(exam__plan=plan).select_related("exam", "period").order_by("pk")


def rename(plan: Plan, model: type, old: str, new: str) -> None:
    if model is Exam:
        plan.exams.filter(merged_into=old).update(merged_into=new)
    if model is Student:
        plan.absences.filter(role="student", person=old).update(person=new)
        if not plan.arrangements.filter(student=new).exists():
            plan.arrangements.filter(student=old).update(student=new)
    for row, name in _lists(plan, model, {old}):
        setattr(row, name, [new if code == old else code for code in getattr(row, name)])
        row.save(update_fields=[name])


def effects(plan: Plan, going: QuerySet) -> list[Effect]:
    """What deleting these exams, periods, rooms or students does to the rest of the plan."""
    model, codes = going.model, set(going.values_list("code", flat=True))
    found = [_shortened(row, name, codes) for row, name in _lists(plan, model, codes)]
    deleted: Any = ()
    if model is Exam:
        deleted = pins_of(plan).filter(exam__in=going)
        found += [
            Effect(exam, f"{exam} becomes an exam of its own again.", {"merged_into": ""})
            for exam in plan.exams.exclude(merged_into="")
            if exam.merged_into in codes and exam.code not in codes
        ]
    elif model is Period:
        deleted = pins_of(plan).filter(period__in=going)
    elif model is Student:
        deleted = [
            *plan.absences.filter(role="student", person__in=going.values("code")),
            *plan.arrangements.filter(student__in=going.values("code")),
        ]
    return found + [Effect(row, f"{_holder(row)} is deleted.") for row in deleted]


def _lists(plan: Plan, model: type, codes: set[str]) -> Iterator[tuple[Any, str]]:
    """Each row that lists any of these codes, with the name of its list."""
    places: dict[type, list[tuple[QuerySet, str]]] = {
        Exam: [(plan.rules.all(), "exams")],
        Period: [
            (plan.rules.filter(kind="periods"), "values"),
            (plan.rooms.all(), "unavailable"),
            (plan.absences.all(), "periods"),
        ],
        Room: [(plan.rules.filter(kind="rooms"), "values"), (pins_of(plan), "rooms")],
    }
    for rows, name in places.get(model, []):
        yield from ((row, name) for row in rows if codes.intersection(getattr(row, name)))


def _shortened(row: Any, name: str, codes: Collection[str]) -> Effect:
    held = getattr(row, name)
    kept = [code for code in held if code not in codes]
    if _pointless(row, name, kept):
        return Effect(row, f"{_holder(row)} is deleted.")
    lost = listed(code for code in held if code in codes)
    return Effect(row, f"{_holder(row)} no longer names {lost}.", {name: kept})


def _pointless(row: Any, name: str, kept: list[str]) -> bool:
    if not isinstance(row, Rule | Absence):
        return False
    if not kept or isinstance(row, Absence) or name == "values" or row.kind in OF_ONE_EXAM:
        return not kept
    # Losing an exam from the middle must not make its neighbours consecutive.
    first = row.exams.index(kept[0])
    return len(kept) < 2 or (row.kind == "consecutive" and row.exams[first:][: len(kept)] != kept)


def _holder(row: Any) -> str:
    match row:
        case Rule():
            return f"The rule “{wording.rule(row.kind, row.exams)}”"
        case Pin():
            return f"The pin on {row.exam}"
        case Arrangement():
            return f"The special arrangement of {row.student}"
        case Absence():
            return f"The absence of {row.person}"
    return f"The list of periods when {row} is closed"
