"""The difference between a plan's enrolments and those of an upload. Only that is written."""

from collections import defaultdict

from timetabler.imports.changes import Change
from timetabler.imports.exams.rows import Staged
from timetabler.plans.models import Enrolment, Plan

Takers = dict[str, dict[str, None]]  # each exam's students, in order


def stage_enrolments(plan: Plan, wanted: Takers, adds: bool, staged: Staged) -> list[Change]:
    """With `adds`, the plan's own enrolments join `wanted`."""
    students = dict(plan.students.values_list("pk", "code"))
    exams = dict(plan.exams.values_list("pk", "code"))
    enrolments = Change("enrolments", 0)
    held = defaultdict(set)
    stored = Enrolment.objects.filter(exam__plan=plan).values_list("pk", "exam", "student")
    for pk, exam_id, student_id in stored.iterator(20_000):
        if exam_id not in exams or student_id not in students:
            continue  # added this moment, so the plan's revision will refuse the result
        exam, student = exams[exam_id], students[student_id]
        if adds:
            wanted.setdefault(exam, {})[student] = None
        if student in wanted.get(exam, ()):
            held[exam].add(student)
        else:
            staged.dropped.append(pk)
            enrolments.removed.add(f"{student} in {exam}")
    for exam, takers in wanted.items():
        enrolments.total += len(takers)
        if new := [student for student in takers if student not in held[exam]]:
            staged.added[exam] = new
            enrolments.added.add(f"{new[0]} in {exam}", len(new))

    before = set(students.values())
    after = dict.fromkeys(student for takers in wanted.values() for student in takers)
    people = Change("students", len(after))
    for student in after:
        if student not in before:
            people.added.add(student)
    for student in students.values():
        if student not in after:
            people.removed.add(student)
    return [enrolments, people]
