"""The solver's records, written to a plan. Each `store_` function replaces one table.

Callers check references first, and call these inside `plan.changing()`.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from itertools import chain
from typing import Any

from django.db import connection, transaction
from django.db.models import Exists, OuterRef

from solver.core import placements
from solver.exams import records
from timetabler.accounts.models import Institution
from timetabler.kinds.exams.arrangements import extra_time_of
from timetabler.plans.models import Absence, Arrangement, Enrolment, Pin, Plan, Rule, Student

EXAMS_AT_ONCE = 1000  # whose enrolments go into one statement


@transaction.atomic
def create_plan(institution: Institution, name: str, problem: records.ExamProblem) -> Plan:
    """A new plan that loads as this problem."""
    plan = institution.plans.create(name=name)
    with plan.changing():
        store_exams(plan, problem.exams)
        change_enrolments(plan, {exam.code: exam.students for exam in problem.exams})
        store_periods(plan, problem.periods)
        store_rooms(plan, problem.rooms)
        store_rules(plan, problem.rules)
        store_pins(plan, problem.pins)
        store_absences(plan, problem.absences)
        Arrangement.objects.bulk_create(
            Arrangement(
                plan=plan, student=each.student, extra_time=extra_time_of(each), room=each.room
            )
            for each in problem.arrangements
        )
        store_settings(plan, problem.weights, problem.seat_limit, problem.most_rooms)
    return plan


def store_exams(plan: Plan, exams: Sequence[records.Exam]) -> None:
    rows = {
        exam.code: {
            "position": position,
            "title": exam.title,
            "department": exam.department,
            "minutes": exam.minutes,
            "features": exam.features,
            "staff": exam.staff,
            "listed": True,
        }
        for position, exam in enumerate(exams)
    }
    replace_coded(plan, plan.exams, rows)


def change_enrolments(
    plan: Plan,
    added: Mapping[str, Sequence[str]],
    dropped: Sequence[int] = (),
    progress: Callable[[float], None] = lambda fraction: None,
) -> None:
    """Add these students to these exams, and drop the enrolments with these ids."""
    enrolments, students = Enrolment._meta.db_table, Student._meta.db_table
    with connection.cursor() as cursor:
        if dropped:
            ids = f"SELECT CAST(value AS bigint) FROM {_each()}"
            cursor.execute(f"DELETE FROM {enrolments} WHERE id IN ({ids})", [json.dumps(dropped)])
        if added:
            student_ids = dict(plan.students.values_list("code", "pk"))
            wanted = dict.fromkeys(chain.from_iterable(added.values()))
            cursor.execute(
                f"INSERT INTO {students} (plan_id, code) SELECT %s, value FROM {_each()} "
                "RETURNING code, id",
                [plan.pk, json.dumps([code for code in wanted if code not in student_ids])],
            )
            student_ids.update(cursor.fetchall())
            exam_ids = dict(plan.exams.values_list("code", "pk"))
            exams = list(added)
            for done in range(0, len(exams), EXAMS_AT_ONCE):
                progress(done / len(exams))
                takers = {
                    exam_ids[exam]: list(map(student_ids.__getitem__, added[exam]))
                    for exam in exams[done : done + EXAMS_AT_ONCE]
                }
                cursor.execute(
                    f"INSERT INTO {enrolments} (exam_id, student_id) "
                    "SELECT CAST(exam.key AS bigint), CAST(taker.value AS bigint) "
                    f"FROM json_each(%s) AS exam, {_each('exam.value')} AS taker",
                    [json.dumps(takers)],
                )
    if dropped:
        plan.students.filter(~Exists(Enrolment.objects.filter(student=OuterRef("pk")))).delete()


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
    replace_coded(plan, plan.periods, rows)


def store_rooms(plan: Plan, rooms: Sequence[placements.Room]) -> None:
    rows = {
        room.code: {
            "position": position,
            "seats": room.seats,
            "building": room.building,
            "unavailable": room.unavailable,
            "penalty": room.penalty,
            "features": room.features,
        }
        for position, room in enumerate(rooms)
    }
    replace_coded(plan, plan.rooms, rows)


def store_rules(plan: Plan, rules: Sequence[records.Rule]) -> None:
    plan.rules.all().delete()
    Rule.objects.bulk_create(Rule(plan=plan, **asdict(rule)) for rule in rules)


def store_pins(plan: Plan, pins: Sequence[placements.Pin]) -> None:
    Pin.objects.filter(exam__plan=plan).delete()
    exams = dict(plan.exams.values_list("code", "pk"))
    periods = dict(plan.periods.values_list("code", "pk"))
    Pin.objects.bulk_create(
        Pin(exam_id=exams[pin.exam], period_id=periods[pin.period], rooms=pin.rooms) for pin in pins
    )


def store_absences(plan: Plan, absences: Sequence[records.Absence]) -> None:
    plan.absences.all().delete()
    Absence.objects.bulk_create(
        Absence(
            plan=plan,
            person=each.person,
            role="staff" if each.staff else "student",
            periods=each.periods,
        )
        for each in absences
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


def replace_coded(plan: Plan, held: Any, rows: dict[str, dict[str, Any]]) -> None:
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


def _each(items: str = "%s") -> str:
    """SQL for the items of a JSON list. Binding them one by one makes a long transaction."""
    if connection.vendor == "sqlite":
        return f"json_each({items})"
    return f"json_array_elements_text({items})"
