"""Write a timetable in a layout."""

import heapq
from collections.abc import Collection, Iterator
from datetime import date, datetime, time
from functools import cache
from itertools import chain, islice
from operator import itemgetter

from timetabler.downloads import Chunks
from timetabler.exports.attendance import Attendance
from timetabler.exports.columns import FIXED, Value, columns_of
from timetabler.exports.formats import DATES, DELIMITERS, TIMES
from timetabler.exports.lines import Line, Lookups
from timetabler.exports.models import Layout, Unit
from timetabler.tables.writer import as_csv, csv_chunks
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import bookings_of, display_for, people_in
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sorting import in_order
from timetabler.wording import NO_ROOM_NEEDED

Cells = tuple[str, ...]


class Export:
    """`site` is the address at which personal links start."""

    def __init__(
        self, layout: Layout, timetable: Timetable, *, with_private: bool, site: str
    ) -> None:
        self.layout = layout
        self.timetable = timetable
        self.with_private = with_private
        self._lookups = Lookups(timetable, site)
        self._offered = columns_of(display_for(timetable))
        self._moment_text = cache(self._formatted)  # a few times fill a million rows

    def chunks(self) -> Chunks:
        yield from csv_chunks(
            chain(self._headings(), self._rows()),
            delimiter=DELIMITERS[self.layout.delimiter],
            byte_order_mark=self.layout.byte_order_mark,
        )

    def beginning(self, rows: int) -> str:
        """Return the text of the first rows, without working out everybody else's."""
        first_people = None
        if self.layout.unit == Unit.PERSON:
            first_people = set(heapq.nsmallest(rows, people_in(self.timetable)))
        shown = chain(self._headings(), islice(self._rows(only=first_people), rows))
        return as_csv(shown, delimiter=DELIMITERS[self.layout.delimiter])

    def _headings(self) -> list[Cells]:
        if not self.layout.has_headings:
            return []
        columns = self.layout.columns
        return [tuple(each["heading"] or self._offered[each["name"]].label for each in columns)]

    def _rows(self, only: Collection[str] | None = None) -> Iterator[Cells]:
        """Yield the rows in time order or, if they are people's, person by person."""
        if self.layout.unit == Unit.PERSON:
            lines = self._lines_of_people(only)
            keyed = ((line.person, line.booking.start, self._cells(line)) for line in lines)
            for _, _, cells in in_order(keyed, key=itemgetter(0, 1)):
                yield cells
        else:
            bookings = bookings_of(self.timetable)
            other_codes = {booking.code: booking.other_codes for booking in bookings}
            for booking in bookings:
                others = other_codes.get(_code_of(booking), ())
                yield from map(self._cells, self._lines_of_meeting(booking, others))

    def _lines_of_meeting(self, booking: Booking, other_codes: tuple[str, ...]) -> list[Line]:
        def line(code: str, rooms: tuple[str, ...], headcount: int) -> Line:
            return Line(
                lookups=self._lookups, booking=booking, code=code, rooms=rooms, headcount=headcount
            )

        if self.layout.unit == Unit.ROOM and booking.seats:
            return [line(_code_of(booking), (room,), seats) for room, seats in booking.seats]
        codes = [_code_of(booking)]
        if self.layout.unit == Unit.CODE:
            codes += other_codes
        all_rooms = tuple(room for room, _ in booking.seats)
        return [line(code, all_rooms, booking.headcount) for code in codes]

    def _lines_of_people(self, only: Collection[str] | None) -> Iterator[Line]:
        attendance = Attendance(self.timetable, with_private=self.with_private)
        if only is None:
            presences = chain.from_iterable(map(attendance.at, attendance.bookings))
        else:
            presences = chain.from_iterable(map(attendance.of, only))
        for person, entry, note in presences:
            if entry.as_staff:  # a student who also attends another exam, where they have no row
                continue
            yield Line(
                lookups=self._lookups,
                booking=entry.booking,
                code=_code_of(entry.booking),
                rooms=() if entry.room == NO_ROOM_NEEDED else (entry.room,),
                headcount=entry.booking.headcount,
                person=person,
                seat=entry.seat,
                note=note,
            )

    def _cells(self, line: Line) -> Cells:
        cells = []
        for column in self.layout.columns:
            if column["name"] == FIXED:
                cells.append(column["text"])
            else:
                cells.append(self._text(self._offered[column["name"]].value(line)))
        return tuple(cells)

    def _text(self, value: Value) -> str:
        if value is None:
            return ""
        return self._moment_text(value) if isinstance(value, date | time) else str(value)

    def _formatted(self, value: date | time) -> str:
        date_text, time_text = DATES[self.layout.date_format], TIMES[self.layout.time_format]
        if isinstance(value, datetime):
            return f"{date_text(value.date())} {time_text(value.time())}"
        return date_text(value) if isinstance(value, date) else time_text(value)


def _code_of(booking: Booking) -> str:
    """Return the code that another system knows, which a later part shares with the first."""
    return booking.part_of or booking.code
