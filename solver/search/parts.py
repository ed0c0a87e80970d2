"""The description through which shared code reaches a kind of problem."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import Generic

from solver.core.board import Board
from solver.core.findings import Diagnosis, Finding
from solver.core.placements import Timetable
from solver.core.problem import ProblemT
from solver.core.score import Score, Summary, Violation
from solver.search.editing.evaluator import MoveEvaluator

Choices = Mapping[str, tuple[str, Sequence[str]]]  # each event's slot and rooms, by its code


@dataclass(frozen=True, kw_only=True)
class Parts(Generic[ProblemT]):
    """What one kind of problem supplies. Each kind's `kind.py` holds one.

    Classes that need numba or HiGHS are given as "module:Class", and imported on first use.
    """

    problem_type: type[ProblemT]

    # The words for the kind, for one of its events and for one of its slots.
    name: str
    event: str
    slot: str

    score: Callable[[ProblemT, Timetable], Score]
    hard_violations: Callable[[ProblemT, Timetable], list[Violation]]
    # Quicker ways to the same results, from those of an earlier timetable that is much the same.
    hard_violations_after: (
        Callable[[ProblemT, Timetable, list[Violation], Timetable], list[Violation]] | None
    ) = None
    summary_after: Callable[[ProblemT, Timetable, Summary, Timetable], Summary] | None = None
    diagnose: Callable[[ProblemT], Diagnosis]
    # Keeps as much of a timetable as fits a problem that has changed.
    carry_over: Callable[[ProblemT, Timetable], Timetable]
    # Makes the placements for slots and rooms that a user chose.
    seat: Callable[[ProblemT, Timetable, Choices], Timetable]

    # What a summary counts: the students whose clashes are all known, and the slots that are real.
    students: Callable[[ProblemT], Collection[str]] = lambda problem: ()
    slot_count: Callable[[ProblemT], int] = lambda problem: len(problem.slots)

    board_class: str
    evaluator_class: str
    # What a problem leaves unsaid, without which its people may have clashes that nobody sees.
    open_questions: Callable[[ProblemT], Sequence[Finding]] = lambda problem: ()
    # The `Search` of each method that only this kind has.
    own_methods: Mapping[str, str] = field(default_factory=dict)
    # For such a method, what raises ProblemError if it cannot take a problem.
    method_checks: Mapping[str, Callable[[ProblemT], None]] = field(default_factory=dict)
    # A tiny problem, if a worker should compile this kind's kernels before its first run.
    warm_up_problem: ProblemT | None = None

    def board(self, problem: ProblemT, home: Timetable | None = None) -> Board:
        """Return an empty board. With `home`, leaving a place there costs more than any wish."""
        return resolve_name(self.board_class)(problem, home=home)

    def check_method(self, problem: ProblemT, method: str) -> None:
        """Refuse a problem that the method cannot take, before any time is spent on it."""
        if method in self.method_checks:
            self.method_checks[method](problem)

    def evaluator(self, problem: ProblemT) -> MoveEvaluator:
        """Return an evaluator of the editor's moves, with a board of its own."""
        return resolve_name(self.evaluator_class)(problem, self.board(problem))
