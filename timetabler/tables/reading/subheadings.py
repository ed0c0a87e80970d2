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
    found = _subheadings(frame, lines, needed)
    for line, text in found.items():
        frame.reading.warn(line, f"{text[:60]!r} is taken for a group's heading, and is not read.")
    return [(line, cells) for line, cells in lines if line not in found]


def _subheadings(frame: Frame, lines: list[Line], needed: Sequence[int]) -> dict[int, str]:
    """Return the text of each subheading, by line. The last line has nothing to head."""
    alone = {line: _lone_cell(cells) for line, cells in lines if filled(_stripped(cells)) == 1}
    if len(alone) == len(lines):  # in a bare list, only its words can show a heading
        alone = {line: cell for line, cell in alone.items() if _GROUP.match(cell[1])}
    if not alone or len(alone) == len(lines):
        return {}
    rows = [_stripped(cells) for line, cells in lines if line not in alone]
    usual_traits = {
        at: {trait for trait in _TRAITS if any(trait(row[at]) for row in rows if row[at])}
        for at in {at for at, _ in alone.values()}
    }
    alone.pop(lines[-1][0], None)
    above_headings = _lines_above_headings(frame)

    sure, odd = set(), set()
    for line, (at, text) in alone.items():
        own_traits = {trait for trait in _TRAITS if trait(text)} - usual_traits[at]
        says_so = _GROUP.match(text) and (own_traits or len(needed) > 1)
        if says_so or (own_traits and line in above_headings):
            sure.add(line)
        # Beside other needed cells, a lone name may well be a row that was left unfinished.
        elif own_traits and list(needed) == [at]:
            odd.add(line)
            if len(own_traits) > 1 and not re.search(r"\d", text):
                sure.add(line)
    # An odd cell alone may be an exam such as THESIS. It is a heading in a table that has groups.
    has_groups = bool(sure) or (len(odd) > 1 and lines[0][0] in odd)
    return {line: alone[line][1] for line in sorted(sure | odd)} if has_groups else {}


def _stripped(cells: list[str]) -> list[str]:
    return [cell.strip() for cell in cells]


def _lone_cell(cells: list[str]) -> tuple[int, str]:
    return next((at, cell) for at, cell in enumerate(_stripped(cells)) if cell)


def _lines_above_headings(frame: Frame) -> set[int]:
    """Return the lines under which the table's headings come again."""
    head = frame.source.head
    header = dict(head).get(frame.header_row)
    return {head[place - 1][0] for place in range(1, len(head)) if head[place][1] == header}
