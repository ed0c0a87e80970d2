"""Adding and removing enrolments. A student is in a plan for as long as they take something."""

from collections.abc import Collection, Sequence

from django.db.models import Exists, OuterRef, QuerySet

from solver.core.errors import ProblemError
from timetabler.plans.models import Enrolment, Plan, Student
from timetabler.tables.limits import MOST


def enrolments_of(plan: Plan) -> QuerySet:
    return Enrolment.objects.filter(exam__plan=plan)


def check_limit(what: str, wanted: int) -> None:
    if wanted > MOST.get(what, wanted):
        raise ProblemError(f"A plan holds at most {MOST[what]:,} {what}. Delete some first.")


def enrol(plan: Plan, students: Sequence[str], exams: Collection[str]) -> int:
    """Put every student in every exam, and count the enrolments that are new."""
    check_limit("enrolments", len(students) * len(exams))
    before = enrolments_of(plan).count()
    Student.objects.bulk_create(
        (Student(plan=plan, code=code) for code in students), ignore_conflicts=True
    )
    ids = dict(plan.students.filter(code__in=students).values_list("code", "pk"))
    for exam in plan.exams.filter(code__in=exams):
        Enrolment.objects.bulk_create(
            (Enrolment(exam=exam, student_id=ids[code]) for code in students), ignore_conflicts=True
        )
    after = enrolments_of(plan).count()
    check_limit("enrolments", after)
    return after - before


def withdraw(plan: Plan, enrolments: QuerySet) -> None:
    enrolments.delete()
    _tidy(plan)


def remove_exams(plan: Plan, exams: QuerySet) -> None:
    exams.delete()
    _tidy(plan)


def remove_students(plan: Plan, students: QuerySet) -> None:
    withdraw(plan, Enrolment.objects.filter(student__in=students))


def _tidy(plan: Plan) -> None:
    """Students without exams go. Exams without students stay, so the exams table must list them."""
    plan.students.filter(~Exists(Enrolment.objects.filter(student=OuterRef("pk")))).delete()
    untaken = ~Exists(Enrolment.objects.filter(exam=OuterRef("pk")))
    plan.exams.filter(untaken, listed=False).update(listed=True)
