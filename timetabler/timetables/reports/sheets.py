"""A table of plain values, as a page of a list or as a download."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from operator import itemgetter
from typing import Any

from django.http import Http404, HttpResponseBase

from timetabler.downloads import Chunks, whole_or_streamed
from timetabler.listing import Column, RowListing
from timetabler.tables.writer import csv_chunks
from timetabler.timetables.reports.workbook import workbook_chunks

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CONTENT_TYPES = {"csv": CSV_TYPE, "xlsx": XLSX_TYPE}
ALWAYS_LONG = ("Title", "What happens", "People", "Note")

SheetRow = tuple[Any, ...]  # a column holds text, whole numbers or dates, and perhaps blanks


@dataclass(frozen=True, kw_only=True)
class Sheet:
    title: str
    headings: Sequence[str]
    rows: Sequence[SheetRow]
    long_columns: Sequence[str] = ()  # whose text may wrap on screen, besides ALWAYS_LONG
    on_page: Mapping[str, str] = field(default_factory=dict)  # other headings there; blank hides

    def listing(self, parameters: Mapping[str, Any]) -> dict[str, Any]:
        """Return the context of partials/listing.html. The parameter `all` gives one long page."""
        columns = [
            Column(
                heading=self.on_page.get(heading, heading),
                text=itemgetter(index),
                order=(heading,),
                numeric=bool(self.rows) and isinstance(self.rows[0][index], int),
                wraps=heading in ALWAYS_LONG or heading in self.long_columns,
            )
            for index, heading in enumerate(self.headings)
            if self.on_page.get(heading, heading)
        ]
        listing = RowListing(noun="rows", columns=columns, search=())
        if parameters.get("all"):
            context = listing.page(self.rows, parameters, size=len(self.rows) + 1)
        else:
            context = listing.page(self.rows, parameters)
        context["kept"] = [
            (name, value) for name, value in parameters.items() if name not in ("q", "sort", "page")
        ]
        return context


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """A sheet whose rows have not been made yet."""

    title: str
    headings: Sequence[str]
    rows: Callable[[], Iterable[SheetRow]]
    on_page: Mapping[str, str] = field(default_factory=dict)

    def sheet(self) -> Sheet:
        rows = list(self.rows())
        return Sheet(title=self.title, headings=self.headings, rows=rows, on_page=self.on_page)


def download(
    headings: Sequence[str], rows: Callable[[], Iterable[SheetRow]], *, name: str, extension: str
) -> HttpResponseBase:
    """Return the rows as a CSV or XLSX file. Each is asked for only when it is about to be sent."""
    if extension not in CONTENT_TYPES:
        raise Http404

    def chunks() -> Chunks:
        if extension == "csv":
            yield from csv_chunks(chain([headings], rows()))
        else:
            yield from workbook_chunks(headings, rows())

    content_type = CONTENT_TYPES[extension]
    return whole_or_streamed(chunks(), content_type=content_type, name=name, extension=extension)
