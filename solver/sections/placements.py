"""Making and keeping the placements of sections, which hold their students too."""

from collections.abc import Mapping, Sequence

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.sections.courses import course_code
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.rules import Position


def placed(section: Section, pattern: str, room: str, students: Sequence[str] = ()) -> Placement:
    """Return a section's placement. `room` is "" for none. Students are kept in order of code."""
    seats = ((room, section.size),) if room else ()
    return Placement(pattern, seats, students=tuple(sorted(students)))


def positions_of(problem: SectionProblem, timetable: Timetable) -> dict[int, Position]:
    """Return when and where each placed event is."""
    return {
        event: Position(problem.time_of(section, placement.slot), placement.room)
        for event, section in enumerate(problem.events)
        if (placement := timetable.get(section.code))
    }


def carry_over(problem: SectionProblem, timetable: Timetable) -> Timetable:
    """Return the timetable without what the problem no longer has, or students who have left."""
    kept = {}
    for section, members in zip(problem.events, problem.members, strict=True):
        placement = timetable.get(section.code)
        if placement is None or placement.slot not in problem.slot_index:
            continue
        room = placement.room if placement.room in problem.room_index else ""
        courses = {course_code(member) for member in members}
        students = [
            student
            for student in placement.students
            if not courses.isdisjoint(problem.asked.get(student, ()))
        ]
        kept[section.code] = placed(section, placement.slot, room, students)
    return kept


def seat(
    problem: SectionProblem, timetable: Timetable, wanted: Mapping[str, tuple[str, Sequence[str]]]
) -> Timetable:
    """Return placements for the patterns and rooms that a user chose. Refuse a taken room."""
    placements = {}
    for code, (pattern, rooms) in wanted.items():
        if len(rooms) != 1 or rooms[0] not in problem.room_index:
            raise ProblemError(f"Choose one of the plan's rooms for {code}.")
        students = timetable[code].students if code in timetable else ()
        placements[code] = placed(problem.sections[code], pattern, rooms[0], students)
    positions = positions_of(problem, timetable | placements)
    for code in placements:
        mine = positions[problem.index[code]]
        for event, theirs in positions.items():
            other = problem.events[event].code
            same_room = other != code and theirs.room == mine.room
            if same_room and problem.overlap(mine.time, theirs.time):
                raise ProblemError(f"{other} has {mine.room} then. Move it, or swap rooms with it.")
    return placements
