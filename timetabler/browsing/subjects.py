"""Whose timetables a kind of plan can show. Each kind's `browsing.py` has a `BROWSING`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from typing import Generic

from solver.core.placements import Timetable as Placements
from solver.core.problem import Problem, ProblemT
from solver.core.words import plural_of
from timetabler.plans.models import Plan
from timetabler.registry import part_of
from timetabler.timetables.bookings import Booking

Index = Mapping[str, Sequence[int]]  # each subject's events, by position


class Shape(Enum):
    """The rows and columns of one subject's calendar."""

    FRAME = auto()  # those of the editor, on which events can be dropped
    HOURS = auto()  # hours by weekdays
    WEEKS = auto()  # weeks by weekdays


class Everybody(Enum):
    """What a view shows until one subject is chosen."""

    COUNTS = auto()  # how many events each has on each day
    EVENTS = auto()  # the events themselves, by day
    WORST_OFF = auto()  # those on whom the personal rules fall hardest
    SITTINGS = auto()  # how full each room is in every slot


@dataclass(frozen=True, kw_only=True)
class Subjects(Generic[ProblemT]):
    """Things of one sort that each have a timetable, such as rooms or teachers.

    `view` names their view in an address, and `parameter` the one that is chosen.
    """

    view: str
    parameter: str
    noun: str
    index: Callable[[ProblemT, Placements], Index]
    everybody: Everybody = Everybody.EVENTS
    are_people: bool = False  # and so can be named by a violation
    printed_as: str = ""  # in the address of their printable timetables, if they have any
    suits: Callable[[ProblemT], bool] = lambda problem: True  # whether a plan has this view

    @property
    def plural(self) -> str:
        return plural_of(self.noun)

    @property
    def are_rooms(self) -> bool:
        return self.parameter == ROOM


@dataclass(frozen=True, kw_only=True)
class Browsing(Generic[ProblemT]):
    """The views of one kind's timetables."""

    subjects: Sequence[Subjects[ProblemT]]  # in the order of their views
    shape: Shape
    # Every time at which an event could begin, with the code of the editor's target there.
    starts: Callable[[ProblemT], Iterable[tuple[datetime, str]]]
    # A booking for each meeting of each event, where the display's own bookings are not that.
    bookings: Callable[[ProblemT, Placements], Iterable[Booking]] | None = None
    staff: Callable[[ProblemT], Index] = lambda problem: {}  # who share the view of its people
    ranks: Callable[[ProblemT], Mapping[str, str]] = lambda problem: {}  # such as "Senior"


# The parameters that choose a subject. The first two are as old as the editor's filters.
ROOM = "in_room"
GROUP = "department"
PERSON = "person"

LIST = "list"  # the view that every kind has


def browsing_of(plan: Plan) -> Browsing:
    return part_of(plan.kind, "browsing:BROWSING", Browsing)


def index_of(names: Iterable[Iterable[str]]) -> Index:
    """Turn each event's list of names into each name's list of events."""
    found = defaultdict(list)
    for event, own in enumerate(names):
        for name in own:
            if name:
                found[name].append(event)
    return dict(found)


def rooms(*, everybody: Everybody) -> Subjects:
    return Subjects(
        view="rooms",
        parameter=ROOM,
        noun="room",
        index=_by_room,
        everybody=everybody,
        printed_as="room",
    )


def _by_room(problem: Problem, placements: Placements) -> Index:
    found: dict[str, list[int]] = {room.code: [] for room in problem.rooms}
    for code, placement in placements.items():
        for room, _ in placement.seats:
            found[room].append(problem.index[code])
    return found
