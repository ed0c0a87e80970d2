"""What the editor's evaluator needs to know about exams."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from solver.core.board import UNPLACED
from solver.core.placements import Timetable, changed_events
from solver.core.words import counted
from solver.exams.board import ExamBoard
from solver.exams.editing.counting import Counts, Diaries, Timekeeper
from solver.exams.editing.effects import Effects
from solver.exams.editing.journal import Journal
from solver.exams.editing.obstacles import Obstacles
from solver.exams.records import ExamProblem
from solver.exams.rules import rule_type
from solver.search.editing.evaluator import MoveEvaluator


class ExamEvaluator(MoveEvaluator):
    """Evaluates moves of exams. Its work grows only with the exams that move."""

    problem: ExamProblem
    board: ExamBoard
    previews_placements = True

    def __init__(self, problem: ExamProblem, board: ExamBoard) -> None:
        super().__init__(problem, board)
        students = Diaries(problem.diaries, problem.heads, len(problem.exams))
        self.effects = Effects(problem, board.model, students)
        self._counts = Counts(problem, board.model, students, empty=board.assignment())
        self._journal = Journal(board)
        self._obstacles = Obstacles(problem, board, self._journal)
        self._together = [
            {problem.index[code] for code in rule.exams}
            for rule in problem.rules
            if rule.hard and rule_type(rule.kind).shares_period
        ]
        self._timekeeper = Timekeeper(problem)
        self._second_sittings = {
            problem.index[exam.sitting_of]: at
            for at, exam in enumerate(problem.exams)
            if exam.sitting == 2
        }
        self.nouns = self._counts.nouns
        self.allows_clashes = bool(problem.weights.clash or problem.weights.staff_clash)

    def take_up(self, timetable: Timetable, *, instead_of: Timetable | None) -> None:
        self._journal.go_back(0)
        if instead_of is None or not self.faithful or not self._follow(instead_of, timetable):
            super().take_up(timetable, instead_of=instead_of)
        self._counts.hold(self.board.assignment())
        self.effects.hold(timetable, self.board.slots)

    def _follow(self, held: Timetable, timetable: Timetable) -> bool:
        """Move only the exams that differ, and return whether the board is then faithful."""
        codes = changed_events(held, timetable)
        wanted = {code: timetable[code] for code in codes if code in timetable}
        if not self.problem.index.keys() >= codes:
            return False
        exams = [self.problem.index[code] for code in codes]
        rows = self.board.encode(wanted)[exams].tolist()
        self._journal.write(dict(zip(exams, rows, strict=True)))
        return self._journal.placements(exams) == wanted

    def way_back(self) -> Callable[[], None]:
        return partial(self._journal.go_back, len(self._journal))

    def changed_events(self) -> set[int]:
        return set(self._journal.changed_since(0))

    def changes(self) -> Timetable:
        return self._journal.placements(self.changed_events())

    def lift(self, event: int) -> None:
        if self.board.slots[event] != UNPLACED:
            self._journal.lift(event)

    def place(self, event: int, slot: int) -> None:
        self._journal.place(event, slot)

    def counts(self) -> dict[str, int]:
        return self._counts.of(self._journal.assignment, self.changed_events())

    def describe(self, rule: str, change: int) -> str:
        if rule != "clash" or not self.problem.weights.clash:
            return super().describe(rule, change)
        noun = "student"
        if change < 0:
            noun = "fewer student"
        elif self.counts()[rule]:
            noun = "more student"
        return f"{counted(abs(change), noun)} would need an alternative sitting"

    def group(self, event: int) -> list[int]:
        """Return the exam and the unpinned ones that must move with it, largest first.

        They are those that rules hold in its period, and the other sitting of each that has two.
        """
        exams = self.problem.exams
        first = self.problem.index[exams[event].sitting_of or exams[event].code]
        found = {event}
        if first == event or first not in self.pinned:
            firsts = self._held_in_one_period(first)
            seconds = {self._second_sittings[at] for at in firsts & self._second_sittings.keys()}
            found |= firsts | (seconds - self.pinned)
        return sorted(found, key=lambda each: (-exams[each].size, each))

    def _held_in_one_period(self, event: int) -> set[int]:
        slots = self.board.slots
        found, waiting = {event}, [event]
        while waiting:
            exam = waiting.pop()
            tied = {other for exams in self._together if exam in exams for other in exams}
            joining = {
                other for other in tied - found - self.pinned if slots[other] == slots[event]
            }
            found |= joining
            waiting += joining
        return found

    def slot_beside(self, member: int, event: int, slot: int) -> int | None:
        exams, periods, calendar = self.problem.exams, self.problem.periods, self.problem.calendar
        is_second = exams[member].sitting == 2
        if is_second == (exams[event].sitting == 2):
            return slot
        if is_second:
            beside = [at for at in range(len(periods)) if calendar.follows(slot, at)]
        else:
            beside = [at for at in range(len(periods)) if calendar.follows(at, slot)]
        return max(beside, key=lambda at: self.board.allowed[member, at], default=None)

    def may_clash(self, event: int, other: int) -> bool:
        pairs = self.board.model.pairs
        edges = slice(pairs.start[event], pairs.start[event + 1])
        return bool(((pairs.other[edges] == other) & (pairs.people[edges] == 0)).any())

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        return iter(self._obstacles.reasons(group, added))

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        model, times = self.board.model, self._timekeeper.times(self.board.slots)
        if (here := times.period[event]) == UNPLACED:
            return []
        edges = slice(model.pairs.start[event], model.pairs.start[event + 1])
        others = model.pairs.other[edges]
        students, staff = model.pairs.students[edges], model.staff.shared[edges]
        theirs = times.period[others]
        harm = students * model.pairs.price[here, theirs].astype(float)
        harm += staff * model.staff.price[here, theirs].astype(float)
        harm[times.pauses(event, others) < 0] = np.inf
        harm[theirs == UNPLACED] = 0
        order = (at for at in np.argsort(-harm, kind="stable") if harm[at])
        return [(int(others[at]), _sharing(students[at], staff[at])) for at in order]


def _sharing(students: int, staff: int) -> str:
    people = []
    if students:
        people.append(counted(students, "student"))
    if staff:
        people.append(counted(staff, "member of staff", "members of staff"))
    return f"shares {' and '.join(people)}"
