"""The difference between a plan's enrolments and those of an upload. Only that is written."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from timetabler.imports.changes import Change
from timetabler.kinds.exams.enrolling import ROWS_AT_ONCE, enrolments_of
from timetabler.plans.models import Plan

Takers = dict[str, dict[str, None]]  # each exam's students, in order


@dataclass
class EnrolmentChanges:
    added: dict[str, list[str]] = field(default_factory=dict)  # students, by exam
    dropped: list[int] = field(default_factory=list)  # the enrolments' ids


def compare_enrolments(
    plan: Plan, wanted: Takers, *, adds: bool
) -> tuple[EnrolmentChanges, list[Change]]:
    """Return what to write, and what to show of enrolments and students.

    With `adds`, the plan's own enrolments join `wanted`.
    """
    students = dict(plan.students.values_list("pk", "code"))
    exams = dict(plan.exams.values_list("pk", "code"))
    changes, shown = EnrolmentChanges(), Change("enrolments", total=0)
    held = defaultdict(set)
    stored = enrolments_of(plan).values_list("pk", "exam", "student")
    for pk, exam_id, student_id in stored.iterator(ROWS_AT_ONCE):
        if exam_id not in exams or student_id not in students:
            continue  # added this moment, so the plan's revision will refuse the result
        exam, student = exams[exam_id], students[student_id]
        if adds:
            wanted.setdefault(exam, {})[student] = None
        if student in wanted.get(exam, ()):
            held[exam].add(student)
        else:
            changes.dropped.append(pk)
            shown.removed.add(f"{student} in {exam}")

    for exam, takers in wanted.items():
        shown.total += len(takers)
        if new := [student for student in takers if student not in held[exam]]:
            changes.added[exam] = new
            shown.added.add(f"{new[0]} in {exam}", len(new))
    return changes, [shown, _compare_students(students.values(), wanted)]


def _compare_students(held: Collection[str], wanted: Takers) -> Change:
    before = set(held)
    after = dict.fromkeys(student for takers in wanted.values() for student in takers)
    change = Change("students", total=len(after))
    for student in after:
        if student not in before:
            change.added.add(student)
    for student in held:
        if student not in after:
            change.removed.add(student)
    return change
