"""One subject's timetable as a small calendar."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from urllib.parse import urlencode

from timetabler.browsing.reading import Entry, Reading
from timetabler.browsing.rooms import RoomUse
from timetabler.browsing.subjects import Shape

SHOWN_IN_A_SPOT = 6


@dataclass(kw_only=True)
class Spot:
    """A time in a calendar, and what is held then. With a target, events can be dropped on it."""

    target: str = ""
    heading: str = ""  # where its row and column do not say when it is
    entries: list[Entry] = field(default_factory=list)
    use: RoomUse | None = None  # in a room's calendar

    @property
    def shown(self) -> list[Entry]:
        if len(self.entries) <= SHOWN_IN_A_SPOT + 1:  # hiding one would save no space
            return self.entries
        first = sorted(self.entries, key=lambda entry: (not entry.broken, -entry.card.size))
        return first[:SHOWN_IN_A_SPOT]

    @property
    def query(self) -> str:
        """What narrows the list of events to this spot, or to its day if it has no target."""
        if self.target:
            return urlencode({"in_slot": self.target})
        days = [entry.booking.start.date() for entry in self.entries if entry.booking]
        return urlencode({"on": days[0]})

    @property
    def hidden(self) -> int:
        return len(self.entries) - len(self.shown)


@dataclass(frozen=True)
class Calendar:
    """Each row has a label, and for each column the spots that lie there."""

    corner: str
    columns: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Sequence[Spot]]]]

    @property
    def spots(self) -> list[Spot]:
        return [spot for _, row in self.rows for box in row for spot in box]


def calendar_of(reading: Reading, entries: Sequence[Entry]) -> Calendar:
    """Lay the entries out in the shape that suits the kind. Those without a slot are left out."""
    builders = {Shape.FRAME: _on_frame, Shape.HOURS: _by_hour, Shape.WEEKS: _by_week}
    return builders[reading.browsing.shape](reading, entries)


def _on_frame(reading: Reading, entries: Sequence[Entry]) -> Calendar:
    frame = reading.frame
    spots = {each.code: Spot(target=each.code, heading=each.heading) for each in frame.targets}
    for entry in entries:
        if entry.target:
            spots[entry.target].entries.append(entry)
    rows = [
        (label, [[spots[target.code] for target in box] for box in row])
        for label, row in frame.rows
    ]
    return Calendar(frame.corner, frame.columns, rows)


def _by_hour(reading: Reading, entries: Sequence[Entry]) -> Calendar:
    """Give every hour of the usual day a row, so that a gap looks like one."""
    spots: dict[tuple[int, date], Spot] = defaultdict(Spot)
    for entry in entries:
        if entry.booking:
            spots[entry.booking.start.hour, entry.booking.start.date()].entries.append(entry)
    hours = [start.hour for start, _ in reading.browsing.starts(reading.problem)]
    rows = [
        (f"{hour:02}:00", [[spots[hour, day]] for day in reading.days])
        for hour in range(min(hours), max(hours) + 1)
    ]
    return Calendar("From", [reading.day_label(day) for day in reading.days], rows)


def _by_week(reading: Reading, entries: Sequence[Entry]) -> Calendar:
    spots = {day: Spot(heading=f"{day.day} {day:%b}") for day in reading.days}
    for entry in entries:
        if entry.booking:
            spots[entry.booking.start.date()].entries.append(entry)
    names = {day.weekday(): f"{day:%a}" for day in spots}
    weekdays = sorted(names)
    rows = []
    for monday in sorted({day - timedelta(days=day.weekday()) for day in spots}):
        days = [monday + timedelta(days=weekday) for weekday in weekdays]
        boxes = [[spots[day]] if day in spots else [] for day in days]
        rows.append((f"{monday.day} {monday:%b}", boxes))
    return Calendar("Week of", [names[weekday] for weekday in weekdays], rows)
