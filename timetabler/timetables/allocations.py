"""What a timetable gives an event besides its time, which a comparison also follows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from timetabler.timetables.bookings import Booking

ROOMS_NAMED = 4  # more are only counted, where there is little space


@dataclass(frozen=True, kw_only=True)
class Allocation:
    describe: Callable[[Sequence[Booking]], str]  # takes the meetings of one event
    change: str  # what it is called when this differs and the time does not
    verb: str  # as in "3 exams have moved"
    heading_before: str
    heading_after: str

    @property
    def headings(self) -> tuple[str, ...]:
        """The columns in which a comparison shows one change."""
        return "Change", "Was", self.heading_before, "Now", self.heading_after


def _rooms(meetings: Sequence[Booking]) -> str:
    rooms = {room for meeting in meetings for room, _ in meeting.seats}
    return ", ".join(sorted(rooms))


ROOMS = Allocation(
    describe=_rooms,
    change="New room",
    verb="moved",
    heading_before="Was in",
    heading_after="Now in",
)
