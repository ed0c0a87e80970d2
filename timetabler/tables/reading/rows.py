"""Read the rows of any table but enrolments as typed values."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise
from typing import Any

from timetabler.tables import cells, codes, limits, typed
from timetabler.tables.reading import headings, mapping
from timetabler.tables.reading.choices import DATE_ORDERS, Choices, DateOrder
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.result import Option, Reading, Unsettled
from timetabler.tables.table import Column, Line, Row, Table, TableError

Parsers = dict[str, Callable[[str], Any]]


def settle_columns(frame: Frame, table: Table) -> None:
    found = mapping.guess_columns(frame, table, [column.name for column in table.columns])
    # Periods without codes are numbered.
    needed = [name for name in table.required if (table.name, name) != ("periods", "period")]
    mapping.require(frame, found, needed)
    used = {at for columns in found.values() for at in columns}
    spare = [
        frame.reading.headings[at]
        for at, each in enumerate(frame.columns)
        if each and at not in used
    ]
    if spare and table.name == "exams" and "minutes" not in found:
        text = (
            f"no column is known to hold the length. These are not read: {', '.join(spare)[:200]}."
        )
        frame.reading.warn(frame.header_row or None, text)


def read_rows(frame: Frame, table: Table, progress: Callable[[float], None] | None = None) -> None:
    reading = frame.reading
    mapped = {name: columns for name, columns in reading.choices.columns.items() if columns}
    most = limits.MOST.get(table.name, limits.MOST_OTHER_ROWS)
    lines: list[Line] = []
    for each in frame.rows(
        [at for name in table.required for at in mapped.get(name, ())], progress
    ):
        lines.append(each)
        if len(lines) > 5 * most:  # which leaves room for repeated rows
            raise TableError(reading.name, None, limits.too_many(table.name))
    parse = parsers(frame, table)
    if "date" in mapped:
        dates = [(line, " ".join(row[at] for at in mapped["date"])) for line, row in lines]
        parse["date"] = partial(typed.day, order=_date_order(reading, dates))

    rows = []
    for number, (line, row) in enumerate(lines, 1):
        values, blank = {}, set()
        for column in table.columns:
            parts = [row[at] for at in mapped.get(column.name, ())]
            if column.required and not parts:
                parts = [f"P{number:02}"]
            try:
                value = _value(column, parse[column.name], parts)
            except ValueError as error:
                reading.error(line, str(error))
                continue
            values[column.name] = column.default if value is None else value
            if value is None:
                blank.add(column.name)
        if len(values) == len(table.columns):
            rows.append(Row(line, values, reading.name, frozenset(blank)))
            _warn_of_split_names(reading, rows[-1])
    reading.rows = rows = _without_repeats(reading, table, rows)
    reading.counts = {table.name: len(rows)}
    if len(rows) > most:
        raise TableError(reading.name, None, limits.too_many(table.name))
    if table.check:
        table.check(rows)


def parsers(frame: Frame, table: Table) -> Parsers:
    """A bare length is in the unit that its heading gives."""
    parse = {column.name: column.parse for column in table.columns}
    for at in frame.reading.choices.columns.get("minutes", [])[:1]:
        unit = headings.unit(frame.headings[at])
        parse["minutes"] = partial(typed.minutes, unit=unit)
        small = next(filter(re.compile(r"[0-8]([.,][0-9]+)?").fullmatch, frame.columns[at]), None)
        if small and (unit is None or "hours" in headings.meanings(frame.headings[at])):
            text = f"lengths such as {small} in {frame.reading.headings[at]} are read as hours."
            frame.reading.warn(None, text)
    return parse


def cell_text(name: str, parts: Sequence[str]) -> str:
    """The text of a field from its columns."""
    if len(parts) == 1:
        return cells.plain(parts[0])
    plain = [cells.plain(part) for part in parts]
    if name == "exam":
        return codes.joined(plain) if all(plain[:2]) else ""
    if name == "room" and not plain[-1]:
        return ""
    return (" - " if name == "minutes" else " ").join(filter(None, plain))


def fault(name: str, cell: str, remedy: object) -> str:
    cell = cell.strip()
    return f"{name} is {cell if len(cell) <= 60 else cell[:57] + '...'!r}: {remedy}."


def _value(column: Column, parse: Callable[[str], Any], parts: list[str]) -> Any:
    """None for a blank cell."""
    cell = " ".join(parts)
    placeholder = column.parse is not cells.text and cell.strip().lower() in cells.NOTHING
    if placeholder and not column.required:
        return None
    try:
        if text := cell_text(column.name, parts):
            return parse(text)
    except ValueError as error:
        raise ValueError(fault(column.name, cell, error)) from None
    if column.required:
        raise ValueError(f"the {column.name} cell is blank.")
    return None


def _date_order(reading: Reading, dates: list[tuple[int, str]]) -> DateOrder | None:
    if reading.choices.date_order:
        return reading.choices.date_order
    meant = []
    for line, cell in dates:
        with suppress(ValueError):  # reported with its row
            meant.append((line, cell.strip(), typed.days(cells.plain(cell))))
    for _, _, days in meant:
        if len(days) == 1:
            reading.chose(date_order=next(iter(days)))
            return reading.choices.date_order
    for line, text, days in meant:
        if days["dmy"] != days["mdy"]:
            options = (
                Option(f"{label}: {days[order].day} {days[order]:%B %Y}", Choices(date_order=order))
                for order, label in DATE_ORDERS.items()
            )
            question = f"in the date {text!r}, day and month could be swapped. Which comes first?"
            reading.ask("date_order", question, *options, line=line)
            raise Unsettled
    return None


def _warn_of_split_names(reading: Reading, row: Row) -> None:
    staff = row.values.get("staff", ())
    if len(staff) > 1 and all(each.rstrip(".").isalpha() and each.istitle() for each in staff):
        text = f"{' and '.join(staff)} are read as different people. Put quotes around a full name."
        reading.warn(row.line, text)
    rooms = row.values.get("rooms", ()) if "section" in row.values else ()  # no table checks these
    for a, b in islice((p for p in pairwise(rooms) if p[0].isalpha() and p[1][0].isdigit()), 1):
        reading.warn(
            row.line, f'{a} and {b} are read as different rooms. If they are one, write "{a} {b}".'
        )


def _without_repeats(reading: Reading, table: Table, rows: list[Row]) -> list[Row]:
    """Rows with one code fill each other's blanks, and must agree in the rest."""
    if not table.key:
        return rows
    kept: dict[tuple[str, ...], Row] = {}
    for row in rows:
        key = tuple(codes.key(str(row.values[name])) for name in table.key)
        first = kept.setdefault(key, row)
        if first is row:
            continue
        stated = {name: row.values[name] for name in row.values.keys() - row.blank - {*table.key}}
        what = f"the {table.key[0]} {row.values[table.key[0]]} is already on line {first.line}"
        if any(first.values[name] != stated[name] for name in stated.keys() - first.blank):
            reading.error(row.line, f"{what}, with other details.")
        else:
            reading.warn(row.line, f"{what}, and counts once.")
            kept[key] = replace(first, values=first.values | stated, blank=first.blank & row.blank)
    return list(kept.values())
