"""The bulk path of enrolments. A student is in a plan for as long as they take something."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import chain

from django.db import connection
from django.db.models import Exists, OuterRef, QuerySet

from timetabler.kinds.exams.models import Enrolment, Exam, Student
from timetabler.kinds.exams.tables import ENROLMENTS
from timetabler.plans.models import Plan
from timetabler.tables.limits import check_limit
from timetabler.tables.table import Values

EXAMS_AT_ONCE = 1000  # whose enrolments go into one statement
ROWS_AT_ONCE = 20_000

EXAM_TABLE = Exam._meta.db_table
STUDENT_TABLE = Student._meta.db_table
ENROLMENT_TABLE = Enrolment._meta.db_table


def enrolments_of(plan: Plan) -> QuerySet:
    return Enrolment.objects.filter(exam__plan=plan)


def students_by_exam(plan: Plan) -> dict[int, list[str]]:
    """Return the codes of each exam's students, by the exam's id."""
    codes = dict(plan.students.values_list("pk", "code"))
    students = defaultdict(list)
    pairs = enrolments_of(plan).order_by("pk").values_list("exam", "student")
    for exam, student in pairs.iterator(ROWS_AT_ONCE):
        students[exam].append(codes[student])
    return students


def enrolment_rows(plan: Plan) -> Iterator[Values]:
    """In the order of the exams, which a reader takes from here for those that are not listed."""
    rows = enrolments_of(plan).order_by("-exam__listed", "exam__position", "exam_id", "pk")
    for student, exam in rows.values_list("student__code", "exam__code").iterator(ROWS_AT_ONCE):
        yield {"student": student, "exam": exam}


def enrol(plan: Plan, students: Sequence[str], exams: Collection[str]) -> int:
    """Put every student in every exam, and count the enrolments that are new."""
    check_limit(ENROLMENTS, len(students) * len(exams))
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
    check_limit(ENROLMENTS, after)
    return after - before


def students_with_only(plan: Plan, enrolments: QuerySet) -> QuerySet:
    """Return the students who have no enrolment but these."""
    others = Enrolment.objects.filter(student=OuterRef("pk")).exclude(pk__in=enrolments)
    return plan.students.filter(~Exists(others), pk__in=enrolments.values("student"))


def withdraw(plan: Plan, enrolments: QuerySet) -> None:
    enrolments.delete()
    tidy(plan)


def tidy(plan: Plan) -> None:
    """Students without exams go. Exams without students stay, so the exams table must list them."""
    _delete_idle_students(plan)
    untaken = ~Exists(Enrolment.objects.filter(exam=OuterRef("pk")))
    plan.exams.filter(untaken, listed=False).update(listed=True)


def change_enrolments(
    plan: Plan,
    added: Mapping[str, Sequence[str]],
    *,
    dropped: Sequence[int] = (),
    progress: Callable[[float], None] = lambda fraction: None,
) -> None:
    """Add these students to these exams, and drop the enrolments with these ids."""
    if dropped:
        ids = f"SELECT CAST(value AS bigint) FROM {_items_of('%s')}"
        with connection.cursor() as cursor:
            cursor.execute(
                f"DELETE FROM {ENROLMENT_TABLE} WHERE id IN ({ids})", [json.dumps(dropped)]
            )
    if added:
        _add_enrolments(plan, added, progress)
    if dropped:
        _delete_idle_students(plan)


def copy_enrolments(old: Plan, new: Plan) -> None:
    """There may be millions, so they never leave the database."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {STUDENT_TABLE} (plan_id, code) "
            f"SELECT %s, code FROM {STUDENT_TABLE} WHERE plan_id = %s ORDER BY id",
            [new.pk, old.pk],
        )
        cursor.execute(
            f"INSERT INTO {ENROLMENT_TABLE} (exam_id, student_id) SELECT "
            f"(SELECT id FROM {EXAM_TABLE} WHERE plan_id = %s AND code = e.code), "
            f"(SELECT id FROM {STUDENT_TABLE} WHERE plan_id = %s AND code = s.code) "
            f"FROM {ENROLMENT_TABLE} n JOIN {EXAM_TABLE} e ON e.id = n.exam_id "
            f"JOIN {STUDENT_TABLE} s ON s.id = n.student_id WHERE e.plan_id = %s ORDER BY n.id",
            [new.pk, new.pk, old.pk],
        )


def _add_enrolments(
    plan: Plan, added: Mapping[str, Sequence[str]], progress: Callable[[float], None]
) -> None:
    known = set(plan.students.values_list("code", flat=True))
    exam_ids = dict(plan.exams.values_list("code", "pk"))
    wanted = dict.fromkeys(chain.from_iterable(added.values()))
    exams = list(added)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {STUDENT_TABLE} (plan_id, code) SELECT %s, value FROM {_items_of('%s')}",
            [plan.pk, json.dumps([code for code in wanted if code not in known])],
        )
        # RETURNING would give the new ids, but needs a later SQLite than some systems have.
        student_ids = dict(plan.students.values_list("code", "pk"))
        for done in range(0, len(exams), EXAMS_AT_ONCE):
            progress(done / len(exams))
            takers = {
                exam_ids[exam]: [student_ids[student] for student in added[exam]]
                for exam in exams[done : done + EXAMS_AT_ONCE]
            }
            cursor.execute(
                f"INSERT INTO {ENROLMENT_TABLE} (exam_id, student_id) "
                "SELECT CAST(exam.key AS bigint), CAST(taker.value AS bigint) "
                f"FROM json_each(%s) AS exam, {_items_of('exam.value')} AS taker",
                [json.dumps(takers)],
            )


def _delete_idle_students(plan: Plan) -> None:
    plan.students.filter(~Exists(Enrolment.objects.filter(student=OuterRef("pk")))).delete()


def _items_of(json_list: str) -> str:
    """Return SQL for the items of a JSON list. Binding them one by one makes a long transaction."""
    if connection.vendor == "sqlite":
        return f"json_each({json_list})"
    return f"json_array_elements_text({json_list})"
