"""Sections that have no time or no room left, and why."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.core.findings import Finding
from solver.core.placements import Pin
from solver.core.problem import slot_label
from solver.core.words import counted, listed, some, titled
from solver.sections.diagnosis.options import Options
from solver.sections.diagnosis.wording import preference_on_rooms, preference_on_times
from solver.sections.offers import Offer, offers_of
from solver.sections.problem import SectionProblem
from solver.sections.records import Section

LOOSEN = "Loosen the preference, or give it a weight so that it may be broken."


class _Why(NamedTuple):
    cause: str
    remedy: str


def without_a_place(problem: SectionProblem, options: Options) -> Iterator[Finding]:
    for event, offer in enumerate(offers_of(problem)):
        section, pin = problem.events[event], options.pins.get(event)
        reasons = []
        if not offer.patterns.weights:
            reasons.append(_no_time(section, offer))
        if offer.needs_room and not offer.rooms.weights:
            reasons.append(_no_room(problem, event, offer))
        if not reasons and not options.times[event]:
            reasons.append(_bad_pin(problem, offer, pin) or _closed(section, options.rooms[event]))
        for cause, remedy in reasons:
            yield Finding(cause=cause, remedy=remedy, events=(section.code,))


def _no_time(section: Section, offer: Offer) -> _Why:
    if not offer.patterns.barred:
        return _Why(
            f"{titled(section)} has no time left: none of its patterns is held in its weeks.",
            "Change its weeks or dates, or allow it another pattern.",
        )
    bars = dict.fromkeys(map(preference_on_times, offer.patterns.barred.values()))
    return _Why(f"{titled(section)} has no time left: {some(bars, 3)}.", LOOSEN)


def _no_room(problem: SectionProblem, event: int, offer: Offer) -> _Why:
    members = problem.members[event]
    name = titled(members[0])
    if offer.rooms.barred:
        bars = dict.fromkeys(map(preference_on_rooms, offer.rooms.barred.values()))
        return _Why(f"{name} has no room left: {some(bars, 3)}.", LOOSEN)
    if not problem.rooms:
        return _Why(f"{name} needs a room, and the plan has none.", "Add the rooms.")

    features = sorted({feature for section in members for feature in section.features})
    equipped = [room for room in problem.rooms if set(features) <= set(room.features)]
    if not equipped:
        return _Why(
            f"{name} needs a room with {listed(features)}, and there is none.",
            "Add the features to a room that has them, or ask for fewer.",
        )
    if len(members) > 1:
        name += f", with {listed(section.code for section in members[1:])},"
    seats = counted(sum(section.seats for section in members), "seat")
    largest = max(equipped, key=lambda room: room.seats)
    rooms = f"room with {listed(features)}" if features else "room"
    return _Why(
        f"{name} needs {seats}, and the largest {rooms}, {largest.code}, has {largest.seats:,}.",
        "Divide it into smaller groups, or add a larger room.",
    )


def _bad_pin(problem: SectionProblem, offer: Offer, pin: Pin | None) -> _Why | None:
    if pin is None:
        return None
    remedy = "Remove the pin, or allow the section what it is pinned to."
    if pin.slot not in offer.patterns.weights:
        bar = offer.patterns.barred.get(pin.slot)
        why = preference_on_times(bar) if bar else "that is not one of its times"
        return _Why(f"{pin.event} is pinned to {slot_label(problem, pin.slot)}, but {why}.", remedy)
    if pin.rooms and offer.rooms.weights.keys().isdisjoint(pin.rooms):
        return _Why(f"{pin.event} is pinned to {listed(pin.rooms)}, which it may not use.", remedy)
    return None


def _closed(section: Section, rooms: list[str]) -> _Why:
    return _Why(
        f"The rooms of {titled(section)} are closed whenever it may meet: {some(rooms, 5)}.",
        "Allow it another room or time, or shorten a closure.",
    )
