"""Problems in which each event has a slot and at most one room."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from solver.core.placements import Timetable
from solver.core.problem import Problem, slot_label
from solver.core.score import Violation
from solver.core.words import listed


class SizedEvent(Protocol):
    @property
    def code(self) -> str: ...

    @property
    def size(self) -> int:
        """The number of seats that it takes in its room."""


class OneRoomProblem(Problem, Protocol):
    @property
    def events(self) -> Sequence[SizedEvent]: ...


def broken_pins(problem: OneRoomProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield a violation for each placed event that is not in its pin's slot, or its pin's rooms."""
    for pin in problem.pins:
        placement = timetable.get(pin.event)
        if placement is None:
            continue
        if placement.slot != pin.slot:
            pinned, held = slot_label(problem, pin.slot), slot_label(problem, placement.slot)
            message = f"{pin.event} is pinned to {pinned}, but is on {held}."
            yield Violation("pin", hard=True, message=message, events=(pin.event,))
        if placement.room and pin.rooms and placement.room not in pin.rooms:
            message = f"{pin.event} is pinned to {listed(pin.rooms)}, but is in {placement.room}."
            yield Violation("pin", hard=True, message=message, events=(pin.event,))
