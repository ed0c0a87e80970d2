"""Solving and scoring a problem of any kind."""

from pkgutil import resolve_name

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.core.search import Search
from solver.core.settings import Settings
from solver.core.words import listed
from solver.kinds import KINDS, parts_of
from solver.search.runner import HeuristicSearch


def open_search(
    problem: Problem,
    settings: Settings,
    start: Timetable | None = None,
    checkpoint: bytes | None = None,
) -> Search:
    """Return the search for the chosen method, with its kernels compiled or loaded.

    `start` is a timetable to begin from, and may have been made for slightly different data.
    `checkpoint` resumes an earlier search of the same problem and start, perhaps for longer.
    """
    owners = [parts for parts in KINDS if settings.method in parts.own_methods]
    if not owners:
        return HeuristicSearch(parts_of(problem), problem, settings, start, checkpoint)
    for parts in owners:
        if isinstance(problem, parts.problem_type):
            search_type = resolve_name(parts.own_methods[settings.method])
            return search_type(problem, settings, start, checkpoint)
    names = listed(parts.name for parts in owners)
    raise ProblemError(f"The {settings.method} method is only for {names}.")


def warm_up() -> None:
    """Compile the kernels of the kinds that ask for it, or load them from the cache."""
    for parts in KINDS:
        if parts.warm_up_problem is not None:
            parts.board(parts.warm_up_problem).compile()
