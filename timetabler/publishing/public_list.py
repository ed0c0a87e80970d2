"""The public page's list. Its rows are drawn once, since there may be tens of thousands."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from timetabler.searching import Query
from timetabler.timetables.bookings import Booking, rooms_in_words


class _Row(NamedTuple):
    searched: tuple[str, ...]
    html: SafeString


@dataclass(frozen=True, kw_only=True)
class PublicDay:
    first: Booking
    count: int
    rows: SafeString


class PublicList:
    def __init__(self, bookings: Iterable[Booking], buildings: Mapping[str, str]) -> None:
        self._days: dict[str, tuple[Booking, list[_Row]]] = {}
        for booking in bookings:
            _, rows = self._days.setdefault(booking.day, (booking, []))
            rows.append(_row(booking, buildings))

    def days_with(self, wanted: Query) -> list[PublicDay]:
        """Return each day that has something wanted, with only those rows."""
        days = []
        for first, rows in self._days.values():
            if found := [row.html for row in rows if wanted.matches(row.searched)]:
                html = mark_safe("".join(found))
                days.append(PublicDay(first=first, count=len(found), rows=html))
        return days


def _row(booking: Booking, buildings: Mapping[str, str]) -> _Row:
    where = rooms_in_words(booking, buildings)
    details = [booking.codes if booking.title else "", booking.group, booking.note]
    details.append(booking.weeks)
    html = format_html(
        "<tr><td>{}</td><td><b>{}</b> <span>{}</span></td><td>{}</td></tr>",
        booking.hours,
        booking.title or booking.codes,
        " · ".join(filter(None, details)),
        where,
    )
    return _Row((booking.codes, booking.title, booking.group, where), html)
