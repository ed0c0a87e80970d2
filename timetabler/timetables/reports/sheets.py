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

XLSX_ROWS = 1_048_575  # on one worksheet, below its headings
PROSE = ("Title", "What happens", "Exams", "Classes", "People", "Note")


@dataclass(frozen=True)
class Sheet:
    """The values of a column are all text, all whole numbers or all dates."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def listed(self, asked: Mapping[str, Any]) -> dict[str, Any]:
        """The context of partials/listing.html. With `all` in the query, it is one long page."""
        first = self.rows[0] if self.rows else self.headings
        columns = [
            Column(heading, itemgetter(at), (heading,), isinstance(value, int), heading in PROSE)
            for at, (heading, value) in enumerate(zip(self.headings, first, strict=True))
        ]
        size = len(self.rows) + 1 if asked.get("all") else 0
        kept = [(name, asked[name]) for name in asked if name not in ("q", "sort", "page")]
        return RowListing("rows", columns, ()).page(self.rows, asked, size) | {"kept": kept}

    def download(self, extension: str, name: str) -> HttpResponse:
        if extension == "csv":
            return attachment(
                as_csv([self.headings, *self.rows]).encode("utf-8-sig"),
                "text/csv; charset=utf-8",
                name,
                extension,
            )
        if extension != "xlsx":
            raise Http404
        workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
        return attachment(self._xlsx(), workbook, name, extension)

    def _xlsx(self) -> bytes:
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
            bold = book.add_format({"bold": True})
            dated = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
            for first in range(0, len(self.rows) or 1, XLSX_ROWS):
                rows, sheet = self.rows[first : first + XLSX_ROWS], book.add_worksheet()
                sheet.write_row(0, 0, self.headings, bold)
                for line, row in enumerate(rows, 1):
                    for column, value in enumerate(row):
                        if isinstance(value, str):  # `write` would make formulas of some
                            sheet.write_string(line, column, value)
                        else:
                            sheet.write(line, column, value, dated if type(value) is date else None)
                sheet.freeze_panes(1, 0)
                sheet.repeat_rows(0)
                sheet.autofilter(0, 0, len(rows), len(self.headings) - 1)
                sheet.autofit(400)
        return file.getvalue()


def attachment(content: str | bytes, content_type: str, name: str, extension: str) -> HttpResponse:
    file = f"{slugify(name, allow_unicode=True) or 'timetable'}.{extension}"
    headers = {"Content-Disposition": content_disposition_header(True, file)}
    return HttpResponse(content, content_type=content_type, headers=headers)
