"""Where a plan's tables are kept. This is the one thing that may differ beneath a schema."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, Protocol, TypeVar

from django.db import transaction
from django.db.models import Expression, QuerySet, TextField
from django.db.models.functions import Cast

from timetabler.accounts.models import Institution
from timetabler.plans.models import Plan
from timetabler.plans.signals import person_renamed
from timetabler.tables import edits, linking, matching
from timetabler.tables.codes import Codes
from timetabler.tables.schema import P, Schema
from timetabler.tables.table import Column, Table, Tables, Values
from timetabler.tables.times import Time, in_order

IDS_AT_ONCE = 500  # well within any database's limit on the variables of a statement

Key = TypeVar("Key", int, str)

# A schema's `bulk_table`: for each thing that is taken, who takes it, in order.
Bulk = dict[str, list[str]]


class BulkChange(Protocol):
    def store(self, plan: Plan, progress: Callable[[float], None]) -> None:
        """Write the change, once the other tables have been stored."""


class Storage(ABC, Generic[P]):
    """Whatever writes must be called inside `plan.changing()`."""

    # The tables whose edits never change what `load_bulk` returns, so that it need not be copied.
    apart_from_bulk: frozenset[str] = frozenset()

    def __init__(self, schema: Schema[P]) -> None:
        self.schema = schema

    @abstractmethod
    def load(self, plan: Plan) -> Tables:
        """Return the rows of each of the schema's `row_tables`."""

    @abstractmethod
    def store(self, plan: Plan, tables: Tables) -> None:
        """Replace these tables, whose references have been checked. A row keeps its id."""

    @abstractmethod
    def query(self, plan: Plan, table: Table) -> QuerySet:
        """Return the model instances that hold a table's rows, for its list."""

    @abstractmethod
    def values(self, table: Table, stored: Any) -> Values:
        """Return the row that one instance from `query` holds, as `load` would give it."""

    @abstractmethod
    def order_field(self, table: Table, column: Column) -> str:
        """Return the field of `query` that sorts it by this column."""

    @abstractmethod
    def search_fields(self, table: Table) -> list[str]:
        """Return the fields of `query` in which a search looks."""

    @abstractmethod
    def is_large(self, plan: Plan) -> bool:
        """Whether the plan holds too much to compare with an upload within a request."""

    def form_field(self, table: Table, column: Column) -> str:
        """Return the name under which a form sends this column."""
        return column.name

    def cell_text(self, table: Table, column: Column) -> Expression:
        """Return what gives, in `query`, the column's cell as a text that its parser reads."""
        return Cast(self.order_field(table, column), TextField())

    def contents(self, plan: Plan) -> Tables:
        """Return the rows without their ids. Storing them brings the tables back exactly."""
        return self.load(plan)

    def load_bulk(self, plan: Plan) -> Bulk:
        """Return the `bulk_table`. Only the storage of a schema that has one is asked."""
        raise NotImplementedError

    def bulk_change(self, plan: Plan, wanted: Bulk) -> BulkChange:
        """Work out, without writing, what makes `load_bulk` return `wanted`."""
        raise NotImplementedError

    def problem(self, plan: Plan) -> P:
        """Raises ProblemError, with the next step, if the plan is not ready for a run."""
        tables = self.load(plan)
        problem = self.schema.problem(tables)
        self.schema.require(tables, self.schema.also_needed_in_plans)
        return problem

    def export(self, plan: Plan) -> Mapping[str, Iterable[Values]]:
        """Return the rows of every file of the plan's folder."""
        return self.load(plan)

    @transaction.atomic
    def create(self, institution: Institution, name: str, problem: P) -> Plan:
        """Make a plan that loads as this problem."""
        plan = institution.plans.create(name=name, kind=self.schema.kind)
        with plan.changing():
            self.store_problem(plan, problem)
        return plan

    def store_problem(self, plan: Plan, problem: P) -> None:
        self.store(plan, self.schema.rows(problem))

    def put(self, plan: Plan, table: str, values: Values, old: Values | None = None) -> list[str]:
        """Add a row, or change the row `old`. Return warnings of names that now match nothing."""
        before = self.load(plan)
        after = edits.put(self.schema, before, table, values, old)
        self.store_changes(plan, before, after)
        person = self.schema.tables_of_people.get(table)
        is_their_row = self.schema.tables[table].key == (person,)
        if old and person and is_their_row and old[person] != values[person]:
            person_renamed.send(self, plan=plan, old=old[person], new=values[person])
        return matching.unmatched(self.schema.matches, after, before)

    def people(self, plan: Plan) -> set[str]:
        """Return the codes of everybody in the plan who may have a name and an address."""
        tables = {
            name: [self.values(table, stored) for stored in self.query(plan, table)]
            for name, table in self.schema.row_tables.items()
            if name in self.schema.people
        }
        return self.schema.people_in(tables)

    def names(self, plan: Plan, subject: str) -> Codes:
        """Return what the plan calls its teachers, rooms or the like, from the tables that say."""
        tables = {
            name: [self.values(table, stored) for stored in self.query(plan, table)]
            for name, table in self.schema.row_tables.items()
            if name == subject or any(column.fixed_subject == subject for column in table.columns)
        }
        return linking.certain_names(self.schema, tables, subject)

    def times(self, plan: Plan, table: Table) -> list[Time]:
        """Return the plan's periods, slots or patterns, in order."""
        assert table.time_of
        rows = (self.values(table, stored) for stored in self.query(plan, table))
        return in_order(map(table.time_of, rows))

    def drop(self, plan: Plan, table: str, rows: Sequence[Values]) -> None:
        """Delete rows, with whatever that does to the other tables."""
        before = self.load(plan)
        self.store_changes(plan, before, edits.drop(self.schema, before, table, rows).tables)

    def store_changes(self, plan: Plan, before: Tables, after: Tables) -> None:
        self.store(plan, edits.changed_tables(before, after))


def in_batches(ids: Sequence[Key]) -> Iterator[Sequence[Key]]:
    for start in range(0, len(ids), IDS_AT_ONCE):
        yield ids[start : start + IDS_AT_ONCE]
