"""Read the rows of any table but enrolments as typed values."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from timetabler.tables import cells, codes, limits, lists, typed
from timetabler.tables.reading import headings, mapping, people, undated
from timetabler.tables.reading.choices import DATE_ORDERS, Choices, DateOrder
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import TIMETABLE, Guesser
from timetabler.tables.reading.result import Option, Reading, Unsettled
from timetabler.tables.reading.subheadings import without_subheadings
from timetabler.tables.table import Column, Line, Row, Table, TableError, Values

Parsers = dict[str, Callable[[str], Any]]


def settle_columns(frame: Frame, table: Table, guesser: Guesser) -> None:
    """Complete the reading's choice of columns, or leave a question."""
    found = guesser.columns(frame, table, mapping.guess_columns(frame, table))
    mapping.ask_about_ties(frame, table, found)
    chosen = mapping.chosen_columns(frame, table)
    if "date" not in chosen:
        found = undated.with_week(frame, found)
    for column in table.columns:
        # Only those who are named here from elsewhere, and so cannot be known by a row's number.
        if column.name in ("student", "person") and column.refers and column.name not in chosen:
            found = people.confirmed(frame, found, column.name)
    needless = table.needless(name for name, columns in found.items() if columns)
    needed = [
        column.name
        for column in table.columns
        if column.required
        and not column.numbered
        and column.name not in needless
        and column.name not in frame.reading.choices.every
    ]
    mapping.require(frame, found, needed)


def read_rows(
    frame: Frame, table: Table, guesser: Guesser, progress: Callable[[float], None] | None = None
) -> None:
    reading = frame.reading
    mapped = {name: columns for name, columns in reading.choices.columns.items() if columns}
    needed = [at for name in table.required for at in mapped.get(name, ())]
    too_many = TableError(reading.name, None, limits.too_many(table.name, table.most))

    most_lines = 5 * table.most  # which leaves room for repeated rows
    lines = list(islice(frame.rows(needed, progress), most_lines + 1))
    if len(lines) > most_lines:
        raise too_many
    lines = without_subheadings(frame, lines, needed)
    if "date" in mapped:
        lines = undated.with_dates(frame, table, lines)

    columns = _columns_to_read(table, mapped)
    parse = parsers(frame, columns) | _released_parsers(frame, table)
    order = date_order(reading, _dates(columns, mapped, lines))
    for column in columns:
        if column.parse is typed.day:
            parse[column.name] = partial(typed.day, order=order)

    rows = []
    for number, (line, texts) in enumerate(lines, 1):
        parts = {name: [texts[at] for at in columns] for name, columns in mapped.items()}
        parts |= {name: [cell] for name, cell in reading.choices.every.items()}
        for column in table.columns:
            if column.numbered and column.name not in parts:
                parts[column.name] = [f"{column.numbered}{number:02}"]
        if row := _read_row(reading, columns, parse, line, parts):
            rows.append(row)
    _warn_of_values(reading, columns, rows)
    if table.spread and table.needless(mapped):
        reading.implied = table.spread(rows, reading.warn)
        reading.placements = reading.implied.pop(TIMETABLE, [])
        rows = [row.only(table) for row in reading.implied.pop(table.name)]

    rows = guesser.rows(frame, table, rows)
    reading.rows = rows = _without_repeats(reading, table, rows)
    reading.counts = {table.name: len(rows)}
    if len(rows) > table.most:
        raise too_many
    if table.interpret:
        reading.rows = rows = table.interpret(rows, reading)
    if table.check:
        table.check(rows)


def _columns_to_read(table: Table, mapped: Collection[str]) -> list[Column]:
    """Add the details if the file has them, and excuse the columns that they make needless."""
    needless = table.needless(mapped)
    if not needless:
        return list(table.columns)
    own = [
        replace(each, required=False) if each.name in needless else each for each in table.columns
    ]
    return [*own, *table.details]


def _released_parsers(frame: Frame, table: Table) -> Parsers:
    """Return the parsers that read the first release's export as it was meant."""
    if ",".join(frame.headings) != table.released_headings:
        return {}
    return {
        column.name: column.parse.as_released(column.released_as)
        for column in table.columns
        if column.released_as and isinstance(column.parse, lists.ListOf)
    }


def _dates(
    columns: Sequence[Column], mapped: Mapping[str, list[int]], lines: Sequence[Line]
) -> list[tuple[int, str]]:
    """Return every date of the file with its line, whether it is alone or in a list."""
    found = []
    for column in columns:
        if column.name in mapped and (column.dates or column.parse is typed.day):
            for line, row in lines:
                cell = " ".join(row[at] for at in mapped[column.name])
                found += [
                    (line, text) for text in (typed.date_texts(cell) if column.dates else [cell])
                ]
    return found


def _warn_of_values(reading: Reading, columns: Sequence[Column], rows: Sequence[Row]) -> None:
    """A placeholder is mentioned only on the first line that has it."""
    notes: dict[str, int] = {}
    for column in columns:
        for row in rows:
            value = row.values[column.name]
            if column.doubt and (warning := column.doubt(value)):
                reading.warn(row.line, warning)
            if note := lists.placeholder_note(value):
                notes.setdefault(note, row.line)
    for note, line in notes.items():
        reading.warn(line, note)


def _read_row(
    reading: Reading,
    columns: Sequence[Column],
    parse: Parsers,
    line: int,
    parts: dict[str, list[str]],
) -> Row | None:
    """Return the row, or None after reporting each of its bad cells."""
    values: Values = {}
    blank = set()
    for position, column in enumerate(columns):
        parser = parse[column.name]
        # An earlier bad cell leaves it unknown whether this one should hold dates.
        if column.dates and len(values) == position and not column.target(values):
            parser = partial(typed.day_list, order=reading.choices.date_order)
        try:
            value = _value(column, parser, parts.get(column.name, []))
        except ValueError as error:
            reading.error(line, str(error))
            continue
        if value is None:
            blank.add(column.name)
            _warn_of_default(reading, line, column, parts.get(column.name, []))
        values[column.name] = column.default if value is None else value
    if len(values) < len(columns):
        return None
    return Row(line, values, reading.name, frozenset(blank))


def _warn_of_default(reading: Reading, line: int, column: Column, parts: list[str]) -> None:
    """A failed lookup such as #N/A is read as a blank, which matters where that is a number."""
    cell = " ".join(parts).strip()
    is_number = column.default and type(column.default) is int
    if cell.strip("- ") and (is_number or column.if_blank):
        remedy = f"it is read as a blank, so {column.if_blank or column.default}"
        reading.warn(line, fault(column.name, cell, remedy))


def parsers(frame: Frame, columns: Sequence[Column]) -> Parsers:
    """A bare length is in the unit that its heading gives."""
    parse = {column.name: column.parse for column in columns}
    if typed.minutes not in parse.values():  # minutes that are no length, such as a journey's
        return parse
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
    separator = {"minutes": " - ", "exams": "; "}.get(name, " ")  # a span, a list, or one text
    return separator.join(filter(None, plain))


def fault(name: str, cell: str, remedy: object) -> str:
    cell = cell.strip()
    return f"{name} is {cell if len(cell) <= 60 else cell[:57] + '...'!r}: {remedy}."


def _value(column: Column, parse: Callable[[str], Any], parts: list[str]) -> Any:
    """None for a blank cell."""
    cell = " ".join(parts)
    if not column.required and cells.stands_for_blank(cell, column.parse):
        return None
    try:
        if text := cell_text(column.name, parts):
            return parse(_unbracketed(text) if column.default == () else text)
    except ValueError as error:
        raise ValueError(fault(column.name, cell, error)) from None
    if column.required:
        raise ValueError(f"the {column.name} cell is blank.")
    return None


def _unbracketed(text: str) -> str:
    """Turn a list as programs print it, ['A1', 'B2'], into one with semicolons."""
    inside = re.fullmatch(r"\[(.+)\]", text)
    if not inside or not re.search(r"""[,'"]""", text):
        return text
    items = re.findall(r"""'([^']*)'|"([^"]*)"|([^,'"\s][^,]*)""", inside[1])
    return cells.listed(["".join(item).strip() for item in items], ";")


def date_order(reading: Reading, dates: list[tuple[int, str]]) -> DateOrder | None:
    """Return the order of day and month that these lines' dates show, or ask if it matters."""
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
