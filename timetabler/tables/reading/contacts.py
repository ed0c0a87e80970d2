"""Read the names and addresses in a file, as far as its uploader has asked to keep them.

A bad cell is a warning, as a bad title among enrolments is: only that one value is not kept.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import TypeVar

from timetabler.tables import cells, codes
from timetabler.tables.contacts import NO_NAME, Keep, Name, address, name_of
from timetabler.tables.reading import mapping
from timetabler.tables.reading.contact_columns import (
    EMAIL,
    NAME_FIELDS,
    contact_columns,
    is_personal,
    person_columns,
)
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.result import (
    MOST_PROBLEMS,
    Contacts,
    Enrolments,
    Reading,
    Stated,
    parts_of,
)
from timetabler.tables.reading.rows import cell_text, fault

_MOST_NAMED = MOST_PROBLEMS // 3  # of each sort, which leaves room for other warnings

T = TypeVar("T", Name, str)
Cells = Mapping[int, str]  # some of a row's, by column
Mention = tuple[int, str, Cells]  # a line, the person that it is about, and what it says


def read_list_of_people(frame: Frame, keep: Keep) -> None:
    """Read a file that only lists people."""
    reading = frame.reading
    person = reading.choices.columns.get("person") or person_columns(frame)
    for at in person:
        mapping.check_position(frame, at)
    mapping.require(frame, {"person": person}, ["person"])
    people: dict[str, str] = {}
    for line, row in frame.rows(person):
        cell = cell_text("person", [row[at] for at in person])
        if not cell:
            reading.warn(line, "this row does not say whom it is about, and is not read.")
            continue
        try:
            code = cells.code(cell)
        except ValueError as error:
            reading.error(line, fault("person", cell, error))
        else:
            people.setdefault(codes.key(code), code)
    reading.counts = {"people": len(people)}
    _read(frame, person, lambda: people.values(), keep, of_students=False)
    if not people and reading.ready:
        reading.error(None, "there are no people under the headings.")


def read_beside_rows(frame: Frame, field: str, keep: Keep) -> None:
    """Read what a table's file says of the people in `field`. Rows that do not count give none."""
    reading = frame.reading
    person = reading.choices.columns.get(field)
    if not person or reading.choices.shape == "roll":  # whose cells list many people
        return

    def people() -> Iterable[str]:
        if isinstance(reading.rows, Enrolments):
            return set(reading.rows.students)
        rows = [*reading.rows, *(row for each in reading.implied.values() for row in each)]
        held = [row.values[field] for row in rows if field in row.values]
        return {code for each in held for code in parts_of(each)}

    _read(frame, person, people, keep, of_students=field == "student")


def _read(
    frame: Frame,
    person: Sequence[int],
    people: Callable[[], Iterable[str]],
    keep: Keep,
    *,
    of_students: bool,
) -> None:
    reading = frame.reading
    columns = contact_columns(frame, person, of_students=of_students)
    of_names = {field: columns[field] for field in NAME_FIELDS if field in columns}
    of_addresses = columns.get(EMAIL, [])[:1]
    reading.contacts = found = Contacts(
        columns=columns, code_is_personal=any(is_personal(frame, at) for at in person)
    )
    if keep.names:
        found.kept |= of_names
    if keep.addresses and of_addresses:
        found.kept[EMAIL] = of_addresses
    if not found.kept:
        return

    mentions = _mentions(frame, person, mapping.used_columns(found.kept), people())
    if keep.names and of_names:
        found.names = _agreed(reading, mentions, "name", lambda row: _name(row, of_names))
    if EMAIL in found.kept:
        found.addresses = _agreed(
            reading, mentions, "address", lambda row: _address(row[of_addresses[0]])
        )


def _mentions(
    frame: Frame, person: Sequence[int], wanted: Iterable[int], people: Iterable[str]
) -> list[Mention]:
    """Return each different thing that is said of one of the people, with its first line."""
    columns = [*person, *wanted]
    pick, width = itemgetter(*columns), max(columns) + 1
    first_lines: dict[tuple[str, ...], int] = {}
    for line, row in frame.source.lines():
        if line > frame.header_row:
            padded = row if len(row) >= width else row + [""] * width
            first_lines.setdefault(pick(padded), line)

    spellings = {codes.key(code): code for code in people}
    mentions: list[Mention] = []
    for picked, line in first_lines.items():
        who, said = (
            cell_text("person", picked[: len(person)]),
            dict(zip(columns, picked, strict=True)),
        )
        if known := _known(who, spellings):
            mentions.append((line, known, said))
            continue
        for name, own in _one_by_one(who, said):
            if known := _known(name, spellings):
                mentions.append((line, known, own))
    return mentions


def _known(cell: str, spellings: Mapping[str, str]) -> str | None:
    try:
        return spellings.get(codes.key(cells.code(cell)))
    except ValueError:  # a blank, or a fault that is reported with its row
        return None


def _one_by_one(who: str, said: Cells) -> Iterator[tuple[str, Cells]]:
    """Pair each of several people with their own piece of each cell, if all list as many."""
    names = _pieces(who)
    pieces = {at: _pieces(cell) for at, cell in said.items()}
    if any(len(own) != len(names) for own in pieces.values()):
        return
    for place, name in enumerate(names):
        yield name, {at: own[place] for at, own in pieces.items()}


def _pieces(cell: str) -> list[str]:
    separators = r"[;|\n]" if re.search(r"[;|\n]", cell) else ","
    return [piece.strip() for piece in re.split(separators, cell)]


def _agreed(
    reading: Reading, mentions: Sequence[Mention], noun: str, parse: Callable[[Cells], T]
) -> dict[str, Stated[T]]:
    """Return the value of each person whose rows agree. It is blank if all of them are."""
    found: dict[str, Stated[T]] = {}
    problems: list[tuple[int, str]] = []
    faulty, disputed = set(), set()
    for line, code, row in mentions:
        try:
            value = parse(row)
        except ValueError as error:
            problems.append((line, f"for {code}, {error} It is not kept."))
            faulty.add(code)
            continue
        first = found.get(code)
        if first is None or not str(first.value):
            found[code] = Stated(line, value)
        elif str(value) and str(value).casefold() != str(first.value).casefold():
            text = f"for {code}, the {noun} is {value} here, but {first.value} on line {first.line}"
            problems.append((line, f"{text}. Neither is kept."))
            disputed.add(code)
    for line, text in problems[:_MOST_NAMED]:
        reading.warn(line, text)
    if len(problems) > _MOST_NAMED:
        reading.warn(None, f"in all, {len(problems):,} rows have a bad or conflicting {noun}.")
    return {
        code: stated
        for code, stated in found.items()
        if code not in disputed and (str(stated.value) or code not in faulty)
    }


def _name(row: Cells, columns: Found) -> Name:
    parts = {
        field: " ".join(filter(None, (_stated(row[at]) for at in each)))
        for field, each in columns.items()
    }
    if not any(parts.values()):
        return NO_NAME
    try:
        return name_of(
            whole=parts.get("name", ""),
            given=parts.get("given_name", ""),
            surname=parts.get("surname", ""),
        )
    except ValueError as error:
        raise ValueError(fault("the name", " ".join(parts.values()), error)) from None


def _stated(cell: str) -> str:
    """Nan and Null are names, so only a program's own spellings of those stand for a blank."""
    cell = cells.plain(cell)
    return "" if cell.lower() in cells.NOTHING and cell not in ("Nan", "Null") else cell


def _address(cell: str) -> str:
    try:
        return address(_stated(cell)) if _stated(cell) else ""
    except ValueError as error:
        raise ValueError(fault("the address", cell, error)) from None
