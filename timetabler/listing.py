"""One searchable, sortable, paged list, drawn by `partials/listing.html`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F

from timetabler.searching import LONGEST_QUERY, Query

PAGE_SIZE = 50

Text = Callable[[Any], object]  # gives a row's cell


@dataclass(frozen=True)
class Column:
    """A column of a list. `text` and `link` are given a row.

    `order` names the fields that the column sorts by. Without any, it cannot be sorted.
    """

    heading: str
    text: Text = str
    order: tuple[str, ...] = ()
    numeric: bool = False
    wraps: bool = False
    link: Callable[[Any], str] | None = None
    edits: tuple[str, ...] = ()  # the table's columns that its cells change, in place
    opens_form: bool = False  # its cells say too much for that, and lead to the row's form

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
    called: str = ""  # what the page calls its rows, where that is not its noun

    @property
    def plural(self) -> str:
        return self.called or self.noun

    def found(self, rows: Any, asked: Mapping[str, Any]) -> Any:
        """Return all the rows that a query string's `q` means, in the order of its `sort`."""
        sort = asked.get("sort", "")
        for column in self.columns:
            if column.order and sort.removeprefix("-") == column.key:
                rows = self.sorted_by(rows, column, descending=sort.startswith("-"))
        words = _words(asked)
        return self.matching(rows, Query(words)) if words.strip() else rows

    def page(self, rows: Any, asked: Mapping[str, Any], size: int = 0) -> dict[str, Any]:
        """Return the template's context for the `q`, `sort` and `page` of a query string."""
        words, sort = _words(asked), asked.get("sort", "")
        rows = self.found(rows, asked)
        page = Paginator(rows, size or PAGE_SIZE).get_page(asked.get("page"))
        return {
            "noun": self.plural,
            "q": words,
            "sort": sort,
            "page": page,
            "headings": [_heading(column, sort) for column in self.columns],
            "rows": [[_cell(column, row) for column in self.columns] for row in page],
        }

    def matching(self, rows: Any, query: Query) -> Any:
        return query.filter(rows, self.search)

    def sorted_by(self, rows: Any, column: Column, descending: bool) -> Any:
        if descending:
            order = [F(field).desc(nulls_last=True) for field in column.order]
        else:
            order = [F(field).asc(nulls_last=True) for field in column.order]
        return rows.order_by(*order, "pk")


class RowListing(Listing):
    """A list of tuples in memory, rather than of a query. Every column is searched."""

    def matching(self, rows: Any, query: Query) -> Any:
        return [row for row in rows if query.matches(map(str, row))]

    def sorted_by(self, rows: Any, column: Column, descending: bool) -> Any:
        def key(row: Any) -> tuple[bool, Any]:
            value = column.text(row)
            return isinstance(value, str), value  # a column of numbers may have blanks

        return sorted(rows, key=key, reverse=descending)


def _words(asked: Mapping[str, Any]) -> str:
    return asked.get("q", "").replace("\0", "")[:LONGEST_QUERY]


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
