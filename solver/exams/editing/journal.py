"""Lifting and placing exams so that it can be taken back, at a cost that goes by how many moved."""

from collections.abc import Iterable

from solver.core.board import UNPLACED
from solver.core.placements import Placement, Timetable
from solver.exams.board import ExamBoard
from solver.exams.board.assignments import rooms_and_students
from solver.exams.board.encode_rooms import rooms_by_size
from solver.exams.board.model import NOWHERE
from solver.exams.board.state import PERIOD, ROOM

Rows = dict[int, list[int]]  # some exams' rows of an assignment


class Journal:
    """Notes an exam's row before each change. Placing an exam never alters another's row."""

    def __init__(self, board: ExamBoard) -> None:
        self._board = board
        self._rooms = [room.code for room in rooms_by_size(board.problem)]
        self._entries: list[tuple[int, list[int]]] = []
        self.assignment = board.state.assignment  # the board's own, and no copy

    def __len__(self) -> int:
        return len(self._entries)

    def clear(self) -> None:
        self._entries.clear()

    def lift(self, exam: int) -> None:
        self._entries.append((exam, self.assignment[exam].tolist()))
        self._board.lift(exam)

    def place(self, exam: int, period: int) -> None:
        self._entries.append((exam, self.assignment[exam].tolist()))
        self._board.place(exam, period)

    def changed_since(self, length: int) -> Rows:
        """Return the rows that the exams had when the journal was this long, if they differ now."""
        earliest = dict(reversed(self._entries[length:]))
        return {
            exam: row for exam, row in earliest.items() if row != self.assignment[exam].tolist()
        }

    def go_back(self, length: int) -> None:
        """Put the board back as it was when the journal was this long."""
        self.write(self.changed_since(length))
        del self._entries[length:]

    def write(self, rows: Rows) -> None:
        """Give exams these rows, without noting it."""
        for exam in rows:
            if self.assignment[exam, PERIOD] != UNPLACED:
                self._board.lift(exam)
        # Those with no rooms yet go last, so that they are seated around the others.
        for exam in sorted(rows, key=lambda exam: (rows[exam][ROOM] == NOWHERE, exam)):
            if rows[exam][PERIOD] != UNPLACED:
                self.assignment[exam, ROOM:] = rows[exam][ROOM:]
                self._board.place(exam, rows[exam][PERIOD])

    def placements(self, exams: Iterable[int]) -> Timetable:
        """Return what the board's `decode` would give for those of these exams that are placed."""
        problem, found = self._board.problem, {}
        for exam in sorted(exams):
            row = self.assignment[exam]
            if row[PERIOD] == UNPLACED:
                continue
            seats: tuple[tuple[str, int], ...] = ()
            if problem.rooms:
                rooms, students = rooms_and_students(row)
                parts = zip(rooms.tolist(), students.tolist(), strict=True)
                seats = tuple((self._rooms[room], n) for room, n in parts if room != NOWHERE)
            found[problem.exams[exam].code] = Placement(problem.periods[row[PERIOD]].code, seats)
        return found
