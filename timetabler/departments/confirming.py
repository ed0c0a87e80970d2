"""Storing a department's corrections to its events, and that it has confirmed them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from django.db import transaction

from solver.core.errors import ProblemError
from solver.core.words import counted
from timetabler import wording
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.departments.access import Department
from timetabler.departments.events import Event, events_of
from timetabler.departments.models import Confirmation
from timetabler.plans.cell_words import value_in_words
from timetabler.plans.forms.rows import RowForm
from timetabler.plans.history.steps import recording
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.plans.storage import in_batches
from timetabler.tables import edits
from timetabler.tables.table import Column, Values

MOST_LOGGED = 50


@dataclass(frozen=True)
class Answer:
    """An event as its department saw it, and the cells that the department has changed."""

    event: Event
    changes: Values = field(default_factory=dict)


def save_answers(department: Department, answers: Sequence[Answer], *, confirm: bool) -> list[str]:
    """Store all of the answers or none, and return any warnings. Raises ProblemError."""
    plan = department.plan
    changed = [answer for answer in answers if answer.changes]
    if not changed:
        with transaction.atomic():
            lock_plan(plan.pk)
            _check_unchanged(department, answers)
            if confirm:
                _confirm(department, answers)
        return []
    table = department.description.events
    with recording(plan, department.member.user, table=table.name) as step, plan.changing():
        _check_unchanged(department, answers)
        warnings = _change(department, changed)
        step.text = f"{department.name} changed {counted(len(changed), table.one)}."
        step.detail = " ".join(_in_words(department, each) for each in changed[:MOST_LOGGED])
        audit.record(department.member.user, Activity.EDIT, f"{step.text} {step.detail}", plan)
        if confirm:
            _confirm(department, answers)
    return warnings


def _present(department: Department) -> Mapping[int, Event]:
    return {event.row_id: event for event in events_of(department.plan, department.name)}


def _check_unchanged(department: Department, answers: Sequence[Answer]) -> None:
    present = _present(department)
    for answer in answers:
        now = present.get(answer.event.row_id)
        if now is None or now.values != answer.event.values:
            raise ProblemError(f"Somebody has just changed {answer.event.name}. Save again.")


def _change(department: Department, answers: Sequence[Answer]) -> list[str]:
    plan, table = department.plan, department.description.events
    kind = kind_of(plan)
    list_form = kind.lists[table.name].form(None, plan, table=table.name)
    assert isinstance(list_form, RowForm)
    cells = {answer.event.code: list_form.cell_values(answer.changes) for answer in answers}
    before = kind.storage.load(plan)
    after, rows = edits.change(
        kind.schema,
        before,
        table.name,
        wanted=[answer.event.values for answer in answers],
        new_cells=lambda row: cells[row[table.columns[0].name]],
    )
    warnings = department.description.check_events(plan, rows)
    kind.storage.store_changes(plan, before, after)
    return warnings


def _confirm(department: Department, answers: Sequence[Answer]) -> None:
    plan, user, present = department.plan, department.member.user, _present(department)
    events = [present[answer.event.row_id] for answer in answers]
    for ids in in_batches([event.confirmation.pk for event in events if event.confirmation]):
        plan.confirmations.filter(pk__in=ids).delete()
    Confirmation.objects.bulk_create(
        Confirmation(
            plan=plan,
            department=department.name,
            who=user.name,
            row_id=event.row_id,
            code=event.code,
            cells=event.cells,
        )
        for event in events
    )
    many = wording.count(len(events), department.description.events.name)
    audit.record(user, Activity.EDIT, f"{department.name} confirmed {many}.", plan)


def _in_words(department: Department, answer: Answer) -> str:
    """Return words such as "Torts (LAW2): length from 2 h to 3 h."."""
    changes = []
    for name, value in answer.changes.items():
        column = department.description.events.column(name)
        was, now = cell_in_words(answer.event.values[name], column), cell_in_words(value, column)
        changes.append(f"{column.short_heading.lower()} from “{was}” to “{now}”")
    return f"{answer.event.name}: {', '.join(changes)}."


def cell_in_words(value: object, column: Column) -> str:
    """Return a cell as a list shows it, but with a word where that would be blank."""
    if words := value_in_words(value, column):
        return words
    if value is False:
        return "No"
    return column.labels.get("", "None")
