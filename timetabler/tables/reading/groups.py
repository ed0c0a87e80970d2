"""Grouped reports, which give a student or an exam only on the first row of its group."""

from collections.abc import Sequence
from itertools import compress, filterfalse
from typing import Any

from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import FILTERS, Choices
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.result import Cell, Columns, Option, Unsettled, parts_of

_LEAST_SHARE = 0.25  # of the rows, that must be blank for a report to be grouped beyond doubt


def is_blank(cell: Cell) -> bool:
    return not "".join(parts_of(cell)).strip()


def fill_groups(frame: Frame, lines: Sequence[int], found: Columns) -> list[bool] | None:
    """Fill in what a grouped report leaves blank. Return which rows to keep, if it is one.

    A row that only heads its group is not kept. Blanks that are not filled are faults later on.
    """
    reading = frame.reading
    if reading.choices.blanks == "missing":
        return None
    names = ("student", "exam") if reading.choices.shape == "long" else (_row_field(frame),)
    for name in names:
        column = found[name]
        blanks = _beginning_blank(column)
        if not blanks or column[0] in blanks:
            continue
        other = found["exam" if name == "student" else "student"]
        continues = [cell in blanks for cell in column]
        if all(map(is_blank, compress(other, continues))):
            continue  # these rows hold nothing that could belong to a group
        if reading.choices.blanks is None and not _is_grouped(
            frame, lines, name, column, continues
        ):
            continue

        found[name] = _filled_down(column, continues)
        for each in FILTERS:
            if each in found and list(map(is_blank, found[each])) == continues:
                found[each] = _filled_down(found[each], continues)
        first = lines[continues.index(True)]
        text = f"a row with no {name} is read as belonging to the {name} above it"
        reading.warn(first, f"{text} ({sum(continues):,} in all).")
        return _without_group_headings(other, continues)
    return None


def _beginning_blank(column: list[Any]) -> set[Cell]:
    """Return the distinct cells that are blank, or whose first column is."""
    if column and isinstance(column[0], tuple):
        return {cell for cell in set(column) if not cell[0].strip()}
    return set(filterfalse(str.strip, column))


def _row_field(frame: Frame) -> str:
    """Return the field that a row is about, in a shape with several enrolments to a row."""
    return "exam" if frame.reading.choices.shape == "roll" else "student"


def _is_grouped(
    frame: Frame, lines: Sequence[int], name: str, column: list[Cell], continues: list[bool]
) -> bool:
    """Judge whether the blanks continue a group, and ask if that is possible but not sure."""
    named_lines = {
        line: cell for line, cell, blank in zip(lines, column, continues, strict=True) if not blank
    }
    blank_lines = set(compress(lines, continues))
    # A group's name comes again after a page break, but a plain list repeats it on most rows.
    repeats = len(named_lines) - len(set(named_lines.values()))
    if repeats >= len(blank_lines):
        return False
    are_many = len(blank_lines) >= max(2, _LEAST_SHARE * (len(named_lines) + len(blank_lines)))
    if are_many and 4 * repeats <= len(named_lines) and not _names_another(frame, name):
        return True
    frame.reading.ask(
        "blanks",
        f"the {name} cell is blank. Does such a row belong to the {name} above it?",
        Option(f"Yes, each {name} is given only on its first row", Choices(blanks="above")),
        Option(f"No, the {name} is missing", Choices(blanks="missing")),
        line=min(blank_lines),
    )
    raise Unsettled


def _names_another(frame: Frame, name: str) -> bool:
    """Whether a row that lacks its code has another name or title than the row above."""
    own = frame.reading.choices.columns[name]
    meanings = {"student", "name"} if name == "student" else {"title"}
    describing = [
        at
        for at, heading in enumerate(frame.headings)
        if at not in own and meanings & headings.meanings(heading).keys()
    ]
    for at in describing:
        above = ""
        for row in frame.sample:
            if row[own[0]]:
                above = row[at]
            elif row[at] and row[at] != above:
                return True
    return False


def _filled_down(column: list[Cell], continues: list[bool]) -> list[Cell]:
    filled: list[Cell] = []
    for cell, blank in zip(column, continues, strict=True):
        filled.append(_completed(cell, filled[-1]) if blank else cell)
    return filled


def _completed(cell: Cell, above: Cell) -> Cell:
    """A code of several columns takes only its leading blanks from above, as a subject is."""
    if isinstance(cell, str) or is_blank(cell):
        return above
    first_given = next(at for at, part in enumerate(cell) if part.strip())
    return parts_of(above)[:first_given] + cell[first_given:]


def _without_group_headings(other: list[Cell], continues: list[bool]) -> list[bool]:
    is_continued = [*continues[1:], False]
    return [
        blank or not continued or not is_blank(cell)
        for cell, blank, continued in zip(other, continues, is_continued, strict=True)
    ]
