"""The page of the absences table, which says each row as a sentence."""

from django.db.models import BooleanField, ExpressionWrapper, Q, QuerySet
from django.utils.text import capfirst

from solver.exams.records import Period
from timetabler.kinds.exams import availability, tables
from timetabler.kinds.exams.forms.fields import periods_of
from timetabler.kinds.exams.forms.people import AbsenceForm, named_by_exams
from timetabler.kinds.exams.models import Absence
from timetabler.kinds.exams.storage import STORAGE
from timetabler.listing import Column
from timetabler.plans.descriptions import Action
from timetabler.plans.lists import data_list
from timetabler.plans.models import Plan
from timetabler.tables.table import Values


def _absences(plan: Plan) -> QuerySet:
    has_exam = Q(role="student", person__in=plan.students.values("code"))
    for role in ("staff", "cohort"):
        has_exam |= Q(role=role, person__in=named_by_exams(plan, role))
    rows = plan.absences.annotate(has_exam=ExpressionWrapper(has_exam, BooleanField()))
    return rows.prefetch_related("plan__periods")


def _row_and_periods(absence: Absence) -> tuple[Values, list[Period]]:
    return STORAGE.values(tables.ABSENCES, absence), periods_of(absence.plan)


def _sentence(absence: Absence) -> str:
    return f"{capfirst(availability.in_words(*_row_and_periods(absence)))}."


def _period_count(absence: Absence) -> int:
    row, periods = _row_and_periods(absence)
    return len(availability.meaning_among(periods)(row))


def _notes(absence: Absence) -> str:
    notes = []
    if not getattr(absence, "has_exam", True):
        notes.append("Has no exam yet")
    if not _period_count(absence):
        notes.append("Gives no time to attend" if absence.only else "No such period at present")
    return " · ".join(notes)


ABSENCES = data_list(
    STORAGE,
    tables.ABSENCES,
    label="Availability",
    called="availability notes",
    columns=[
        Column("Person", lambda absence: absence.person, order=("person",), edits=("person",)),
        Column("Availability", _sentence, order=("only", "when"), wraps=True, opens_form=True),
        Column("Role", lambda absence: absence.role.capitalize(), order=("role",), edits=("role",)),
        Column("Periods", _period_count, numeric=True),
        Column("Notes", _notes, wraps=True),
    ],
    replacing={"person", "role", "periods", "only", "when"},
    filter_by=("role",),
    to_set=("role",),
    rows=_absences,
    form=AbsenceForm,
    actions=[Action("times", "Change their times", AbsenceForm)],
)
