"""The timetabling engine, as a library. It needs no Django.

The names here are public, and `docs/library.md` describes them. The modules below are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from solver.core.errors import ProblemError
from solver.core.placements import Pin, Placement, Room
from solver.core.score import Score
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Journey, Period, Rule
from solver.exams.weights import Weights

if TYPE_CHECKING:
    from solver.solving import Progress, Result, score, solve

__all__ = [
    "Absence",
    "Arrangement",
    "Exam",
    "ExamProblem",
    "Journey",
    "Period",
    "Pin",
    "Placement",
    "ProblemError",
    "Progress",
    "Result",
    "Room",
    "Rule",
    "Score",
    "Weights",
    "score",
    "solve",
]


def __getattr__(name: str) -> object:
    """Import the search on first use, so that stating a problem does not wait for numpy."""
    if name in __all__:
        return getattr(import_module("solver.solving"), name)
    raise AttributeError(f"module 'solver' has no attribute {name!r}")
