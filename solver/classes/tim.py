"""The `.tim` files of the 2002 International Timetabling Competition, and of Socha's instances.

They give the numbers of events, rooms, features and students, the rooms' sizes, and three matrices
of 0 and 1. The week has five days of nine slots.
"""

from datetime import time

from solver.classes.records import Class, ClassProblem, Slot
from solver.core import lines
from solver.core.errors import ProblemError
from solver.core.placements import Room, Timetable
from solver.teaching import Meeting, placed

DAYS, HOURS = 5, 9
SLOTS = tuple(
    Slot(str(day * HOURS + hour), Meeting(day, start=time(9 + hour), minutes=50))
    for day in range(DAYS)
    for hour in range(HOURS)
)
NUMBER_LIMIT = 100_000
UNASSIGNED = "-1"  # in a solution, for no slot or no room


class _Numbers:
    """Reads a file's numbers in order, however they are divided into lines."""

    def __init__(self, text: str, name: str) -> None:
        self._name = name
        self._words = (
            (line, at) for line in lines.split(text, name) for at in range(len(line.words))
        )

    def read(self, what: str, below: int = NUMBER_LIMIT) -> int:
        word = next(self._words, None)
        if word is None:
            raise ProblemError(f"{self._name} ends too soon: {what} is missing.")
        line, at = word
        return line.number(at, what, below)

    def read_matrix(self, rows: int, columns: int, what: str) -> list[list[int]]:
        """Read a matrix of 0 and 1, and return the columns in which each row has a 1."""
        mark = f"a mark in the table of {what}"
        return [[at for at in range(columns) if self.read(mark, below=2)] for _ in range(rows)]

    def expect_end(self) -> None:
        if word := next(self._words, None):
            line, _ = word
            raise line.error("the file goes on after its last table.")


def read(text: str, name: str) -> ClassProblem:
    """Read a problem. `name` is the file's, for messages."""
    numbers = _Numbers(text, name)
    events = numbers.read("the number of events")
    rooms = numbers.read("the number of rooms")
    features = numbers.read("the number of features")
    students = numbers.read("the number of students")
    seats = [numbers.read("a room's size") for _ in range(rooms)]
    attendance = numbers.read_matrix(students, events, "students' events")
    offered = numbers.read_matrix(rooms, features, "rooms' features")
    needed = numbers.read_matrix(events, features, "events' features")
    numbers.expect_end()

    enrolled: list[list[str]] = [[] for _ in range(events)]
    for student, attended in enumerate(attendance):
        for event in attended:
            enrolled[event].append(f"S{student}")
    return ClassProblem(
        events=tuple(
            Class(f"E{at}", students=tuple(enrolled[at]), features=_feature_codes(needed[at]))
            for at in range(events)
        ),
        slots=SLOTS,
        rooms=tuple(
            Room(f"R{at}", seats=seats[at], features=_feature_codes(offered[at]))
            for at in range(rooms)
        ),
    )


def _feature_codes(features: list[int]) -> tuple[str, ...]:
    return tuple(f"F{feature}" for feature in features)


def write_solution(problem: ClassProblem, timetable: Timetable) -> str:
    """Return a line for each class, with the numbers of its slot and its room."""
    rows = []
    for event in problem.events:
        placement = timetable[event.code]
        rows.append(f"{placement.slot} {problem.room_index.get(placement.room, UNASSIGNED)}\n")
    return "".join(rows)


def read_solution(problem: ClassProblem, text: str, name: str) -> Timetable:
    """Read what `write_solution` writes."""
    rows = lines.split(text, name)
    if len(rows) != len(problem.events):
        raise ProblemError(f"{name} has {len(rows)} lines, for {len(problem.events)} events.")
    timetable = {}
    for event, line in zip(problem.events, rows, strict=True):
        if line.words[0] == UNASSIGNED:
            continue
        slot = SLOTS[line.number(0, "the slot", len(SLOTS))].code
        room = ""
        if line.word(1, "the room") != UNASSIGNED:
            room = problem.rooms[line.number(1, "the room", len(problem.rooms))].code
        timetable[event.code] = placed(event, slot, room)
    return timetable
