"""Narrowing a list to the rows that have one value in a column."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, QuerySet

from timetabler.plans.cell_words import value_in_words
from timetabler.plans.models import Plan
from timetabler.plans.storage import Storage
from timetabler.tables.table import Column, Table

MOST_OPTIONS = 300
BLANK = " "  # a query string's word for a blank cell, since nothing at all means any value


@dataclass(frozen=True)
class Offer:
    """A filter as a page shows it."""

    name: str
    heading: str
    options: list[tuple[str, str]]  # each value, and its label
    chosen: str


@dataclass(frozen=True)
class Filter:
    storage: Storage
    table: Table
    column: Column

    @property
    def name(self) -> str:
        """Its name in a query string."""
        return f"with_{self.column.name}"

    def narrowed(self, rows: QuerySet, asked: Mapping[str, Any]) -> QuerySet:
        if not (chosen := asked.get(self.name)):
            return rows
        cell = self.storage.cell_text(self.table, self.column)
        wanted = "" if chosen == BLANK else chosen.replace("\0", "")
        return rows.alias(**{self.name: cell}).filter(**{self.name: wanted})

    def offer(self, plan: Plan, asked: Mapping[str, Any]) -> Offer | None:
        """Return the values to choose from, unless they would not sort the rows into groups."""
        cells = self.storage.query(plan, self.table).order_by()
        cells = cells.values(cell=self.storage.cell_text(self.table, self.column))
        counts = dict(cells.annotate(Count("pk")).values_list("cell", "pk__count"))
        chosen = asked.get(self.name, "")
        if not chosen and not (1 < len(counts) <= MOST_OPTIONS and max(counts.values()) > 1):
            return None
        values = {cell: self.column.parse(cell) for cell in counts if cell}
        options = [(BLANK, f"{self._blank()} ({counts['']:,})")] if "" in counts else []
        for cell in sorted(values, key=values.__getitem__):
            words = value_in_words(values[cell], self.column) or self._blank()
            options.append((cell, f"{words} ({counts[cell]:,})"))
        if chosen and chosen not in dict(options):
            options.append((chosen, f"{chosen.strip() or self._blank()} (0)"))
        return Offer(self.name, self.column.short_heading, options, chosen)

    def _blank(self) -> str:
        if self.column.default is False:
            return "No"
        return self.column.labels.get("", "None")
