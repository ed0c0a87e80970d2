"""One searchable, sortable, paged list, drawn by `partials/listing.html`."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, Q

PAGE_SIZE = 50
LONGEST_SEARCH = 200  # characters


@dataclass(frozen=True)
class Column:
    """A column of a list. `text` and `link` are given a row.

    `order` names the fields that the column sorts by. Without any, it cannot be sorted.
    """

    heading: str
    text: Callable[[Any], object]
    order: tuple[str, ...] = ()
    numeric: bool = False
    wraps: bool = False
    link: Callable[[Any], str] | None = None

    @property
    def key(self) -> str:
        """The column's name in a query string."""
        return self.heading.lower().replace(" ", "-")


@dataclass(frozen=True)
class Listing:
    """A list of a query's rows. `search` names the text fields that are searched.

    Until a column is chosen to sort by, the rows stay in the order given.
    """

    noun: str
    columns: Sequence[Column]
    search: Sequence[str]

    def page(self, rows: Any, asked: Mapping[str, Any], size: int = 0) -> dict[str, Any]:
        """Return the template's context for the `q`, `sort` and `page` of a query string."""
        words = asked.get("q", "").replace("\0", "")[:LONGEST_SEARCH]  # PostgreSQL refuses NUL
        sort = asked.get("sort", "")
        for word in words.split():
            rows = self.matching(rows, word)
        for column in self.columns:
            if column.order and sort.removeprefix("-") == column.key:
                rows = self.sorted_by(rows, column, descending=sort.startswith("-"))
        page = Paginator(rows, size or PAGE_SIZE).get_page(asked.get("page"))
        return {
            "noun": self.noun,
            "q": words,
            "sort": sort,
            "page": page,
            "headings": [_heading(column, sort) for column in self.columns],
            "rows": [[_cell(column, row) for column in self.columns] for row in page],
        }

    def matching(self, rows: Any, word: str) -> Any:
        """Keep the rows that have the word in any searched field."""
        # In a list of codes, SQLite holds letters beyond ASCII as JSON escapes.
        escaped = json.dumps(word)[1:-1]
        condition = Q()
        for field in self.search:
            for spelling in {word, escaped}:
                condition |= Q(**{f"{field}__icontains": spelling})
        return rows.filter(condition)

    def sorted_by(self, rows: Any, column: Column, descending: bool) -> Any:
        if descending:
            order = [F(field).desc(nulls_last=True) for field in column.order]
        else:
            order = [F(field).asc(nulls_last=True) for field in column.order]
        return rows.order_by(*order, "pk")


class RowListing(Listing):
    """A list of tuples in memory, rather than of a query. Every column is searched."""

    def matching(self, rows: Any, word: str) -> Any:
        return [row for row in rows if word.casefold() in " ".join(map(str, row)).casefold()]

    def sorted_by(self, rows: Any, column: Column, descending: bool) -> Any:
        return sorted(rows, key=column.text, reverse=descending)  # type: ignore[arg-type]


def _heading(column: Column, sort: str) -> dict[str, Any]:
    """Describe a heading. A first click sorts text from A, and numbers from the largest."""
    ascending = column.key
    descending = f"-{column.key}"
    if sort == ascending:
        return {"column": column, "sorted": "ascending", "next_sort": descending}
    if sort == descending:
        return {"column": column, "sorted": "descending", "next_sort": ascending}
    first_sort = descending if column.numeric else ascending
    return {"column": column, "sorted": None, "next_sort": first_sort}


def _cell(column: Column, row: Any) -> dict[str, Any]:
    text = column.text(row)
    return {
        "text": f"{text:,}" if isinstance(text, int) else text,
        "column": column,
        "id": getattr(row, "pk", None),
        "link": column.link(row) if column.link else None,
    }
