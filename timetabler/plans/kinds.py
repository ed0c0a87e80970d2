"""How each kind of plan describes itself to the data pages, the queue and the publisher."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from solver.exams.records import ExamProblem
from solver.kinds import PARTS
from solver.search.parts import Parts
from timetabler.accounts.models import Institution
from timetabler.kinds.exams.sample import sample_university
from timetabler.kinds.exams.tables import TABLES
from timetabler.plans import loading, storing
from timetabler.plans.editor import DataTable
from timetabler.plans.exam_lists import EXAM_TABLES
from timetabler.plans.exporting import Rows, exam_tables
from timetabler.plans.forms import copying, settings
from timetabler.plans.models import Plan
from timetabler.plans.records import copying as record_copying
from timetabler.plans.records import forms as record_forms
from timetabler.plans.records import storing as records
from timetabler.plans.records.lists import data_tables
from timetabler.tables.schemas import BY_PROBLEM
from timetabler.tables.table import Table

LABELS = {
    "exams": "Exams",
    "classes": "Weekly classes",
    "sections": "Course sections",
    "roster": "Duty roster",
}


@dataclass(frozen=True)
class Kind:
    """`problem` raises ProblemError, fit to show, for a plan that is not ready.

    `tables` are its data pages, `files` describes its files, and `export` gives their rows.
    """

    name: str
    problem_type: Any
    problem: Callable[[Plan], Any]
    create: Callable[[Institution, str, Any], Plan]  # a new plan that loads as this problem
    sample: Callable[[], Any]
    tables: Mapping[str, DataTable]
    files: Mapping[str, Table]
    export: Callable[[Plan], Mapping[str, Rows]]
    settings_form: Any
    copy_form: Any

    @property
    def label(self) -> str:
        return LABELS[self.name]

    @property
    def parts(self) -> Parts:
        return PARTS[self.problem_type]


KINDS = {
    "exams": Kind(
        *("exams", ExamProblem, loading.load_problem, storing.create_plan, sample_university),
        *(EXAM_TABLES, TABLES, exam_tables, settings.SettingsForm, copying.CopyForm),
    )
} | {
    schema.kind: Kind(
        *(schema.kind, problem_type, records.load_problem, records.create_plan, schema.sample),
        *(data_tables(schema), schema.tables, records.load_tables),
        *(record_forms.SettingsForm, record_copying.CopyForm),
    )
    for problem_type, schema in BY_PROBLEM.items()
}


def kind_of(plan: Plan) -> Kind:
    return KINDS[plan.kind]


def create_plan(institution: Institution, name: str, problem: Any) -> Plan:
    (kind,) = (each for each in KINDS.values() if isinstance(problem, each.problem_type))
    return kind.create(institution, name, problem)
