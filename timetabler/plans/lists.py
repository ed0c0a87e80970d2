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
from timetabler.plans.descriptions import DataList
from timetabler.plans.forms.rows import RowForm
from timetabler.plans.models import Plan
from timetabler.plans.storage import Storage
from timetabler.tables import cells, edits, lists
from timetabler.tables.table import Column, Table
from timetabler.tables.writer import cell_of
from timetabler.wording import rows_of

LONGEST_CELL = 120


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
    **changes: Any,
) -> DataList:
    """Return a table's page, with `changes` to any of its usual attributes.

    A kind may word its own `columns`, `replacing` some of the table's. The rest follow as they are.
    """
    plain = [
        listing.Column(
            column.heading,
            partial(_cell, storage, table, column),
            order=(storage.order_field(table, column),),
            wraps=column.is_list or column.parse is cells.text,
        )
        for column in table.columns
        if column.name not in replacing
    ]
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
    )
    return replace(usual, **changes)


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


def _cell(storage: Storage, table: Table, column: Column, stored: Any) -> str:
    value = storage.values(table, stored)[column.name]
    of_names = column.is_list and column.parse is not lists.CODES
    text = "; ".join(value) if of_names else cell_of(value, column)
    return text if len(text) <= LONGEST_CELL else f"{text[:LONGEST_CELL]}…"


def _note(storage: Storage, table: Table, plan: Plan) -> str:
    if not table.note:
        return ""
    return table.note([storage.values(table, stored) for stored in storage.query(plan, table)])


def _side_effects(storage: Storage, table: Table, plan: Plan, going: QuerySet) -> list[str]:
    rows = [storage.values(table, stored) for stored in going]
    return in_words(edits.drop(storage.schema, storage.load(plan), table.name, rows).side_effects)


def _delete(storage: Storage, table: Table, plan: Plan, going: QuerySet) -> None:
    storage.drop(plan, table.name, [storage.values(table, stored) for stored in going])
