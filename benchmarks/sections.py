"""Set methods beside the optimum that `exact` proves, on problems generated from a real plan.

python -m benchmarks.sections FOLDER [--weights FILE]
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.markdown import print_headings, print_row
from solver.core.options import read_options
from solver.core.search import Search
from solver.core.settings import Settings
from solver.sections.generator import generate
from solver.sections.problem import SectionProblem
from solver.sections.scorer import score
from solver.solving import open_search
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.tables.folders import read_folder

BRIEF = Settings(seconds=5, threads=1)


def finish(problem: SectionProblem, settings: Settings) -> tuple[Search, float]:
    """Return the finished search, and how long it took."""
    search = open_search(problem, settings)
    began = time.perf_counter()
    while not search.finished:
        search.advance(0.25)
    return search, time.perf_counter() - began


def cost(problem: SectionProblem, settings: Settings) -> float:
    """Return the cost that a search reaches, or infinity if it breaks a hard rule."""
    search, _ = finish(problem, settings)
    scored = score(problem, search.best())
    return scored.cost if scored.feasible else float("inf")


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare methods on generated sections.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sections", type=int, default=60)
    parser.add_argument("--weights", type=Path, help="for `beam`, from `timetabler tune`")
    args = parser.parse_args()
    tuned = read_options(args.weights.read_text() if args.weights else "")
    real = read_folder(SCHEMA, args.folder, print)
    search, _ = finish(real, Settings(moves=5_000_000, threads=1))
    schedule = search.best()
    print_headings(
        "Problem", "Pairs", "`one-pass`", "`beam`", "`auto`", "`exact`", "Its bound", "Its time"
    )
    for number in range(1, 11):
        problem, _ = generate(real, schedule, args.sections, number)
        exact, took = finish(problem, Settings(seconds=10, method="exact", threads=1))
        figures = (
            len(problem.links),
            cost(problem, replace(BRIEF, method="one-pass")),
            cost(problem, replace(BRIEF, method="beam", options=tuned)),
            median(cost(problem, replace(BRIEF, seed=seed)) for seed in (1, 2, 3)),
            score(problem, exact.best()).cost,
            exact.bound,
        )
        print_row(number, *(f"{figure:,g}" for figure in figures), f"{took:.1f} s")


if __name__ == "__main__":
    main()
