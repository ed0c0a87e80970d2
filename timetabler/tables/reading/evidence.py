"""What a column's values show, whatever its heading says."""

import re
from collections.abc import Sequence
from itertools import pairwise

from timetabler.tables import cells, codes
from timetabler.tables.reading import headings
from timetabler.tables.reading.frame import Frame

_ROW_NUMBER = re.compile(r"(0|[1-9][0-9]{0,8})(\.0?)?")
_HEAD_COUNT = re.compile(r"(0|[1-9][0-9]{0,3}|[1-9][,.\s][0-9]{3})(\.0)?")
_HOW_MANY = re.compile(r"\b(count|total|(num|number|no|nr|n) of)\b")
_HONORIFIC = re.compile(r"(mr|mrs|ms|miss|mx|dr|prof|herr|frau|m|mme)\.?", re.IGNORECASE)
_LONG_RUN = 20  # rows; so many rising numbers are no coincidence, wherever they begin


def holds_row_numbers(frame: Frame, at: int) -> bool:
    """Whether the column only counts the rows, perhaps with gaps where some were deleted."""
    column = frame.columns[at]
    if len(column) < 2 or not all(map(_ROW_NUMBER.fullmatch, column)):
        return False
    numbers = [int(float(cell)) for cell in column]
    if any(later <= earlier for earlier, later in pairwise(numbers)):
        return False
    if numbers[-1] - numbers[0] >= 1.25 * len(numbers):
        return False
    if numbers[0] > 1 and len(numbers) < _LONG_RUN:
        return False
    return not _repeats_a_value(frame, at)


def _repeats_a_value(frame: Frame, at: int) -> bool:
    """A file that is sorted by exam may name nobody twice until far below its sample."""
    seen = set()
    for _, row in frame.source.lines():
        if at < len(row) and _ROW_NUMBER.fullmatch(row[at]):
            if row[at] in seen:
                return True
            seen.add(row[at])
    return False


def could_be_sizes(frame: Frame, at: int) -> bool:
    """Whether every cell that says anything is a whole number that could count people."""
    stated = _stated(frame.columns[at])
    return bool(stated) and all(map(_HEAD_COUNT.fullmatch, stated))


def holds_head_counts(frame: Frame, at: int) -> bool:
    """Whether both heading and values say how many, as in "Number of students"."""
    heading = " ".join(headings.words(frame.headings[at].replace("#", " no ")))
    return bool(_HOW_MANY.search(heading)) and could_be_sizes(frame, at)


def varies_like_head_counts(frame: Frame, at: int) -> bool:
    """Ids are much of a length, or else run from 1. Head counts are small and far apart."""
    if not could_be_sizes(frame, at):
        return False
    numbers = [int(float(cell.replace(",", ""))) for cell in _stated(frame.columns[at])]
    least, most = min(numbers), max(numbers)
    return len(numbers) > 2 and least < 100 and most >= max(10, 1.5 * least)


def is_one_row_each(frame: Frame, columns: Sequence[int]) -> bool:
    """Whether no two rows of the sample agree in these columns."""
    return len({tuple(row[at] for at in columns) for row in frame.sample}) == len(frame.sample)


def tells_rows_apart(frame: Frame, columns: Sequence[int]) -> bool:
    """Whether rows that agree in these columns agree in all."""
    rows = {tuple(row) for row in frame.sample}
    return len({tuple(row[at] for at in columns) for row in rows}) == len(rows)


def holds_own_codes(frame: Frame, at: int) -> bool:
    """Whether each row has a code of its own here, such as MATH101."""
    column = frame.columns[at]
    return bool(column) and all(map(codes.looks_like_exam, column)) and is_one_row_each(frame, [at])


def goes_with(frame: Frame, at: int, owner: Sequence[int]) -> bool:
    """Whether rows that agree in the `owner` columns mostly agree in this one, as a name does."""
    if not owner:
        return True
    pairs = {(tuple(row[each] for each in owner), row[at]) for row in frame.sample if row[at]}
    owners = {each for each, _ in pairs}
    return not pairs or len(pairs) < 1.5 * len(owners)


def holds_honorifics(frame: Frame, at: int) -> bool:
    """Whether a column such as "Title" holds Mr and Ms."""
    column = frame.columns[at]
    return 2 * sum(bool(_HONORIFIC.fullmatch(cell)) for cell in column) > len(column)


def _stated(column: Sequence[str]) -> list[str]:
    return [cell for cell in column if cell.lower() not in cells.NOTHING]
