"""What is wrong or unwanted in sections' own patterns and rooms."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations

from solver.core.placements import Placement, Timetable
from solver.core.problem import slot_label
from solver.core.score import Violation
from solver.core.words import some, titled
from solver.sections.offers import Offer, offers_of
from solver.sections.problem import SectionProblem
from solver.sections.records import EACH, UNWANTED_ROOM, UNWANTED_TIME, Section
from solver.sections.rules import Position


def bad_placements(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield what is wrong with each section's own pattern and room, whatever the others have."""
    for section, offer in zip(problem.events, offers_of(problem), strict=True):
        placement = timetable.get(section.code)
        if placement is None:
            yield _broken("unplaced", section, "has no pattern")
            continue
        if placement.slot not in offer.patterns.weights:
            fault = f"may not meet on {slot_label(problem, placement.slot)}"
            bar = offer.patterns.barred.get(placement.slot)
            if bar and bar.instructor not in ("", EACH):
                fault += f", when {bar.instructor} cannot teach"
            yield _broken("not_allowed", section, fault)
        if fault := _room_fault(problem, section, offer, placement):
            yield _broken("unroomed", section, fault)


def _broken(rule: str, section: Section, fault: str) -> Violation:
    return Violation(rule, hard=True, message=f"{titled(section)} {fault}.", events=(section.code,))


def _room_fault(
    problem: SectionProblem, section: Section, offer: Offer, placement: Placement
) -> str:
    """Say what is wrong with a section's room, if anything is."""
    if not placement.room:
        if not offer.needs_room:
            return ""
        when = slot_label(problem, placement.slot)
        return f"has no room on {when}. It may use {some(offer.rooms.weights, 5)}"
    if placement.room not in offer.rooms.weights:
        return f"may not use {placement.room}"
    if problem.is_closed(placement.room, problem.time_of(section, placement.slot)):
        return f"is in {placement.room}, which is closed on {slot_label(problem, placement.slot)}"
    return ""


def room_clashes(problem: SectionProblem, positions: Mapping[int, Position]) -> Iterator[Violation]:
    occupants = defaultdict(list)
    for event, position in positions.items():
        if position.room:
            occupants[position.room].append(event)
    for room, events in occupants.items():
        for first, second in combinations(events, 2):
            if problem.overlap(positions[first].time, positions[second].time):
                one, other = problem.events[first].code, problem.events[second].code
                message = f"{room} holds {one} and {other} at once."
                yield Violation("room_clash", hard=True, message=message, events=(one, other))


def unwanted(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield each section that has a time or a room against which a preference weighs."""
    for section, offer in zip(problem.events, offers_of(problem), strict=True):
        placement = timetable.get(section.code)
        if placement is None:
            continue
        if weight := offer.patterns.weights.get(placement.slot):
            when = slot_label(problem, placement.slot)
            yield Violation(
                UNWANTED_TIME.name,
                hard=False,
                message=f"{titled(section)} meets on {when}, which is less wanted.",
                events=(section.code,),
                size=weight,
                cost=weight * problem.weights.unwanted_time,
            )
        if weight := offer.rooms.weights.get(placement.room):
            yield Violation(
                UNWANTED_ROOM.name,
                hard=False,
                message=f"{titled(section)} is in {placement.room}, which is less wanted.",
                events=(section.code,),
                size=weight,
                cost=weight * problem.weights.unwanted_room,
            )
