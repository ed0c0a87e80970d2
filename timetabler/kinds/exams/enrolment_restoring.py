"""Giving each exam exactly the students that it once had, in the order that it had them.

Ids give the order, and a new enrolment comes last. A student who is missing from the middle of an
exam therefore takes the id that their deletion left free. Only where there is none is the rest of
the exam written again, which for a large plan would hold the write lock for long.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from django.db import connection

from timetabler.kinds.exams.enrolling import ENROLMENT_TABLE
from timetabler.kinds.exams.enrolment_changes import EnrolmentChanges, stored_enrolments
from timetabler.kinds.exams.models import Enrolment, Student
from timetabler.plans.models import Plan
from timetabler.plans.storage import Bulk, in_batches

Held = dict[str, int]  # the id of each student's enrolment in one exam, in order


@dataclass
class RestoredEnrolments:
    changes: EnrolmentChanges = field(default_factory=EnrolmentChanges)
    refilled: list[tuple[int, str, str]] = field(default_factory=list)  # id, exam and student

    def store(self, plan: Plan, progress: Callable[[float], None]) -> None:
        self.changes.store(plan, progress)
        if self.refilled:
            self._refill(plan)

    def _refill(self, plan: Plan) -> None:
        codes = list({student: None for _, _, student in self.refilled})
        Student.objects.bulk_create(
            (Student(plan=plan, code=code) for code in codes), ignore_conflicts=True
        )
        students = dict(plan.students.values_list("code", "pk"))
        exams = dict(plan.exams.values_list("code", "pk"))
        with connection.cursor() as cursor:
            cursor.executemany(
                f"INSERT INTO {ENROLMENT_TABLE} (id, exam_id, student_id) VALUES (%s, %s, %s)",
                [(pk, exams[exam], students[student]) for pk, exam, student in self.refilled],
            )


def restore_enrolments(plan: Plan, wanted: Bulk) -> RestoredEnrolments:
    held: dict[str, Held] = defaultdict(dict)
    for pk, exam, student in stored_enrolments(plan):
        held[exam][student] = pk
    taken = _in_use(
        [
            pk
            for exam, students in wanted.items()
            for pk, student in zip(_ids(students, held[exam]), students, strict=False)
            if student not in held[exam]
        ]
    )
    restored = RestoredEnrolments()
    for exam, students in wanted.items():
        placed = 0
        for pk, student in zip(_ids(students, held[exam]), students, strict=False):
            if student in held[exam]:
                del held[exam][student]
            elif pk in taken:
                break
            else:
                taken.add(pk)
                restored.refilled.append((pk, exam, student))
            placed += 1
        if rest := students[placed:]:
            restored.changes.added[exam] = rest
    restored.changes.dropped = [pk for left in held.values() for pk in left.values()]
    return restored


def _ids(students: list[str], held: Held) -> list[int]:
    """Return rising ids for as many of the first students as possible.

    One who is held keeps their id. Those who are missing get the ids just below the next one held.
    """
    ids: list[int] = []
    last = 0
    for position, student in enumerate(students):
        if student not in held:
            continue
        pk = held[student]
        first = pk - (position - len(ids))
        if first <= last:
            break
        ids.extend(range(first, pk + 1))
        last = pk
    return ids


def _in_use(ids: list[int]) -> set[int]:
    """Return those of the ids that an enrolment of any plan has."""
    found: set[int] = set()
    for batch in in_batches(ids):
        found.update(Enrolment.objects.filter(pk__in=batch).values_list("pk", flat=True))
    return found
