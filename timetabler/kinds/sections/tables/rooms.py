"""Rooms, when they are closed, and how far apart they are."""

from solver.sections.times import DAY_MINUTES
from timetabler.kinds.sections.tables.times import HOURS, check_hours
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables import cells, limits
from timetabler.tables.table import Column, Row, Table, code, code_list, text

ROOMS = Table(
    "rooms",
    (
        teaching.ROOM,
        code_list(
            "unavailable", refers="patterns", about="It is closed at the times of these patterns."
        ),
        Column("seats", cells.Whole(0, limits.MOST_SEATS)),
        code_list("features", lists_of="features", about="Such as lab or projector."),
        text("building", about="Travel and preferences may name it."),
    ),
    key=("room",),
    most=limits.MOST_ROOMS,
    about="A section gets a room that it lists, or else any with enough seats and its features.",
)

CLOSURES = Table(
    "closures",
    (code("room", refers="rooms", may_be_unlisted=True), *HOURS),
    key=("room", "days", "start", "end", "weeks"),
    check=check_hours,
    describe=lambda row: f"a closure of {row['room']}",
    about="The hours, days or weeks in which a room cannot be used.",
)


def _check_travel(rows: list[Row]) -> None:
    seen: dict[frozenset[str], int] = {}
    for row in rows:
        one, other, minutes = row.values["from"], row.values["to"], row.values["minutes"]
        if seen.setdefault(frozenset((one, other)), minutes) != minutes:
            raise row.error(f"{one} and {other} are listed twice. One time holds for both ways.")


TRAVEL = Table(
    "travel",
    (
        code("from", record_field="a", refers="rooms", may_be_unlisted=True),
        code("to", record_field="b", refers="rooms", may_be_unlisted=True),
        Column(
            "minutes",
            cells.Whole(0, DAY_MINUTES),
            required=True,
            about="Either way.",
            fallback_headings=("travel_time",),
        ),
    ),
    key=("from", "to"),
    either_way=True,
    check=_check_travel,
    most=500_000,  # every two of a thousand rooms
    describe=lambda row: f"the journey from {row['from']} to {row['to']}",
    about="The time between two buildings or rooms, which students and instructors are allowed.",
)
