"""The `.tim` files of the 2002 International Timetabling Competition, and of Socha's instances.

They give the numbers of events, rooms, features and students, the rooms' sizes, and three matrices
of 0 and 1. The week has five days of nine slots.
"""

from collections.abc import Iterator
from datetime import time

from solver.classes.records import Class, ClassProblem, Slot
from solver.core import lines
from solver.core.errors import ProblemError
from solver.core.placements import Room, Timetable
from solver.teaching import Meeting, placed

SLOTS = tuple(Slot(str(at), Meeting(at // 9, time(9 + at % 9), 50)) for at in range(45))
MOST = 100_000


def read(text: str, name: str) -> ClassProblem:
    words = ((line, at) for line in lines.split(text, name) for at in range(len(line.words)))

    def number(what: str, below: int = MOST) -> int:
        for line, at in words:
            return line.number(at, what, below)
        raise ProblemError(f"{name} ends too soon: {what} is missing.")

    def matrix(rows: int, columns: int, what: str) -> Iterator[list[int]]:
        for _ in range(rows):
            yield [at for at in range(columns) if number(f"a mark in the table of {what}", 2)]

    counts = ("events", "rooms", "features", "students")
    events, rooms, features, students = (number(f"the number of {each}") for each in counts)
    seats = [number("a room's size") for _ in range(rooms)]
    takers: list[list[str]] = [[] for _ in range(events)]
    for student, own in enumerate(matrix(students, events, "students' events")):
        for event in own:
            takers[event].append(f"S{student}")
    offers, needs = (
        [tuple(f"F{each}" for each in row) for row in matrix(many, features, f"{what} features")]
        for many, what in ((rooms, "rooms'"), (events, "events'"))
    )
    for line, _ in words:
        raise line.error("the file goes on after its last table.")
    return ClassProblem(
        tuple(Class(f"E{at}", tuple(takers[at]), features=needs[at]) for at in range(events)),
        SLOTS,
        tuple(Room(f"R{at}", seats[at], features=offers[at]) for at in range(rooms)),
    )


def write_solution(problem: ClassProblem, timetable: Timetable) -> str:
    """A class with no room has -1, as in the competition."""
    rows = (timetable[each.code] for each in problem.events)
    return "".join(f"{at.period} {problem.room_index.get(at.room, -1)}\n" for at in rows)


def read_solution(problem: ClassProblem, text: str, name: str) -> Timetable:
    rows, timetable = lines.split(text, name), {}
    if len(rows) != len(problem.events):
        raise ProblemError(f"{name} has {len(rows)} lines, for {len(problem.events)} events.")
    for event, line in zip(problem.events, rows, strict=True):
        if line.words[0] != "-1":
            slot, room = str(line.number(0, "the slot", len(SLOTS))), ""
            if line.word(1, "the room") != "-1":
                room = problem.rooms[line.number(1, "the room", len(problem.rooms))].code
            timetable[event.code] = placed(event, slot, room)
    return timetable
