"""Solving and scoring a problem of any kind."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pkgutil import resolve_name

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.core.score import Score
from solver.core.search import Flag, Search, never
from solver.core.settings import Settings
from solver.core.words import listed
from solver.kinds import KINDS, parts_of
from solver.search.runner import HeuristicSearch

STEP_SECONDS = 0.25  # between reports of progress
SETTLING_SECONDS = 2.5  # at most, for a search that is stopped early
ORDINARY_EVENTS = 3000  # a larger plan is slow to score and save, which leaves less time to settle


@dataclass(frozen=True, slots=True)
class Progress:
    """How far a search has got, and how good its best timetable is."""

    fraction: float  # of the budget that is used, from 0 to 1
    feasible: bool
    cost: float


@dataclass(frozen=True, slots=True)
class Result:
    """The best timetable that a search found, which may still break hard rules."""

    timetable: Timetable
    score: Score


def solve(
    problem: Problem,
    *,
    seconds: float | None = None,
    moves: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Timetable | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Search for a timetable, and return the best one found with its score.

    Give either `seconds` or `moves`. With `moves`, the same `seed` and `threads` give the same
    result. `threads` defaults to every usable core. `start` is a timetable to improve. `progress`
    is called on the caller's thread about four times a second, and once at the end.
    """
    settings = Settings(seconds=seconds, moves=moves, seed=seed, threads=threads)
    with closing(open_search(problem, settings, start)) as search:
        for report in run_in_steps(search):
            if progress is not None:
                progress(report)
        timetable = search.best()
    return Result(timetable, score(problem, timetable))


def score(problem: Problem, timetable: Timetable) -> Score:
    """Return the timetable's cost, and every rule that it breaks and wish that it leaves unmet."""
    return parts_of(problem).score(problem, timetable)


def run_in_steps(search: Search, stop_asked: Flag = never) -> Iterator[Progress]:
    """Advance the search to its end, or until a stop is asked, and report after each step.

    There is a whole timetable from the first report on, so the caller may stop at any of them.
    """
    finished = False
    while not finished:
        search.advance(STEP_SECONDS, stop_asked)
        finished = search.finished
        distance, cost = search.standing
        fraction = 1.0 if finished else min(search.fraction, 1.0)
        yield Progress(fraction=fraction, feasible=distance == 0, cost=cost)
        if stop_asked():
            return


def settling_seconds(problem: Problem, elapsed: float) -> float:
    """Return how long a search may settle when it is stopped after running for `elapsed`."""
    by_size = SETTLING_SECONDS * ORDINARY_EVENTS / max(len(problem.events), ORDINARY_EVENTS)
    return min(by_size, elapsed)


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
