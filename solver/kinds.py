"""The list of the kinds of problem."""

from typing import Any

from solver.classes.kind import CLASSES
from solver.core.problem import ProblemT
from solver.exams.kind import EXAMS
from solver.rosters.kind import ROSTERS
from solver.search.parts import Parts
from solver.sections.kind import SECTIONS

KINDS: tuple[Parts[Any], ...] = (EXAMS, CLASSES, SECTIONS, ROSTERS)
PARTS = {parts.problem_type: parts for parts in KINDS}


def parts_of(problem: ProblemT) -> Parts[ProblemT]:
    """Return the description of the problem's kind."""
    # The nearest class decides, since one kind's problem may extend another's.
    for problem_type in type(problem).__mro__:
        if problem_type in PARTS:
            return PARTS[problem_type]
    expected = ", ".join(parts.problem_type.__name__ for parts in KINDS)
    raise TypeError(f"{type(problem).__name__} is not a problem: give one of {expected}.")
