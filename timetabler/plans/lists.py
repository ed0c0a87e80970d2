"""The page of a table, as its description implies it."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils.text import capfirst

from solver.core.words import counted, listed
from timetabler import listing
from timetabler.plans.cell_words import value_in_words
from timetabler.plans.descriptions import DataList, PlanColumn
from timetabler.plans.filters import Filter
from timetabler.plans.forms.rows import RowForm
from timetabler.plans.models import Plan
from timetabler.plans.storage import Storage
from timetabler.tables import cells, edits, times, typed
from timetabler.tables.table import Column, Table
from timetabler.wording import rows_of


def data_lists(storage: Storage, *own: DataList) -> dict[str, DataList]:
    """Return a page for each table but the settings. Those in `own` replace the usual ones."""
    usual = [
        data_list(storage, table)
        for table in storage.schema.row_tables.values()
        if table.name != "settings"
    ]
    return {page.noun: page for page in (*usual, *own)}


def data_list(
    storage: Storage,
    table: Table,
    *,
    columns: Sequence[listing.Column] = (),
    replacing: Collection[str] = (),
    also_search: Sequence[str] = (),
    filter_by: Sequence[str] | None = None,
    to_set: Sequence[str] | None = None,
    **changes: Any,
) -> DataList:
    """Return a table's page, with `changes` to any of its usual attributes.

    A kind may word its own `columns`, `replacing` some of the table's. The rest follow as they are.
    It may also choose the columns to `filter_by`, and those `to_set` for many rows at once.
    """
    plain = [
        plain_column(storage, table, column)
        for column in table.columns
        if column.name not in replacing
    ]
    if filter_by is None:
        filter_by = [column.name for column in table.columns if _makes_groups(table, column)]
    if to_set is None:
        to_set = [column.name for column in table.columns if _suits_many_rows(table, column)]
    usual = DataList(
        noun=table.name,
        called=rows_of(table.name),
        columns=[*columns, *plain],
        search=[*storage.search_fields(table), *also_search],
        rows=partial(storage.query, table=table),
        form=RowForm,
        file=table.name,
        empty=table.about,
        side_effects=partial(_side_effects, storage, table),
        delete=partial(_delete, storage, table),
        note=partial(_note, storage, table),
        filters=[Filter(storage, table, table.column(name)) for name in filter_by],
        settable={name: table.column(name).short_heading for name in to_set},
        has_titles=partial(_has_titles, storage, table),
    )
    return replace(usual, **changes)


def plain_column(storage: Storage, table: Table, column: Column) -> listing.Column:
    """Return a list's column for one of its table's."""
    return PlanColumn(
        column.short_heading,
        text_in=partial(_texts, storage, table, column),
        order=(storage.order_field(table, column),),
        numeric=isinstance(column.parse, cells.Whole),
        wraps=column.is_list or column.parse is cells.text,
        edits=(column.name,),
    )


def in_words(effects: Sequence[edits.SideEffect]) -> list[str]:
    """Name each row that a deletion touches, or count them where their table has no words."""
    named = [effect for effect in effects if effect.table.describe]
    unnamed = Counter(
        (effect.table.one, effect.after is None) for effect in effects if not effect.table.describe
    )
    sentences = []
    for (one, deleted), count in unnamed.items():
        outcome = "be deleted too" if deleted else "no longer name what is deleted"
        sentences.append(f"{counted(count, one)} will {outcome}.")
    for effect in named:
        outcome = f"no longer names {listed(effect.codes)}" if effect.after else "is deleted"
        sentences.append(f"{capfirst(effect.table.name_of(effect.before))} {outcome}.")
    return sentences


def _texts(storage: Storage, table: Table, column: Column, plan: Plan) -> listing.Text:
    def value(stored: Any) -> Any:
        return storage.values(table, stored)[column.name]

    if source := storage.schema.times_named_by(column):
        held = storage.times(plan, source)
        return lambda stored: capfirst(times.in_words(value(stored), held))
    return lambda stored: value_in_words(value(stored), column)


def _makes_groups(table: Table, column: Column) -> bool:
    """Whether many rows may share a value that somebody would pick them by."""
    if table.key == (column.name,) or column.name == "title" or table.name == "enrolments":
        return False
    if column.parse in (cells.text, cells.code, cells.yes_or_no, typed.day):
        return True
    return bool(column.labels)


def _suits_many_rows(table: Table, column: Column) -> bool:
    is_code = column is table.columns[0] and column.parse is cells.code
    return not is_code and table.key != (column.name,) and column.name != "title"


def _has_titles(storage: Storage, table: Table, plan: Plan) -> bool:
    if "title" not in table.defaults:
        return False
    titles = storage.query(plan, table).alias(cell=storage.cell_text(table, table.column("title")))
    return titles.exclude(cell="").exists()


def _note(storage: Storage, table: Table, plan: Plan) -> str:
    if not table.note:
        return ""
    return table.note([storage.values(table, stored) for stored in storage.query(plan, table)])


def _side_effects(storage: Storage, table: Table, plan: Plan, going: QuerySet) -> list[str]:
    rows = [storage.values(table, stored) for stored in going]
    return in_words(edits.drop(storage.schema, storage.load(plan), table.name, rows).side_effects)


def _delete(storage: Storage, table: Table, plan: Plan, going: QuerySet) -> None:
    storage.drop(plan, table.name, [storage.values(table, stored) for stored in going])
