"""A table of plain values, as a page of a list or as a download."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from operator import itemgetter
from typing import Any

import xlsxwriter
from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from timetabler.listing import Column, RowListing
from timetabler.tables.writer import as_csv

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
XLSX_ROWS = 1_048_575  # on one worksheet, below its headings
XLSX_WIDEST_COLUMN = 400  # in pixels
ALWAYS_LONG = ("Title", "What happens", "People", "Note")

SheetRow = tuple[Any, ...]  # the values of a column are all text, all whole numbers or all dates


@dataclass(frozen=True, kw_only=True)
class Sheet:
    title: str
    headings: Sequence[str]
    rows: Sequence[SheetRow]
    long_columns: Sequence[str] = ()  # whose text may wrap on screen, besides ALWAYS_LONG

    def listing(self, parameters: Mapping[str, Any]) -> dict[str, Any]:
        """Return the context of partials/listing.html. The parameter `all` gives one long page."""
        columns = [
            Column(
                heading=heading,
                text=itemgetter(index),
                order=(heading,),
                numeric=bool(self.rows) and isinstance(self.rows[0][index], int),
                wraps=heading in ALWAYS_LONG or heading in self.long_columns,
            )
            for index, heading in enumerate(self.headings)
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

    def download(self, *, name: str, extension: str) -> HttpResponse:
        if extension == "csv":
            content = as_csv([self.headings, *self.rows]).encode("utf-8-sig")
            return attachment(content, content_type=CSV_TYPE, name=name, extension=extension)
        if extension == "xlsx":
            return attachment(self._xlsx(), content_type=XLSX_TYPE, name=name, extension=extension)
        raise Http404

    def _xlsx(self) -> bytes:
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
            for first in range(0, max(len(self.rows), 1), XLSX_ROWS):
                _add_worksheet(book, self.headings, self.rows[first : first + XLSX_ROWS])
        return file.getvalue()


def _add_worksheet(
    book: xlsxwriter.Workbook, headings: Sequence[str], rows: Sequence[SheetRow]
) -> None:
    bold = book.add_format({"bold": True})
    date_format = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
    worksheet = book.add_worksheet()
    worksheet.write_row(0, 0, headings, bold)
    for line, row in enumerate(rows, start=1):
        for column, value in enumerate(row):
            if isinstance(value, str):  # `write` would make formulas of some
                worksheet.write_string(line, column, value)
            elif isinstance(value, date):
                worksheet.write_datetime(line, column, value, date_format)
            else:
                worksheet.write(line, column, value)
    worksheet.freeze_panes(1, 0)
    worksheet.repeat_rows(0)
    worksheet.autofilter(0, 0, len(rows), len(headings) - 1)
    worksheet.autofit(XLSX_WIDEST_COLUMN)


def attachment(
    content: str | bytes, *, content_type: str, name: str, extension: str
) -> HttpResponse:
    """Return a download whose file name is safe, whatever the user put in `name`."""
    stem = slugify(name, allow_unicode=True) or "timetable"
    disposition = content_disposition_header(as_attachment=True, filename=f"{stem}.{extension}")
    return HttpResponse(
        content, content_type=content_type, headers={"Content-Disposition": disposition}
    )
