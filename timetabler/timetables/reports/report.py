"""What a report is: columns, and a way to fill them from a timetable."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from django.http import HttpResponseBase

from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Recipe, Sheet, SheetRow, download
from timetabler.timetables.roles import Roles


@dataclass(frozen=True, kw_only=True)
class Report:
    slug: str
    title: str
    headings: Sequence[str]  # in lower case
    rows: Callable[[Timetable], Iterable[SheetRow]]
    # What schedulers get instead, if there are rows that show special arrangements.
    private_rows: Callable[[Timetable], Iterable[SheetRow]] | None = None
    roles: Callable[[Timetable], Roles] | None = None  # if its first column names people
    on_page: Mapping[str, str] = field(default_factory=dict)  # as in `Sheet`
    long_columns: Sequence[str] = ()  # the headings of columns whose text may wrap
    chart_template: str = ""  # drawn above the list, if `chart` returns something
    chart: Callable[[Timetable, Sheet], object] | None = None

    def sheet(self, timetable: Timetable, *, with_private: bool = False) -> Sheet:
        sheet = self._recipe(timetable, with_private).sheet()
        return replace(sheet, long_columns=[heading.capitalize() for heading in self.long_columns])

    def download(
        self, timetable: Timetable, *, with_private: bool, name: str, extension: str
    ) -> HttpResponseBase:
        recipe = self._recipe(timetable, with_private)
        return download(recipe.headings, recipe.rows, name=name, extension=extension)

    def _recipe(self, timetable: Timetable, with_private: bool) -> Recipe:
        rows = self.private_rows if with_private and self.private_rows else self.rows
        recipe = Recipe(
            title=self.title,
            headings=[heading.capitalize() for heading in self.headings],
            rows=partial(rows, timetable),
            on_page=self.on_page,
        )
        return self.roles(timetable).added_to(recipe) if self.roles else recipe
