"""The timetabling engine, as a library. It needs no Django.

The names here are public, and `docs/library.md` describes them. The modules below are internal.
"""

from solver.core.errors import ProblemError
from solver.core.placements import Pin, Placement, Room
from solver.core.score import Score
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Period, Rule, Weights
from solver.solving import Progress, Result, score, solve

__all__ = [
    "Absence",
    "Arrangement",
    "Exam",
    "ExamProblem",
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
