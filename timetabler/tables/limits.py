"""The limits that hold for every kind of plan. A table's own limit is its `most`."""

from solver.core.errors import ProblemError
from timetabler.tables.table import Table

MOST_BYTES = 100 * 1024 * 1024
MOST_ENROLMENTS = 3_000_000
MOST_EVENTS = 20_000
MOST_PERIODS = 500
MOST_ROOMS = 2_000
MOST_SEATS = 1_000_000

TOO_LARGE = "the file is larger than the limit of 100 MB."


def too_many(what: str, most: int) -> str:
    return f"there are more than {most:,} {what}, which is the limit."


def check_limit(table: Table, wanted: int) -> None:
    """Refuse a change by hand that would give the table this many rows, if that is too many."""
    if wanted > table.most:
        raise ProblemError(f"A plan holds at most {table.most:,} {table.name}. Delete some first.")
