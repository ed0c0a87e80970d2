"""What shared code may ask of a problem of any kind."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any, ClassVar, Protocol, TypeVar

from solver.core.placements import Coded, Pin, Record, Room, Timetable


class Slot(Coded, Protocol):
    """What an event is given: a time or, in a roster, a person."""

    @property
    def label(self) -> str:
        """The slot in words, for people to read."""


class Problem(Protocol):
    """A frozen dataclass of events, each of which is to be given a slot and perhaps rooms.

    Records refer to each other by code. Boards number them by their position in these sequences.
    """

    __dataclass_fields__: ClassVar[dict[str, Any]]

    @property
    def events(self) -> Sequence[Coded]: ...

    @property
    def slots(self) -> Sequence[Slot]: ...

    @property
    def rooms(self) -> Sequence[Room]: ...

    @property
    def pins(self) -> Sequence[Pin]: ...

    @property
    def weights(self) -> Record:
        """What each unmet wish costs. Each kind has its own fields."""

    @property
    def index(self) -> Mapping[str, int]:
        """Each event's position, by its code."""

    @property
    def slot_index(self) -> Mapping[str, int]:
        """Each slot's position, by its code."""

    @property
    def room_index(self) -> Mapping[str, int]:
        """Each room's position, by its code."""


T = TypeVar("T")
ProblemT = TypeVar("ProblemT", bound=Problem)


def with_pins(problem: ProblemT, timetable: Timetable, pinned: Sequence[str]) -> ProblemT:
    """Return the problem with these events pinned where the timetable has them."""
    pins = {pin.event: pin for pin in problem.pins}
    for code in pinned:
        if placement := timetable.get(code):
            pins[code] = Pin(code, placement.slot, tuple(room for room, _ in placement.seats))
    return replace(problem, pins=tuple(pins.values()))


def slot_label(problem: Problem, code: str) -> str:
    """Return the words for the slot that has this code."""
    return problem.slots[problem.slot_index[code]].label


def once_per_problem(work_out: Callable[[ProblemT], T]) -> Callable[[ProblemT], T]:
    """Keep a function's result on its problem, as `cached_property` would. Nobody may change it."""
    name = f"{work_out.__module__}.{work_out.__qualname__}"

    @wraps(work_out)
    def kept(problem: ProblemT) -> T:
        if name not in vars(problem):
            vars(problem)[name] = work_out(problem)
        return vars(problem)[name]

    return kept
