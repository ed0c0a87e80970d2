"""The difference between a plan's enrolments and those wanted. Only that is written."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

from timetabler.imports.changes import Change
from timetabler.imports.uses import Overlap, covers_most
from timetabler.kinds.exams.enrolling import ROWS_AT_ONCE, change_enrolments, enrolments_of
from timetabler.plans.models import Plan
from timetabler.plans.storage import Bulk

Takers = dict[str, dict[str, None]]  # each exam's students, in order


@dataclass
class EnrolmentChanges:
    added: dict[str, list[str]] = field(default_factory=dict)  # students, by exam
    dropped: list[int] = field(default_factory=list)  # the enrolments' ids

    def store(self, plan: Plan, progress: Callable[[float], None]) -> None:
        change_enrolments(plan, self.added, dropped=self.dropped, progress=progress)


def held_enrolments(plan: Plan) -> Bulk:
    """Return each exam's students, in order."""
    held = defaultdict(list)
    for _, exam, student in stored_enrolments(plan):
        held[exam].append(student)
    return held


def overlap_with(plan: Plan, uploaded: Takers) -> Overlap:
    held = held_enrolments(plan)
    return Overlap(
        held=sum(map(len, held.values())),
        uploaded=sum(map(len, uploaded.values())),
        shared=sum(len(uploaded[exam].keys() & held[exam]) for exam in held if exam in uploaded),
        same_subjects=covers_most(set(held), set(uploaded)),
    )


def compare_enrolments(
    plan: Plan, wanted: Takers, *, adds: bool
) -> tuple[EnrolmentChanges, list[Change]]:
    """Return what to write, and what to show of enrolments and students.

    With `adds`, the plan's own enrolments join `wanted`.
    """
    changes, shown = EnrolmentChanges(), Change("enrolments", total=0)
    held = defaultdict(set)
    for pk, exam, student in stored_enrolments(plan):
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
    students = list(plan.students.values_list("code", flat=True))
    return changes, [shown, _compare_students(students, wanted)]


def stored_enrolments(plan: Plan) -> Iterator[tuple[int, str, str]]:
    """Yield each enrolment's id, exam and student, oldest first."""
    students = dict(plan.students.values_list("pk", "code"))
    exams = dict(plan.exams.values_list("pk", "code"))
    stored = enrolments_of(plan).order_by("pk").values_list("pk", "exam", "student")
    for pk, exam_id, student_id in stored.iterator(ROWS_AT_ONCE):
        # One that was added this moment is left out. The plan's revision will refuse the result.
        if exam_id in exams and student_id in students:
            yield pk, exams[exam_id], students[student_id]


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
