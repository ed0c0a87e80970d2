"""How timetables, releases and their meetings are described."""

from datetime import date, datetime

from pydantic import BaseModel, Field

from timetabler.exports.attendance import Presence
from timetabler.publishing import models
from timetabler.timetables import models as stored
from timetabler.timetables.basis import basis_of
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import Display
from timetabler.wording import NO_ROOM_NEEDED


class Timetable(BaseModel):
    id: int
    name: str
    feasible: bool = Field(description="Whether it keeps every hard rule.")
    cost: float
    outdated: bool = Field(description="Whether the plan's data have changed since it was made.")

    @classmethod
    def of(cls, timetable: stored.Timetable) -> "Timetable":
        return cls(
            id=timetable.pk,
            name=timetable.name,
            feasible=timetable.feasible,
            cost=timetable.cost,
            outdated=basis_of(timetable.plan, timetable).outdated,
        )


class Release(BaseModel):
    number: int
    published_at: datetime
    published_by: str | None
    note: str
    timetable: Timetable

    @classmethod
    def of(cls, release: models.Release) -> "Release":
        return cls(
            number=release.number,
            published_at=release.at,
            published_by=release.by.name if release.by else None,
            note=release.note,
            timetable=Timetable.of(release.timetable),
        )


class Times(BaseModel):
    dates: list[date] = Field(description="One date, or every date of a weekly meeting.")
    day: str | None = Field(examples=["Monday"])
    start: str | None = Field(description="On the institution's clock.", examples=["09:00"])
    end: str | None = Field(examples=["11:00"])
    minutes: int | None
    weeks: str | None = Field(
        default=None,
        description="In words. It is left out unless a weekly meeting is held in only some weeks.",
        examples=["weeks 1, 3"],
        exclude_if=lambda weeks: weeks is None,
    )

    @classmethod
    def at(cls, booking: Booking) -> "Times":
        return cls(
            dates=booking.dates() if booking.has_time else [],
            day=f"{booking.start:%A}" if booking.has_time else None,
            start=f"{booking.start:%H:%M}" if booking.has_hours else None,
            end=f"{booking.end:%H:%M}" if booking.has_hours else None,
            minutes=booking.minutes or None,
            weeks=booking.weeks or None,
        )


class Room(BaseModel):
    code: str
    seats: int = Field(description="How many of the event's people sit in it.")


class Meeting(Times):
    rooms: list[Room]
    people: list[str] = Field(
        description="Its staff and a class's cohorts, or a duty's people. Students are not listed."
    )

    @classmethod
    def of(cls, booking: Booking, display: Display) -> "Meeting":
        named = booking.people if display.lists_names else booking.staff
        return cls(
            **dict(Times.at(booking)),
            rooms=[Room(code=room, seats=seats) for room, seats in booking.seats],
            people=[*named, *booking.attendants],
        )


class Event(BaseModel):
    """An exam, class, section or duty."""

    code: str
    other_codes: list[str] = Field(description="Those that are merged into it.")
    name: str = Field(description="As the pages show it: its codes, or a duty's name.")
    title: str
    headcount: int
    meetings: list[Meeting]

    @classmethod
    def of(cls, meetings: list[Booking], display: Display) -> "Event":
        first = meetings[0]
        return cls(
            code=first.code,
            other_codes=list(first.other_codes),
            name=first.codes,
            title=first.title,
            headcount=first.headcount,
            meetings=[Meeting.of(booking, display) for booking in meetings],
        )


class OwnMeeting(Times):
    """A meeting as it is for one person."""

    event: str
    title: str
    room: str | None
    seat: int | None = Field(description="Only for schedulers.")
    note: str = Field(description="Of a clash.")

    @classmethod
    def of(cls, presence: Presence) -> "OwnMeeting":
        entry = presence.entry
        return cls(
            **dict(Times.at(entry.booking)),
            event=entry.booking.code,
            title=entry.booking.title,
            room=None if entry.room in ("", NO_ROOM_NEEDED) else entry.room,
            seat=entry.seat or None,
            note=presence.note,
        )
