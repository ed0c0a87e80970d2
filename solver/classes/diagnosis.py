"""What can be seen to stand in the way of a timetable of classes, before any search."""

from collections import defaultdict
from collections.abc import Iterator

from solver.classes.records import Class, ClassProblem, lacks
from solver.core.findings import Diagnosis, Finding
from solver.core.placements import Room
from solver.core.words import counted, listed, some


def diagnose(problem: ClassProblem) -> Diagnosis:
    return Diagnosis(findings=(*_room_shortages(problem), *_overloaded_people(problem)))


def _room_shortages(problem: ClassProblem) -> Iterator[Finding]:
    """Find classes that fit no room, and sets of rooms with fewer slots than classes need."""
    by_suitable_rooms: dict[frozenset[Room], list[Class]] = defaultdict(list)
    for event in problem.events:
        suitable = frozenset(room for room in problem.rooms if not lacks(room, event))
        if suitable:
            by_suitable_rooms[suitable].append(event)
            continue
        needs = listed([counted(event.size, "seat"), *event.features])
        yield Finding(
            cause=f"No room has what {event.code} needs: {needs}.",
            remedy="Add such a room, or split the class.",
            events=(event.code,),
        )
    for rooms in sorted({*by_suitable_rooms, frozenset(problem.rooms)}, key=len):
        confined = [
            event.code
            for suitable, events in by_suitable_rooms.items()
            if suitable <= rooms
            for event in events
        ]
        places = sum(len(problem.slots) - len(set(room.unavailable)) for room in rooms)
        if len(confined) > places:
            names = some(sorted(room.code for room in rooms), 4)
            cause = (
                f"{len(confined):,} classes fit only {names}, with {places:,} slots between them."
            )
            yield Finding(cause, remedy="Add slots or rooms.", events=tuple(confined))


def _overloaded_people(problem: ClassProblem) -> Iterator[Finding]:
    """Find students and teachers who have more classes than slots."""
    slots = len(problem.slots)
    for student, classes in problem.student_classes:
        if len(classes) > slots:
            yield _overload(problem, student, classes, free_slots=slots)

    taught = defaultdict(list)
    for at, event in enumerate(problem.events):
        for teacher in event.teachers:
            taught[teacher].append(at)
    forbidden = {teacher.code: len(set(teacher.forbidden)) for teacher in problem.teachers}
    for teacher, classes in taught.items():
        free_slots = slots - forbidden.get(teacher, 0)
        if len(classes) > free_slots:
            yield _overload(problem, teacher, classes, free_slots)


def _overload(problem: ClassProblem, person: str, classes: list[int], free_slots: int) -> Finding:
    load, free = counted(len(classes), "class"), counted(free_slots, "slot")
    return Finding(
        cause=f"{person} has {load}, and only {free}.",
        remedy="Add slots, or take classes from them.",
        events=tuple(problem.events[at].code for at in classes),
        people=(person,),
    )
