"""How a table describes itself to the one set of pages that list, add, change and delete rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils.text import capfirst

from solver.core.errors import ProblemError
from solver.core.words import singular_of
from timetabler.listing import Listing
from timetabler.plans.models import Plan
from timetabler.tables.table import TableError


class ChangeForm(forms.Form):
    """One change to a plan. `rows` were ticked in the list, or hold the row being edited."""

    intro = ""
    button = "Save"

    def __init__(self, plan: Plan, data: Any, rows: Sequence[Any] = ()) -> None:
        super().__init__(data)
        self.plan, self.rows = plan, rows
        for each in self.fields.values():
            if hasattr(each, "bind"):
                each.bind(plan)
        self.prepare()

    def prepare(self) -> None:
        """Fill in the initial values."""

    def save(self) -> str:
        """Store the change and say what was done, or raise ProblemError."""
        raise NotImplementedError

    def submit(self) -> str | None:
        """Check and save while the plan is locked. A refused change leaves nothing behind."""
        if not self.is_bound:
            return None
        with self.plan.changing():
            try:
                if self.is_valid():
                    return self.save()
            except TableError as error:  # its file and line mean nothing in a form
                self.add_error(None, capfirst(error.cause))
            except ProblemError as error:
                self.add_error(None, str(error))
            transaction.set_rollback(True)
        return None


@dataclass(frozen=True)
class Action:
    """A form that is offered for the ticked rows of a list."""

    slug: str
    label: str
    form: type[ChangeForm]
    ticked: bool = True  # or else it is for the list as a whole


@dataclass(frozen=True)
class Effect:
    """What a deletion does to another row: these `changes`, or without any, its deletion."""

    row: Model | None
    words: str
    changes: Mapping[str, Any] = field(default_factory=dict)

    def apply(self) -> None:
        if self.row is None:
            return
        held = type(self.row)._default_manager.filter(pk=self.row.pk)
        if self.changes:
            held.update(**self.changes)
        else:
            held.delete()


@dataclass(frozen=True)
class DataTable(Listing):
    """`empty` says how to fill the list, and `file` names the table that an upload fills it from.

    `effects` finds the other rows that deleting some would touch. `enrolments` finds those that
    go with them, which are too many to name.
    """

    rows: Callable[[Plan], QuerySet]
    form: type[ChangeForm]
    file: str
    empty: str
    actions: Sequence[Action] = ()
    effects: Callable[[Plan, QuerySet], list[Effect]] = lambda plan, rows: []
    enrolments: Callable[[QuerySet], QuerySet] | None = None
    remove: Callable[[Plan, QuerySet], object] = lambda plan, rows: rows.delete()
    private: bool = False  # kept from viewers

    @property
    def one(self) -> str:
        return singular_of(self.noun)

    def delete(self, plan: Plan, rows: QuerySet) -> None:
        """Call inside `plan.changing()`."""
        for effect in self.effects(plan, rows):
            effect.apply()
        self.remove(plan, rows)
