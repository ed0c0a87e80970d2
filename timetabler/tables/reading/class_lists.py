"""Class lists: tables of students, each under a line that names the exam."""

import re
from collections.abc import Iterator
from functools import partial

from timetabler.tables.reading import headings
from timetabler.tables.reading.frame import is_furniture
from timetabler.tables.reading.result import Reading
from timetabler.tables.reading.sources import Source, filled
from timetabler.tables.table import Line

_NOT_A_SUBJECT = (
    "PAGE|TERM|YEAR|SPRING|SUMMER|FALL|AUTUMN|WINTER"
    "|JAN|JANUARY|MAY|JUN|JUNE|AUG|AUGUST|DEC|DECEMBER"
)
_CODE = rf"(?!(?:{_NOT_A_SUBJECT})[^A-Z])([A-Z]{{2,8}}[-_. ]?[0-9]{{2,5}}(?![0-9])(?:[\w./-]*\w)?)"
_LABELLED = re.compile(rf"(?i:course|exam|module|class|paper|subject)(?: (?i:code))?[: ]+{_CODE}")
_BARE = re.compile(_CODE)
_MOST_TITLES = 40
# The meanings that the headings of a table of students may have.
OF_STUDENTS = {
    "student",
    "name",
    "department",
    "cohort",
    "status",
    "dropped",
    "role",
    "term",
    "programme",
    "year_group",
}


def with_exam_column(reading: Reading, source: Source) -> Source:
    """Return class lists as one table with a last column for the exam, and other files as is."""
    if reading.choices.shape not in (None, "long"):
        return source
    header = _student_headings(source.head)
    pattern = _exam_pattern(source.head, header) if header else None
    if header is None or pattern is None:
        return source
    for line, cells in source.head:
        if exam := _exam_named(cells, pattern):
            reading.warn(line, f"a line such as this names the exam, {exam}, of the rows below it.")
            break
    return Source(partial(_lines, source, header, pattern), source.height, source.doubt)


def _student_headings(head: list[Line]) -> list[str] | None:
    """Return the headings if they are about students alone, and name no exam."""
    for _, cells in head[:_MOST_TITLES]:
        meanings = [headings.meanings(cell).keys() for cell in cells]
        if any("student" in each for each in meanings):
            is_about_others = any(each and not each & OF_STUDENTS for each in meanings)
            has_exams = any(_BARE.match(cell) or headings.numbered(cell) for cell in cells)
            return None if is_about_others or has_exams else cells
    return None


def _exam_pattern(head: list[Line], header: list[str]) -> re.Pattern[str] | None:
    """A code with no label names an exam only where no row of students holds one like it."""
    rows = [cells for _, cells in head if cells != header]
    wide = [cells for cells in rows if filled(cells) > 1 and not _exam_named(cells, _LABELLED)]
    with_codes = [cells for cells in wide if any(map(_BARE.match, cells[1:]))]
    if 2 * len(with_codes) > len(wide):
        return None  # the exams are in a column whose heading is unknown
    if any(_exam_named(cells, _LABELLED) for cells in rows):
        return _LABELLED
    alone = [cells for cells in rows if _exam_named(cells, _BARE)]
    if len(alone) > 1 and wide and not any(_BARE.match(cells[0]) for cells in wide):
        return _BARE
    return None


def _exam_named(cells: list[str], pattern: re.Pattern[str]) -> str:
    if pattern is _BARE and filled(cells) > 1:
        return ""
    match = pattern.match(" ".join(filter(None, cells)))
    return match[1] if match else ""


def _lines(source: Source, header: list[str], pattern: re.Pattern[str]) -> Iterator[Line]:
    width = len(header)
    titles: list[list[str]] = []
    below_headings = False
    exam = ""
    for line, raw in source.lines():
        cells = [cell.strip() for cell in raw]
        row = cells[:width] + [""] * (width - len(cells))
        if named := _exam_named(cells, pattern):
            exam = named
        elif row == header:
            below_headings = True
            yield line, [*row, "exam"]
        elif not below_headings:
            titles.append(cells)
            yield line, cells
        elif not any(cells) or cells in titles or is_furniture(next(filter(None, cells))):
            yield line, cells
        else:
            yield line, [*row, exam, *cells[width:]]
