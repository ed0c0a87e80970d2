"""What the one set of data pages is told about a table: its list, its form and its actions."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any, Self

from django import forms
from django.db import transaction
from django.db.models import QuerySet

from solver.core.errors import ProblemError
from solver.core.words import singular_of
from timetabler.listing import Column, Listing, Text
from timetabler.plans.filters import Filter
from timetabler.plans.forms.fields import ListField, PlanField
from timetabler.plans.models import Plan
from timetabler.searching import Query
from timetabler.tables.table import without_place


class ChangeForm(forms.Form):
    """One change to a plan, made from the page of `table`.

    `rows` were ticked in the list, or hold the row being edited.
    """

    intro = ""
    button = "Save"
    tone = "primary"  # of its button

    def __init__(self, data: Any, plan: Plan, *, table: str, rows: Sequence[Any] = ()) -> None:
        super().__init__(data)
        self.plan, self.table_name, self.rows = plan, table, rows
        for each in self.fields.values():
            if isinstance(each, PlanField):
                each.bind(plan)
        self.prepare()

    def prepare(self) -> None:
        """Fill in the initial values."""

    def cell(self, column: str) -> tuple[forms.Field, Any]:
        """Return the field with which a list changes this column alone, and its initial value."""
        return self.fields[column], self.initial.get(column)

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
class PlanColumn(Column):
    """A column whose words need more of the plan than the row, such as the dates of its periods."""

    text_in: Callable[[Plan], Text]

    def of(self, plan: Plan) -> Self:
        text = cache(partial(self.text_in, plan))  # made only if some row is shown
        return replace(self, text=lambda row: text()(row))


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
    filters: Sequence[Filter] = ()
    settable: Mapping[str, str] = field(default_factory=dict)  # for many rows, with their headings
    searches_words: bool = False  # it shows sentences, which the database does not hold
    has_titles: Callable[[Plan], bool] = lambda plan: False  # they then come before the codes
    unused: Callable[[Plan], Collection[str]] = lambda plan: ()  # the keys of columns to leave out
    # Adds what only schedulers may see and search. The history names rows by the plain list.
    for_schedulers: Callable[["DataList", Plan], "DataList"] = lambda page, plan: page

    @property
    def one(self) -> str:
        return singular_of(self.plural)

    @property
    def ticked_actions(self) -> list[Action]:
        return [action for action in self.actions if action.ticked]

    def of(self, plan: Plan) -> Self:
        """Return the page with the words of this plan."""
        columns = [each.of(plan) if isinstance(each, PlanColumn) else each for each in self.columns]
        return replace(self, columns=columns)

    def with_titles_first(self) -> Self:
        return replace(self, columns=sorted(self.columns, key=lambda each: each.key != "title"))

    def without_unused(self, plan: Plan) -> Self:
        unused = self.unused(plan)
        return replace(self, columns=[each for each in self.columns if each.key not in unused])

    def names_of(self, rows: Sequence[Any]) -> list[str]:
        cells = ([str(column.text(row)) for column in self.columns[:2]] for row in rows)
        return [" · ".join(filter(None, each)) for each in cells]

    def found(self, rows: Any, asked: Mapping[str, Any]) -> Any:
        for each in self.filters:
            rows = each.narrowed(rows, asked)
        return super().found(rows, asked)

    def matching(self, rows: Any, query: Query) -> Any:
        by_cells = super().matching(rows, query)
        if not self.searches_words:
            return by_cells
        ids = set(by_cells.values_list("pk", flat=True))
        return [row for row in rows if row.pk in ids or query.matches(self._words(row))]

    def _words(self, row: Any) -> list[str]:
        return [str(column.text(row)) for column in self.columns]
