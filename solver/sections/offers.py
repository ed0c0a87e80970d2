"""The patterns and rooms that each section may have, and how unwanted each of them is."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from solver.core.placements import Placement
from solver.core.problem import once_per_problem
from solver.sections.choosing import chosen
from solver.sections.problem import SectionProblem
from solver.sections.records import Preference, Section


@dataclass
class Choices:
    """The codes that are open to a section, each with the sum of the weights against it."""

    weights: dict[str, int]
    barred: dict[str, Preference] = field(default_factory=dict)  # with the one that bars it

    def weigh(self, preference: Preference, codes: Iterable[str]) -> None:
        """Hold a preference against those of these codes that are open."""
        for code in [code for code in codes if code in self.weights]:
            if preference.weight is None:
                del self.weights[code]
                self.barred[code] = preference
            else:
                self.weights[code] += preference.weight


@dataclass(frozen=True, slots=True)
class Offer:
    patterns: Choices
    rooms: Choices
    needs_room: bool


@once_per_problem
def offers_of(problem: SectionProblem) -> list[Offer]:
    """Return each event's offer. A joint one has the patterns and rooms of the main section."""
    offers = [_plain_offer(problem, members) for members in problem.members]
    for preference in problem.preferences:
        events = {problem.event_of[section.code] for section in chosen(problem, preference)}
        for event in events:
            patterns, rooms = offers[event].patterns, offers[event].rooms
            if preference.names_times:
                section = problem.events[event]
                against = [
                    code
                    for code in patterns.weights
                    if _names_time(problem, preference, section, code) != preference.wanted
                ]
                patterns.weigh(preference, against)
            if preference.rooms:
                against = [
                    code
                    for code in rooms.weights
                    if _names_room(problem, preference, code) != preference.wanted
                ]
                rooms.weigh(preference, against)
    return offers


def goes_against(
    problem: SectionProblem, preference: Preference, section: Section, placement: Placement
) -> bool:
    """Return whether a section that the preference chooses has a time or a room against it."""
    named = []
    if preference.names_times:
        named.append(_names_time(problem, preference, section, placement.slot))
    if preference.rooms and placement.room:
        named.append(_names_room(problem, preference, placement.room))
    return any(each != preference.wanted for each in named)


def _plain_offer(problem: SectionProblem, members: list[Section]) -> Offer:
    main = members[0]
    listed = main.patterns or [pattern.code for pattern in problem.from_grid[main.code]]
    patterns = [code for code in listed if problem.time_of(main, code).weeks]

    seats = sum(section.seats for section in members)
    features = {feature for section in members for feature in section.features}
    needs_room = bool(main.rooms or seats or features)
    if main.patterns and not main.rooms and not _describes_rooms(problem):
        needs_room = False  # its seats and features only describe it, as in the first release
    rooms = list(main.rooms)
    if needs_room and not rooms:
        rooms = [
            room.code
            for room in problem.rooms
            if room.seats >= seats and features <= set(room.features)
        ]
    return Offer(Choices(dict.fromkeys(patterns, 0)), Choices(dict.fromkeys(rooms, 0)), needs_room)


@once_per_problem
def _describes_rooms(problem: SectionProblem) -> bool:
    return any(room.seats or room.features for room in problem.rooms)


def _names_time(
    problem: SectionProblem, preference: Preference, section: Section, pattern: str
) -> bool:
    """A pattern is in wanted hours if all of it is, and in unwanted ones if any of it is."""
    if pattern in preference.patterns:
        return True
    if not preference.has_hours:
        return False
    time, hours = problem.time_of(section, pattern), problem.time_within(preference)
    return time.lies_within(hours) if preference.wanted else time.gap(hours) < 0


def _names_room(problem: SectionProblem, preference: Preference, code: str) -> bool:
    """A preference may name a room by its building."""
    room = problem.rooms[problem.room_index[code]]
    return room.code in preference.rooms or room.building in preference.rooms
