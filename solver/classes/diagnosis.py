"""What can be seen to stand in the way of a timetable of classes, before any search."""

from collections import defaultdict
from collections.abc import Iterator

from solver.classes.records import ClassProblem, lacks
from solver.core.findings import Diagnosis, Finding
from solver.core.words import counted, listed, some


def diagnose(problem: ClassProblem) -> Diagnosis:
    return Diagnosis((*_rooms(problem), *_people(problem)))


def _rooms(problem: ClassProblem) -> Iterator[Finding]:
    """Classes that fit only certain rooms must have enough of those rooms' slots between them."""
    confined = defaultdict(list)
    for each in problem.events:
        confined[frozenset(room for room in problem.rooms if not lacks(room, each))].append(each)
    for each in confined.pop(frozenset(), ()):
        needs = listed([counted(each.size, "seat"), *each.features])
        cause = f"No room has what {each.code} needs: {needs}."
        yield Finding(cause, "Add such a room, or split the class.", (each.code,))
    for rooms in sorted({*confined, frozenset(problem.rooms)}, key=len):
        codes = [
            each.code for some_of, group in confined.items() if some_of <= rooms for each in group
        ]
        places = sum(len(problem.slots) - len(set(room.unavailable)) for room in rooms)
        if len(codes) > places:
            names = some(sorted(room.code for room in rooms), 4)
            cause = f"{len(codes):,} classes fit only {names}, with {places:,} slots between them."
            yield Finding(cause, "Add slots or rooms.", tuple(codes))


def _people(problem: ClassProblem) -> Iterator[Finding]:
    taught = defaultdict(list)
    for at, each in enumerate(problem.events):
        for teacher in each.teachers:
            taught[teacher].append(at)
    away = {teacher.code: len(set(teacher.forbidden)) for teacher in problem.teachers}
    loads = [(person, own, 0) for person, own in problem.weeks]
    for person, own, lost in loads + [(t, own, away.get(t, 0)) for t, own in taught.items()]:
        if len(own) > (free := len(problem.slots) - lost):
            cause = f"{person} has {counted(len(own), 'class')}, and only {counted(free, 'slot')}."
            codes = tuple(problem.events[each].code for each in own)
            yield Finding(cause, "Add slots, or take classes from them.", codes, (person,))
