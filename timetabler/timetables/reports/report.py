"""What a report is: columns, and a way to fill them from a timetable."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Sheet, SheetRow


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
        rows = self.private_rows if with_private and self.private_rows else self.rows
        return Sheet(
            title=self.title,
            headings=[heading.capitalize() for heading in self.headings],
            rows=list(rows(timetable)),
            long_columns=[heading.capitalize() for heading in self.long_columns],
        )
