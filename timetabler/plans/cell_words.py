"""How a list shows a cell."""

from datetime import date

from timetabler import wording
from timetabler.tables import cells, typed
from timetabler.tables.table import Column
from timetabler.tables.times import day_name
from timetabler.tables.writer import cell_of

MOST_NAMED = 6


def value_in_words(value: object, column: Column) -> str:
    if isinstance(value, tuple):
        more = f" and {len(value) - MOST_NAMED:,} more" if len(value) > MOST_NAMED else ""
        return "; ".join(value[:MOST_NAMED]) + more
    if isinstance(value, date):
        return f"{day_name(value)} {value.year}"
    if isinstance(value, bool):
        return "Yes" if value else ""
    if isinstance(value, int) and column.parse is typed.minutes:
        return wording.length(value)
    if isinstance(value, str) and value in column.labels:
        return column.labels[value].split(",")[0] if value else ""
    if isinstance(column.parse, cells.Whole) and value == column.default == 0:
        return ""
    return cell_of(value, column)


def titled(code: str, title: str) -> str:
    return f"{title} ({code})" if title and title != code else code
