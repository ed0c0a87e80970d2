"""The columns that a layout can have, in the words of each kind of plan."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time

from solver.core.words import plural_of
from timetabler.exports.lines import Line
from timetabler.exports.models import Unit
from timetabler.timetables.displays import Display

FIXED = "fixed"  # the column whose text the layout itself gives

Value = str | int | date | time | datetime | None


@dataclass(frozen=True)
class Column:
    name: str  # which layouts store
    label: str  # which is also its heading, unless the layout gives another
    value: Callable[[Line], Value]
    personal: bool = False  # it needs a row for each person
    private: bool = False  # it is only for schedulers


def units_of(display: Display) -> dict[str, str]:
    """Return what a file of this kind can have a row for, in words."""
    event = "weekly meeting" if display.weekly else display.event
    units = {Unit.EVENT.value: event.capitalize()}
    if display.merges_codes:
        units[Unit.CODE] = f"Code of each {event}"
    if display.has_rooms:
        units[Unit.ROOM] = f"Room of each {event}"
    units[Unit.PERSON] = f"{display.person.capitalize()} at each {event}"
    return units


def columns_of(display: Display) -> dict[str, Column]:
    columns = [
        *_of_the_event(display),
        *_of_the_time(display),
        *_of_the_place(display),
        *_of_the_person(display),
        Column(FIXED, "Fixed text", lambda line: None),
    ]
    return {column.name: column for column in columns}


def usual_columns(display: Display) -> list[str]:
    """Return the names of the columns that a new layout starts with."""
    if not display.has_rooms:
        return ["codes", "date", "start", "end", "people"]
    if display.weeks_differ:
        return ["code", "title", "day", "start", "end", "weeks", "room"]
    return ["code", "title", "day" if display.weekly else "date", "start", "end", "room"]


def _of_the_event(display: Display) -> list[Column]:
    columns = [
        Column("code", display.event.capitalize(), lambda line: line.code),
        Column("title", "Title", lambda line: line.booking.title),
        Column("headcount", f"Number of {display.people}", lambda line: line.headcount),
    ]
    if display.merges_codes or not display.weekly:
        label = "All codes" if display.merges_codes else f"Name of the {display.event}"
        columns.append(Column("codes", label, lambda line: line.booking.codes))
    if display.has_rooms:  # where there are none, bookings have no group either
        columns.append(Column("group", display.group.capitalize(), lambda line: line.booking.group))
    if display.lists_names:
        label = display.people.capitalize()
        columns.append(Column("people", label, lambda line: "; ".join(line.booking.people)))
    elif display.staff:  # under the name that layouts know from this kind's plans without students
        columns.append(Column("people", plural_of(display.staff).capitalize(), _staff))
    else:
        columns.append(Column("staff", "Staff", _staff))
    return columns


def _of_the_time(display: Display) -> list[Column]:
    hours = [
        Column("day", "Day", _weekday),
        Column("start", "Start", lambda line: _clock(_start(line))),
        Column("end", "End", lambda line: _clock(_end(line))),
        Column("minutes", "Minutes", lambda line: line.booking.minutes or None),
    ]
    if display.has_own_weeks:
        hours.append(Column("weeks", "Weeks", lambda line: line.booking.weeks))
    if display.weekly:
        return [
            *hours,
            Column("date", "First date", lambda line: min(line.booking.dates(), default=None)),
            Column("end_date", "Last date", lambda line: max(line.booking.dates(), default=None)),
        ]
    return [
        Column("date", "Date", _date),
        *hours,
        Column("end_date", "End date", _end_date),
        Column("starts_at", "Date and start", _start),
        Column("ends_at", "Date and end", _end),
    ]


def _of_the_place(display: Display) -> list[Column]:
    if not display.has_rooms:
        return []
    return [
        Column("room", "Room", lambda line: "; ".join(line.rooms)),
        Column("building", "Building", _buildings),
    ]


def _of_the_person(display: Display) -> list[Column]:
    def private(name: str, label: str, value: Callable[[Line], Value]) -> Column:
        return Column(name, label, value, personal=True, private=True)

    columns = [
        Column("person", display.person.capitalize(), lambda line: line.person, personal=True),
        Column("role", "Role", lambda line: line.lookups.roles.of(line.person), personal=True),
        private("name", "Name", lambda line: line.lookups.names.get(line.person)),
        private("surname", "Surname", lambda line: line.lookups.surnames.get(line.person)),
        private("email", "E-mail address", lambda line: line.lookups.addresses.get(line.person)),
        private("link", "Personal link", lambda line: line.lookups.links.get(line.person)),
    ]
    if display.seats:
        columns.append(private("seat", "Seat", lambda line: line.seat or None))
    if display.alternatives:
        columns.append(Column("note", "Note of a clash", lambda line: line.note, personal=True))
    return columns


def _staff(line: Line) -> str:
    """A booking lists its cohorts with its staff."""
    teachers = [name for name in line.booking.staff if name in line.lookups.roles.staff]
    return "; ".join([*teachers, *line.booking.attendants])


def _buildings(line: Line) -> str:
    buildings = line.lookups.buildings
    return "; ".join(dict.fromkeys(buildings[room] for room in line.rooms if room in buildings))


def _date(line: Line) -> date | None:
    return line.booking.start.date() if line.booking.has_time else None


def _end_date(line: Line) -> date | None:
    return line.booking.end.date() if line.booking.has_time else None


def _weekday(line: Line) -> str | None:
    return f"{line.booking.start:%a}" if line.booking.has_time else None


def _start(line: Line) -> datetime | None:
    return line.booking.start if line.booking.has_hours else None


def _end(line: Line) -> datetime | None:
    return line.booking.end if line.booking.has_hours else None


def _clock(moment: datetime | None) -> time | None:
    return moment.time() if moment else None
