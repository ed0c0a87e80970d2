"""One searchable, sortable, paged list, drawn by `partials/listing.html`."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, Q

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

    def page(self, rows: Any, asked: Mapping[str, Any], size: int = 0) -> dict[str, Any]:
        """The template's context for the `q`, `sort` and `page` of a query string."""
        words, sort = asked.get("q", "").replace("\0", "")[:200], asked.get("sort", "")
        for word in words.split():
            rows = self.having(rows, word)
        for column in self.columns:
            if column.order and sort.removeprefix("-") == column.key:
                rows = self.sorted(rows, column, sort.startswith("-"))
        page = Paginator(rows, size or PAGE_SIZE).get_page(asked.get("page"))
        return {
            "noun": self.noun,
            "q": words,
            "sort": sort,
            "page": page,
            "headings": [_heading(column, sort) for column in self.columns],
            "rows": [[_cell(column, row) for column in self.columns] for row in page],
        }

    def having(self, rows: Any, word: str) -> Any:
        # In a list of codes, SQLite holds letters beyond ASCII as JSON escapes.
        spellings = {word, json.dumps(word)[1:-1]}
        tests = ((f"{field}__icontains", each) for field in self.search for each in spellings)
        return rows.filter(Q(*tests, _connector=Q.OR))

    def sorted(self, rows: Any, column: Column, down: bool) -> Any:
        direction = F.desc if down else F.asc
        return rows.order_by(*(direction(F(each), nulls_last=True) for each in column.order), "pk")


class RowListing(Listing):
    """Of tuples in memory, rather than of a query. Every column is searched."""

    def having(self, rows: Any, word: str) -> Any:
        return [row for row in rows if word.casefold() in " ".join(map(str, row)).casefold()]

    def sorted(self, rows: Any, column: Column, down: bool) -> Any:
        return sorted(rows, key=column.text, reverse=down)  # type: ignore[arg-type]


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
        "id": getattr(row, "pk", None),
        "link": column.link(row) if column.link else None,
    }
