"""Guess which of a file's columns hold each field."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath

from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import FILTERS, Choices
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.headings import EXACT, LIKELY, WEAK
from timetabler.tables.reading.result import Option, Unsettled
from timetabler.tables.table import Column, Table, TableError, code

Found = dict[str, list[int]]  # the positions of the file's columns that hold each field

# Every kind's enrolments are read under these names, so whatever is taken is called an exam here.
# Remembered mappings and the flags of `inspect` use them too.
ENROLMENTS = Table(
    "enrolments", (code("student"), code("exam", stand_ins=("subject", "code", "title")))
)
BARE_ID = WEAK + 10  # how surely a column headed just "ID" holds students


def fields(table: Table) -> list[str]:
    """Return what the columns of a table's file may hold: the keys of `Choices.columns`."""
    if table.name != ENROLMENTS.name:
        return [column.name for column in table.columns]
    return [column.name for column in (*ENROLMENTS.columns, *table.details)] + list(FILTERS)


def ranked(frame: Frame, meaning: str) -> list[tuple[int, int]]:
    """The sureness and position of each column with this meaning, best first. Empty ones lose."""
    found = []
    for at, heading in enumerate(frame.headings):
        own = "_".join(heading.lower().split()) == meaning
        sureness = EXACT if own else headings.meanings(heading).get(meaning)
        if sureness:
            found.append((sureness if frame.columns[at] or not frame.sample else 1, at))
    return sorted(found, key=lambda each: -each[0])


def best(frame: Frame, meaning: str, least: int = 1) -> list[int]:
    return [at for sureness, at in ranked(frame, meaning)[:1] if sureness >= least]


def mostly(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    return sum(bool(test(cell)) for cell in cells) > 0.8 * len(cells)


def named_table(name: str, tables: Mapping[str, Table]) -> str | None:
    stem = PurePath(name).stem.strip().lower().replace("enrollments", "enrolments")
    return stem if stem in tables else None


def exam_columns(frame: Frame) -> list[int]:
    """A whole code if there is one, or else a subject and a number. Sections sit together."""
    found = [(sureness, at) for sureness, at in ranked(frame, "exam") if sureness > 1]
    whole = [at for _, at in found[:1]]
    if found and found[0][0] == EXACT:
        return whole
    numbers = best(frame, "number", LIKELY)
    subjects = best(frame, "subject") or (best(frame, "department") if numbers else [])
    if not subjects:
        return whole or numbers
    sure = [at for sureness, at in found if sureness > LIKELY]
    if sure and mostly(re.compile(r"\D.*\d").match, frame.columns[sure[0]]):
        return whole
    for at in numbers + sure + best(frame, "number"):
        if mostly(re.compile(r"[A-Za-z]?[0-9][\w.]{0,5}$").match, frame.columns[at]):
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
    described = ENROLMENTS if table.name == ENROLMENTS.name else table
    for column in described.columns:
        for meaning in column.stand_ins:
            if column.name == "exam" and meaning == "title" and "exam" not in found:
                found.pop("title", None)  # with no code, the title has to serve as one
            take(column.name, _stand_in(frame, column, meaning))
    return found


def chosen_columns(frame: Frame, table: Table) -> Found:
    names = fields(table)
    return {name: at for name, at in frame.reading.choices.columns.items() if name in names}


def used_columns(found: Found) -> set[int]:
    return {at for columns in found.values() for at in columns}


def ask_about_ties(frame: Frame, table: Table, found: Found) -> None:
    """Ask about any guessed field that two of the file's columns fit equally well."""
    chosen = chosen_columns(frame, table)
    for name in found:
        if name not in chosen and name not in FILTERS:
            _ask_if_tied(frame, name, found)


def _stand_in(frame: Frame, column: Column, meaning: str) -> list[int]:
    """A heading that means a student can be another thing's code only if it is a bare "ID"."""
    candidates = ranked(frame, meaning)
    if meaning == "student" and column.name != "person":
        candidates = [(sureness, at) for sureness, at in candidates if sureness == BARE_ID]
    return [at for _, at in candidates[:1]]


def check_position(frame: Frame, at: int) -> None:
    if not 0 <= at < frame.width:
        cause = f"there is no column {at + 1}. The table has {frame.width}."
        raise TableError(frame.reading.name, frame.header_row or None, cause)


def _ask_if_tied(frame: Frame, name: str, found: Found) -> None:
    candidates = ranked(frame, name)
    tied = [at for sureness, at in candidates if sureness == candidates[0][0]]
    if len(tied) < 2 or found[name] != tied[:1] or name in ("title", "department", "building"):
        return
    rows = {tuple(row[at] for at in tied) for row in frame.sample}
    parallel = all(len({row[place] for row in rows}) == len(rows) for place in range(len(tied)))
    distinct = len({frame.headings[at].lower() for at in tied}) == len(tied)
    equal = all(len(set(row)) == 1 for row in rows)
    if not equal and not (parallel and distinct and name in ("student", "exam", "room")):
        ask_for_column(frame, name, f"two columns could hold the {name}. Which does?", tied)


def ask_for_column(frame: Frame, name: str, text: str, among: Sequence[int]) -> None:
    labels = frame.reading.headings
    options = (
        Option(
            f"{labels[at]} ({', '.join(list(dict.fromkeys(frame.columns[at]))[:3])[:60]})",
            Choices(columns={name: [at]}),
        )
        for at in among[:50]
    )
    frame.reading.ask("columns", text, *options, line=frame.header_row or None)
    raise Unsettled


def require(frame: Frame, found: Found, names: Sequence[str]) -> None:
    """Record the columns, and ask for the first of `names` that has none."""
    frame.reading.chose(columns=found)
    missing = [name for name in names if not found.get(name)]
    if not missing:
        return
    name, used = missing[0], used_columns(found)
    free = [at for at in range(frame.width) if at not in used and frame.columns[at]]
    if not free:
        cause = f"no column is headed {name}, and the {frame.reading.table} table needs one."
        raise TableError(frame.reading.name, frame.header_row or None, cause)
    ask_for_column(frame, name, f"no column is headed {name}. Which one holds it?", free)


def parses(parse: Callable[[str], object]) -> Callable[[str], bool]:
    """Turn a parser into a test of whether it can read a cell."""

    def test(cell: str) -> bool:
        try:
            return parse(cell) is not None
        except ValueError:
            return False

    return test
