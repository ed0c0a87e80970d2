"""What a report is: columns, and a way to fill them from a timetable."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from django.http import HttpResponseBase

from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Sheet, SheetRow, download


@dataclass(frozen=True, kw_only=True)
class Report:
    slug: str
    title: str
    headings: Sequence[str]  # in lower case
    rows: Callable[[Timetable], Iterable[SheetRow]]
    # What schedulers get instead, if there are rows that show special arrangements.
    private_rows: Callable[[Timetable], Iterable[SheetRow]] | None = None
    long_columns: Sequence[str] = ()  # the headings of columns whose text may wrap
    chart_template: str = ""  # drawn above the list, if `chart` returns something
    chart: Callable[[Timetable, Sheet], object] | None = None

    def sheet(self, timetable: Timetable, *, with_private: bool = False) -> Sheet:
        return Sheet(
            title=self.title,
            headings=[heading.capitalize() for heading in self.headings],
            rows=list(self._rows(timetable, with_private)),
            long_columns=[heading.capitalize() for heading in self.long_columns],
        )

    def download(
        self, timetable: Timetable, *, with_private: bool, name: str, extension: str
    ) -> HttpResponseBase:
        headings = [heading.capitalize() for heading in self.headings]
        rows = partial(self._rows, timetable, with_private)
        return download(headings, rows, name=name, extension=extension)

    def _rows(self, timetable: Timetable, with_private: bool) -> Iterable[SheetRow]:
        if with_private and self.private_rows:
            return self.private_rows(timetable)
        return self.rows(timetable)
