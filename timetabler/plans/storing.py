"""The solver's records, written to a plan. Each function replaces one table.

Callers check references first, and call these inside `plan.changing()`.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict
from itertools import islice
from typing import Any

from django.db import connection, transaction
from django.db.models import Model

from solver.exams import records
from timetabler.accounts.models import Institution
from timetabler.plans.models import Enrolment, Pin, Plan, Rule, Student

BATCH = 450  # pairs in a statement; the oldest supported SQLite takes 999 values


@transaction.atomic
def create_plan(institution: Institution, name: str, problem: records.ExamProblem) -> Plan:
    """A new plan that loads as this problem."""
    plan = institution.plans.create(name=name)
    with plan.changing():
        store_exams(plan, problem.exams, listed=problem.index)
        store_enrolments(plan, problem.exams)
        store_periods(plan, problem.periods)
        store_rooms(plan, problem.rooms)
        store_rules(plan, problem.rules)
        store_pins(plan, problem.pins)
        store_settings(plan, problem.weights, problem.seat_limit, problem.most_rooms)
    return plan


def store_exams(plan: Plan, exams: Sequence[records.Exam], listed: Collection[str]) -> None:
    rows = {
        exam.code: {
            "position": position,
            "title": exam.title,
            "department": exam.department,
            "minutes": exam.minutes,
            "listed": exam.code in listed,
        }
        for position, exam in enumerate(exams)
    }
    _replace(plan, plan.exams, rows)


def store_enrolments(plan: Plan, exams: Sequence[records.Exam]) -> None:
    Enrolment.objects.filter(exam__plan=plan).delete()
    held = set(plan.students.values_list("code", flat=True))
    wanted = dict.fromkeys(student for exam in exams for student in exam.students)
    exam_ids = dict(plan.exams.values_list("code", "pk"))
    _insert(Student, "plan_id, code", ((plan.pk, code) for code in wanted if code not in held))
    student_ids = dict(plan.students.values_list("code", "pk"))
    pairs = ((exam_ids[exam.code], student_ids[code]) for exam in exams for code in exam.students)
    _insert(Enrolment, "exam_id, student_id", pairs)
    gone = (pk for code, pk in student_ids.items() if code not in wanted)
    while batch := list(islice(gone, BATCH)):
        plan.students.filter(pk__in=batch).delete()


def store_periods(plan: Plan, periods: Sequence[records.Period]) -> None:
    rows = {
        period.code: {
            "date": period.start.date(),
            "time": period.start.time(),
            "minutes": period.minutes,
            "penalty": period.penalty,
        }
        for period in periods
    }
    _replace(plan, plan.periods, rows)


def store_rooms(plan: Plan, rooms: Sequence[records.Room]) -> None:
    rows = {
        room.code: {
            "position": position,
            "seats": room.seats,
            "building": room.building,
            "unavailable": room.unavailable,
            "penalty": room.penalty,
        }
        for position, room in enumerate(rooms)
    }
    _replace(plan, plan.rooms, rows)


def store_rules(plan: Plan, rules: Sequence[records.Rule]) -> None:
    plan.rules.all().delete()
    Rule.objects.bulk_create(Rule(plan=plan, **asdict(rule)) for rule in rules)


def store_pins(plan: Plan, pins: Sequence[records.Pin]) -> None:
    Pin.objects.filter(exam__plan=plan).delete()
    exams = dict(plan.exams.values_list("code", "pk"))
    periods = dict(plan.periods.values_list("code", "pk"))
    Pin.objects.bulk_create(
        Pin(exam_id=exams[pin.exam], period_id=periods[pin.period], rooms=pin.rooms) for pin in pins
    )


def store_settings(
    plan: Plan,
    weights: records.Weights,
    seat_limit: int | None = None,
    most_rooms: int = records.MOST_ROOMS,
) -> None:
    plan.settings |= {"weights": asdict(weights), "most_rooms": most_rooms}
    plan.seat_limit = seat_limit
    plan.save(update_fields=["settings", "seat_limit"])


def _replace(plan: Plan, held: Any, rows: dict[str, dict[str, Any]]) -> None:
    """Make the plan hold these rows, given by code. A code that stays keeps its id."""
    gone = [pk for pk, code in held.values_list("pk", "code") if code not in rows]
    held.filter(pk__in=gone).delete()
    if rows:
        held.bulk_create(
            (held.model(plan=plan, code=code, **row) for code, row in rows.items()),
            update_conflicts=True,
            unique_fields=["plan", "code"],
            update_fields=list(next(iter(rows.values()))),
        )


def _insert(model: type[Model], columns: str, pairs: Iterator[tuple[Any, Any]]) -> None:
    """`bulk_create` would spend most of its time making an instance for each of these rows."""
    with connection.cursor() as cursor:
        while batch := list(islice(pairs, BATCH)):
            rows = ", ".join(["(%s, %s)"] * len(batch))
            cursor.execute(
                f"INSERT INTO {model._meta.db_table} ({columns}) VALUES {rows}",
                [value for pair in batch for value in pair],
            )
