"""Lines such as "Year 1", which head a group of rows and are no rows themselves."""

import re
from collections.abc import Callable, Sequence

from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.sources import filled
from timetabler.tables.table import Line

_GROUP = re.compile(
    r"(year|level|stage|semester|term|week|part|floor) (\d+|[ivx]+|one|two|three|four)$"
    r"|(faculty|school|department|college) of |\w+ (year|semester|floor|campus|building)$"
    r"|(electives?|options?|optional|core|compulsory|(under|post)graduate)( [a-z]+)?$|.*:$",
    re.IGNORECASE,
)
# What may set a heading apart from the cells above and below it.
_TRAITS: Sequence[Callable[[str], bool]] = (
    lambda text: " " in text,
    lambda text: text != text.upper(),
    lambda text: not re.search(r"\d", text),
)


def without_subheadings(frame: Frame, lines: list[Line], needed: Sequence[int]) -> list[Line]:
    """Return the other lines, with a warning for each that is left out.

    `needed` has the columns that every row must fill.
    """
    alone = {line: _lone_cell(cells) for line, cells in lines if filled(_stripped(cells)) == 1}
    if not alone:
        return lines
    full_rows = [_stripped(cells) for line, cells in lines if line not in alone]
    shared_traits = {
        at: [trait for trait in _TRAITS if any(trait(row[at]) for row in full_rows if row[at])]
        for at in {at for at, _ in alone.values()}
    }
    above_headings = _lines_above_headings(frame)

    def is_subheading(line: int) -> bool:
        at, text = alone[line]
        if line == lines[-1][0] or not full_rows:
            return False
        own_traits = [each for each in _TRAITS if each(text) and each not in shared_traits[at]]
        if _GROUP.match(text):
            return bool(own_traits) or len(needed) > 1
        if line in above_headings:
            return bool(own_traits)
        # Beside other needed cells, a lone name is more likely a row that somebody left unfinished.
        is_all_words = not re.search(r"\d", text) and text != text.upper()
        return list(needed) == [at] and is_all_words and len(own_traits) > 1

    kept = []
    for line, cells in lines:
        if line in alone and is_subheading(line):
            text = alone[line][1][:60]
            frame.reading.warn(line, f"{text!r} is taken for a group's heading, and is not read.")
        else:
            kept.append((line, cells))
    return kept


def _stripped(cells: list[str]) -> list[str]:
    return [cell.strip() for cell in cells]


def _lone_cell(cells: list[str]) -> tuple[int, str]:
    return next((at, cell) for at, cell in enumerate(_stripped(cells)) if cell)


def _lines_above_headings(frame: Frame) -> set[int]:
    """Return the lines under which the table's headings come again."""
    head = frame.source.head
    header = dict(head).get(frame.header_row)
    return {head[place - 1][0] for place in range(1, len(head)) if head[place][1] == header}
