"""What the one set of data pages is told about a table: its list, its form and its actions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import QuerySet

from solver.core.errors import ProblemError
from solver.core.words import singular_of
from timetabler.listing import Listing
from timetabler.plans.forms.fields import ListField, PlanField
from timetabler.plans.models import Plan
from timetabler.tables.table import without_place


class ChangeForm(forms.Form):
    """One change to a plan, made from the page of `table`.

    `rows` were ticked in the list, or hold the row being edited.
    """

    intro = ""
    button = "Save"

    def __init__(self, data: Any, plan: Plan, *, table: str, rows: Sequence[Any] = ()) -> None:
        super().__init__(data)
        self.plan, self.table_name, self.rows = plan, table, rows
        for field in self.fields.values():
            if isinstance(field, PlanField):
                field.bind(plan)
        self.prepare()

    def prepare(self) -> None:
        """Fill in the initial values."""

    def save(self) -> str:
        """Store the change and say what was done, or raise ProblemError."""
        raise NotImplementedError

    def warnings(self) -> list[str]:
        """Return what the user should check about a change that was saved."""
        lists = [field for field in self.fields.values() if isinstance(field, ListField)]
        return [note for field in lists for note in field.notes]

    def submit(self) -> str | None:
        """Check and save while the plan is locked. A refused change leaves nothing behind."""
        if not self.is_bound:
            return None
        with self.plan.changing():
            try:
                if self.is_valid():
                    return self.save()
            except ProblemError as error:
                self.add_error(None, without_place(error))
            transaction.set_rollback(True)
        return None


@dataclass(frozen=True)
class Action:
    """A form that is offered for the ticked rows of a list, or for the list as a whole."""

    slug: str
    label: str
    form: type[ChangeForm]
    ticked: bool = True


@dataclass(frozen=True, kw_only=True)
class DataList(Listing):
    """The page of one table."""

    rows: Callable[[Plan], QuerySet]
    form: type[ChangeForm]
    file: str  # the table that an upload fills it from
    empty: str  # says how to fill it
    side_effects: Callable[[Plan, QuerySet], list[str]]  # what deleting these rows would also do
    delete: Callable[[Plan, QuerySet], None]  # called inside `plan.changing()`
    actions: Sequence[Action] = ()
    links: Sequence[tuple[str, str]] = ()  # the label and URL name of other pages that fill it
    note: Callable[[Plan], str] = lambda plan: ""  # points out what may be a slip
    private: bool = False  # kept from viewers
    label: str = ""  # of its tab, where that is not its noun

    @property
    def one(self) -> str:
        return singular_of(self.plural)
