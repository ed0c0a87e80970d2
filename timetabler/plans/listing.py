"""One searchable, sortable, paged list, drawn by `partials/listing.html`."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, Q, QuerySet

PAGE_SIZE = 50


@dataclass(frozen=True)
class Column:
    """`order` names the fields that the column sorts by. Its heading is its key in the address."""

    heading: str
    text: Callable[[Any], object]
    order: tuple[str, ...] = ()
    numeric: bool = False
    wraps: bool = False
    link: Callable[[Any], str] | None = None

    @property
    def key(self) -> str:
        return self.heading.lower().replace(" ", "-")


@dataclass(frozen=True)
class Listing:
    """Without a chosen column, rows stay in the order given. `search` names text fields."""

    noun: str
    columns: Sequence[Column]
    search: Sequence[str]

    def page(self, rows: QuerySet, asked: Mapping[str, Any]) -> dict[str, Any]:
        """The template's context for the `q`, `sort` and `page` of a query string."""
        words, sort = asked.get("q", "").replace("\0", "")[:200], asked.get("sort", "")
        for word in words.split():
            # In a list of codes, SQLite holds letters beyond ASCII as JSON escapes.
            spellings = {word, json.dumps(word)[1:-1]}
            tests = ((f"{field}__icontains", each) for field in self.search for each in spellings)
            rows = rows.filter(Q(*tests, _connector=Q.OR))
        for column in self.columns:
            if column.order and sort.removeprefix("-") == column.key:
                direction = F.desc if sort.startswith("-") else F.asc
                fields = (direction(F(field), nulls_last=True) for field in column.order)
                rows = rows.order_by(*fields, "pk")
        page = Paginator(rows, PAGE_SIZE).get_page(asked.get("page"))
        return {
            "noun": self.noun,
            "q": words,
            "sort": sort,
            "page": page,
            "headings": [_heading(column, sort) for column in self.columns],
            "rows": [[_cell(column, row) for column in self.columns] for row in page],
        }


def _heading(column: Column, sort: str) -> dict[str, Any]:
    up, down = column.key, f"-{column.key}"
    first, second = (down, up) if column.numeric else (up, down)
    return {
        "column": column,
        "sorted": {up: "ascending", down: "descending"}.get(sort),
        "next_sort": second if sort == first else first,
    }


def _cell(column: Column, row: Any) -> dict[str, Any]:
    text = column.text(row)
    return {
        "text": f"{text:,}" if isinstance(text, int) else text,
        "column": column,
        "id": row.pk,
        "link": column.link(row) if column.link else None,
    }
