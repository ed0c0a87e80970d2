"""What can be seen to stand in the way of a timetable of classes, before any search."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from solver.classes.cohorts import ONE, cohorts_of
from solver.classes.records import Class, ClassProblem
from solver.core.findings import Diagnosis, Finding
from solver.core.words import counted, listed, some
from solver.teaching import crowded_events


def diagnose(problem: ClassProblem) -> Diagnosis:
    return Diagnosis(
        findings=(
            *_room_shortages(problem),
            *_overloaded_people(problem),
            *_classes_without_slots(problem),
            *_sizes_below_cohorts(problem),
            *open_questions(problem.events),
        )
    )


def open_questions(events: Sequence[Class]) -> list[Finding]:
    """Ask about each course of which a cohort has several classes, if the plan does not say."""
    return [
        Finding(
            cause=f"Does {cohort.name} attend all of {some([events[at].code for at in classes], 4)}"
            f", or are these classes of {course} alternatives?",
            remedy="Set their attendance to “all”, or to “one” if each student attends one of "
            "them. Until then they may coincide, and the figures leave them out.",
            events=tuple(events[at].code for at in classes),
            people=(cohort.name,),
            certain=False,
            question=True,
        )
        for cohort in cohorts_of(events)
        for course, classes in cohort.unstated.items()
    ]


def _room_shortages(problem: ClassProblem) -> Iterator[Finding]:
    """Find classes that fit no room, and sets of rooms with fewer slots than classes need."""
    by_suitable_rooms: dict[frozenset[int], list[Class]] = defaultdict(list)
    for event, suitable in zip(problem.events, problem.suitable_rooms, strict=True):
        if suitable:
            by_suitable_rooms[suitable].append(event)
            continue
        needs = listed([counted(event.size, "seat"), *event.features])
        yield Finding(
            cause=f"No room has what {event.code} needs: {needs}.",
            remedy="Add such a room, or split the class.",
            events=(event.code,),
        )
    for positions in sorted({*by_suitable_rooms, frozenset(range(len(problem.rooms)))}, key=len):
        rooms = [problem.rooms[at] for at in positions]
        confined = [
            event.code
            for suitable, events in by_suitable_rooms.items()
            if suitable <= positions
            for event in events
        ]
        places = sum(len(problem.slots) - len(set(room.unavailable)) for room in rooms)
        if len(confined) > places:
            names = some(sorted(room.code for room in rooms), 4)
            cause = (
                f"{len(confined):,} classes fit only {names}, with {places:,} slots between them."
            )
            yield Finding(cause, remedy="Add slots or rooms.", events=tuple(confined))


def _sizes_below_cohorts(problem: ClassProblem) -> Iterator[Finding]:
    """Find classes whose size would allow a room that their cohorts' students do not fit."""
    attending: Counter[int] = Counter()
    for cohort in problem.cohorts:
        for part in cohort.parts:
            if part.students > 1:  # a cohort of unknown size counts as one
                attending.update(dict.fromkeys(part.classes, part.students))
    for at, event in enumerate(problem.events):
        if event.students or event.attendance == ONE or attending[at] <= event.size:
            continue
        if any(problem.rooms[room].seats < attending[at] for room in problem.suitable_rooms[at]):
            size = f"a size of {event.size:,}" if event.size else "no size"
            yield Finding(
                cause=f"{event.code} has {size}, but other classes of {some(event.cohorts)} "
                f"suggest {attending[at]:,} students. It may be given a room that is too small.",
                remedy="Give it the size of all who attend. Its room is chosen to fit that.",
                events=(event.code,),
                people=event.cohorts,
                certain=False,
            )


def _overloaded_people(problem: ClassProblem) -> Iterator[Finding]:
    """Find students and teachers who have more classes than slots."""
    slots = len(problem.slots)
    for student, classes in problem.student_classes:
        if len(classes) > slots:
            yield _overload(problem, student, classes, free_slots=slots)

    forbidden = {teacher.code: len(set(teacher.forbidden)) for teacher in problem.teachers}
    for teacher, classes in _taught(problem).items():
        free_slots = slots - forbidden.get(teacher, 0)
        if len(classes) > free_slots:
            yield _overload(problem, teacher, classes, free_slots)


def _taught(problem: ClassProblem) -> dict[str, list[int]]:
    taught = defaultdict(list)
    for at, event in enumerate(problem.events):
        for teacher in event.teachers:
            taught[teacher].append(at)
    return taught


def _classes_without_slots(problem: ClassProblem) -> Iterator[Finding]:
    """Find classes for which teachers and rooms leave no slot, or too few for one person's."""
    options = {}
    open_slots = {
        rooms: {
            slot.code
            for slot in problem.slots
            if any(slot.code not in problem.rooms[room].unavailable for room in rooms)
        }
        for rooms in set(problem.suitable_rooms)
    }
    for at, event in enumerate(problem.events):
        rooms = problem.suitable_rooms[at]
        taught = [
            slot.code for slot in problem.slots if (at, slot.code) not in problem.absent_teachers
        ]
        usable = [slot for slot in taught if slot in open_slots[rooms]]
        if usable:
            options[at] = usable
        elif not taught and len(event.teachers) > 1:  # one teacher alone is overloaded
            yield Finding(
                cause=f"{listed(event.teachers)} have no slot in common for {event.code}.",
                remedy="Free a slot for all of them, or change who teaches it.",
                events=(event.code,),
                people=event.teachers,
            )
        elif taught and rooms:
            yield Finding(
                cause=f"The rooms that suit {event.code} are closed whenever it can be taught.",
                remedy="Open one of them in another slot, or free a slot for its teachers.",
                events=(event.code,),
                people=event.teachers,
            )
    yield from _crowded_weeks(problem, options)


def _crowded_weeks(problem: ClassProblem, options: dict[int, list[str]]) -> Iterator[Finding]:
    """Find people who have enough slots, but not the ones in which their classes can meet."""
    overloaded = {person for finding in _overloaded_people(problem) for person in finding.people}
    people_with = defaultdict(list)
    for person, classes in [*problem.student_classes, *_taught(problem).items()]:
        if person not in overloaded:
            people_with[tuple(classes)].append(person)
    crowded = defaultdict(list)
    for week, people in people_with.items():
        own = {problem.events[at].code: options[at] for at in week if at in options}
        if codes := crowded_events(own):
            crowded[codes].extend(people)
    for codes, people in crowded.items():
        slots = counted(len(codes) - 1, "slot")
        yield Finding(
            cause=f"{some(codes)} all need {some(people, 3)}, and their teachers and rooms leave "
            f"them only {slots}.",
            remedy="Free more slots for their teachers or rooms.",
            events=codes,
            people=tuple(people),
        )


def _overload(problem: ClassProblem, person: str, classes: list[int], free_slots: int) -> Finding:
    load, free = counted(len(classes), "class"), counted(free_slots, "slot")
    return Finding(
        cause=f"{person} has {load}, and only {free}.",
        remedy="Add slots, or take classes from them.",
        events=tuple(problem.events[at].code for at in classes),
        people=(person,),
    )
