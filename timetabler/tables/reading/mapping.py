"""Guess which of a file's columns hold each field."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import PurePath
from typing import NoReturn

from timetabler.tables import cells, typed
from timetabler.tables.reading import evidence, headings
from timetabler.tables.reading.choices import FILTERS, Choices
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.result import LEAVE_OUT, Option, Unsettled
from timetabler.tables.reading.vocabulary import BARE_ID, EXACT, LIKELY, WEAK
from timetabler.tables.table import Column, Table, TableError, code

Found = dict[str, list[int]]  # the positions of the file's columns that hold each field

# Every kind's enrolments are read under these names, so whatever is taken is called an exam here.
# Remembered mappings and the flags of `inspect` use them too.
ENROLMENTS = Table(
    "enrolments", (code("student"), code("exam", fallback_headings=("subject", "code", "title")))
)
EMPTY = 1  # the sureness of a column with no values, which loses to any other
_MOST_OPTIONS = 50
_WHOLE_CODE = re.compile(r"\D.*\d")  # as in MATH 101
_COURSE_NUMBER = re.compile(r"[A-Za-z]?[0-9][\w.]{0,5}$")  # as in 101 or 101A


def fields(table: Table) -> list[str]:
    """Return what the columns of a table's file may hold: the keys of `Choices.columns`."""
    if not table.holds_enrolments:
        return [column.name for column in (*table.columns, *table.details)]
    return [column.name for column in (*ENROLMENTS.columns, *table.details)] + list(FILTERS)


def ranked(frame: Frame, meaning: str) -> list[tuple[int, int]]:
    """Return the sureness and position of each column with this meaning, best first."""
    found = []
    for at in range(frame.width):
        sureness = _sureness(frame, at, meaning)
        if not sureness:
            continue
        if frame.sample and not frame.columns[at]:
            sureness = EMPTY
        found.append((sureness, at))
    return sorted(found, key=lambda each: -each[0])


def _sureness(frame: Frame, at: int, meaning: str) -> int:
    """Return how surely a column has the meaning, by its heading and as far as its values agree."""
    heading = frame.headings[at]
    if "_".join(heading.lower().split()) == meaning:
        return EXACT
    meanings = headings.meanings(heading)
    if meaning == "student" and meaning in meanings and evidence.holds_head_counts(frame, at):
        return 0
    if meaning == "size" and meaning in meanings:
        return meanings[meaning] if evidence.could_be_sizes(frame, at) else 0
    if meaning == "size" and meanings.get("student", 0) > BARE_ID:  # as in "Num of Stu"
        counts = evidence.holds_head_counts(frame, at) or evidence.varies_like_head_counts(
            frame, at
        )
        return WEAK if counts else 0
    return meanings.get(meaning, 0)


def best(frame: Frame, meaning: str, least: int = EMPTY) -> list[int]:
    """Return the likeliest column with this meaning, in a list that is empty if there is none."""
    return [at for sureness, at in ranked(frame, meaning)[:1] if sureness >= least]


def mostly(test: Callable[[str], object], texts: Sequence[str]) -> bool:
    """Whether more than four fifths of the cells pass the test."""
    return sum(bool(test(cell)) for cell in texts) > 0.8 * len(texts)


def named_table(name: str, tables: Mapping[str, Table]) -> str | None:
    """Return the table that a file or a sheet is named after, if any."""
    stem = PurePath(name).stem.strip().lower().replace("enrollments", "enrolments")
    return stem if stem in tables else None


def holds_enrolments(name: str | None, tables: Mapping[str, Table]) -> bool:
    """Return whether this is one of the tables, and is read as enrolments are."""
    return name is not None and name in tables and tables[name].holds_enrolments


def exam_columns(frame: Frame) -> list[int]:
    """Return the column of whole codes if there is one, or else a subject's and a number's.

    A section's column is no part of the code, so that a course's sections sit together.
    """
    candidates = [(sureness, at) for sureness, at in ranked(frame, "exam") if sureness > EMPTY]
    whole = [at for _, at in candidates[:1]]
    if candidates and candidates[0][0] == EXACT:
        return whole

    numbers = best(frame, "number", least=LIKELY)
    subjects = best(frame, "subject")
    if numbers and not subjects:
        subjects = best(frame, "department")
    if not subjects:
        return whole or numbers

    sure = [at for sureness, at in candidates if sureness > LIKELY]
    if sure and mostly(_WHOLE_CODE.match, frame.columns[sure[0]]):
        return whole
    for at in numbers + sure + best(frame, "number"):
        if mostly(_COURSE_NUMBER.match, frame.columns[at]):
            return [*subjects, at]
    return whole or numbers


def guess_columns(frame: Frame, table: Table) -> Found:
    """Return the columns of each field that is either chosen or known by its heading."""
    names = fields(table)
    found = chosen_columns(frame, table)
    for columns in found.values():
        for at in columns:
            check_position(frame, at)

    def take(name: str, columns: list[int]) -> None:
        if name not in found and columns and used_columns(found).isdisjoint(columns):
            found[name] = columns

    for name in names:
        take(name, exam_columns(frame) if name == "exam" else best(frame, name))
    described = ENROLMENTS if table.holds_enrolments else table
    for column in (*described.columns, *described.details):
        for meaning in column.fallback_headings:
            if column.name == "exam" and meaning == "title" and "exam" not in found:
                found.pop("title", None)  # with no code, the title has to serve as one
            take(column.name, _stand_in(frame, column, meaning))
    for column in described.details:
        if any(found.get(name) for name in column.instead_of):
            found.pop(column.name, None)  # the table's own column has the last word
    return found


def chosen_columns(frame: Frame, table: Table) -> Found:
    names = fields(table)
    return {name: at for name, at in frame.reading.choices.columns.items() if name in names}


def used_columns(found: Found) -> set[int]:
    return {at for columns in found.values() for at in columns}


def free_columns(frame: Frame, found: Found) -> list[int]:
    """Return the columns that have values and no use."""
    used = used_columns(found)
    return [at for at in range(frame.width) if at not in used and frame.columns[at]]


def ask_about_ties(frame: Frame, table: Table, found: Found) -> None:
    """Ask about any guessed field that two of the file's columns fit equally well."""
    chosen = chosen_columns(frame, table)
    needed = ENROLMENTS.required if table.holds_enrolments else table.required
    for name in found:
        if name not in chosen and name not in FILTERS:
            _ask_if_tied(frame, name, found, needed=name in needed)


def _stand_in(frame: Frame, column: Column, meaning: str) -> list[int]:
    """A heading that means a student can be another thing's code only if it is a bare "ID"."""
    candidates = ranked(frame, meaning)
    if meaning == "student" and column.name != "person":
        candidates = [(sureness, at) for sureness, at in candidates if sureness == BARE_ID]
    columns = [at for _, at in candidates[:1]]
    # So weak a heading needs values to match: "Hours" may as well hold "Mon to Fri".
    if columns and not column.required and not can_hold(frame, columns[0], column):
        return []
    return columns


def can_hold(frame: Frame, at: int, column: Column) -> bool:
    """Whether the file's column is empty, or has any value that the table's column could take."""
    parse = column.parse
    if parse is typed.minutes:
        parse = partial(typed.minutes, unit=None)  # which also takes 1.5 for hours
    test = parses(parse)
    return not frame.columns[at] or any(test(cells.plain(cell)) for cell in frame.columns[at])


def check_position(frame: Frame, at: int) -> None:
    if not 0 <= at < frame.width:
        cause = f"there is no column {at + 1}. The table has {frame.width}."
        raise TableError(frame.reading.name, frame.header_row or None, cause)


def _ask_if_tied(frame: Frame, name: str, found: Found, *, needed: bool) -> None:
    if name in ("title", "department", "building"):
        return  # a wrong guess at these changes no timetable
    candidates = ranked(frame, name)
    tied = [at for sureness, at in candidates if sureness == candidates[0][0]]
    if len(tied) < 2 or found[name] != tied[:1]:
        return
    rows = {tuple(row[at] for at in tied) for row in frame.sample}
    if all(len(set(row)) == 1 for row in rows):
        return  # the columns are copies of each other

    # Two systems' codes for the same things serve equally well.
    one_to_one = all(len({row[place] for row in rows}) == len(rows) for place in range(len(tied)))
    headed_apart = len({frame.headings[at].lower() for at in tied}) == len(tied)
    if one_to_one and headed_apart and name in ("student", "exam", "room"):
        return
    ask_for_column(
        frame,
        name,
        f"two columns could hold the {frame.reading.word(name)}. Which does?",
        tied,
        needed=needed,
    )


def ask_for_column(
    frame: Frame, name: str, text: str, among: Sequence[int], *, needed: bool = True
) -> NoReturn:
    """Ask which of these columns holds the field, and stop reading."""
    if len(among) > _MOST_OPTIONS:  # most of so many are marks, which say the least
        by_variety = sorted(among, key=lambda at: -len(set(frame.columns[at])))
        among = sorted(by_variety[:_MOST_OPTIONS])
    options = [Option(_column_label(frame, at), Choices(columns={name: [at]})) for at in among]
    if not needed:
        options.append(Option("None of these: no column holds it", Choices(columns={name: []})))
    frame.reading.ask("columns", text, *options, LEAVE_OUT, line=frame.header_row or None)
    raise Unsettled


def _column_label(frame: Frame, at: int) -> str:
    """Return a column's heading with its first few values."""
    examples = ", ".join(list(dict.fromkeys(frame.columns[at]))[:3])
    return f"{frame.reading.headings[at]} ({examples[:60]})"


def require(frame: Frame, found: Found, names: Sequence[str]) -> None:
    """Record the columns, and ask for the first of `names` that has none."""
    frame.reading.chose(columns=found)
    missing = [name for name in names if not found.get(name)]
    if not missing:
        return
    name = missing[0]
    word = frame.reading.word(name)
    free = free_columns(frame, found)
    if not free:
        cause = f"no column is headed {word}, and the {frame.reading.table} table needs one."
        raise TableError(frame.reading.name, frame.header_row or None, cause)
    ask_for_column(frame, name, f"no column is headed {word}. Which one holds it?", free)


def parses(parse: Callable[[str], object]) -> Callable[[str], bool]:
    """Turn a parser into a test of whether it can read a cell."""

    def test(cell: str) -> bool:
        try:
            return parse(cell) is not None
        except ValueError:
            return False

    return test
