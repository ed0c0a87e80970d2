"""Set methods beside the optimum that `exact` proves, on problems generated from a real plan.

python -m benchmarks.sections FOLDER [--weights FILE]
"""

import argparse
import time
from pathlib import Path
from statistics import median
from typing import Any

from solver.core.options import read_options
from solver.core.settings import Settings
from solver.sections.generator import generate
from solver.sections.scorer import score
from solver.solving import open_search
from timetabler.tables.schemas import SCHEMAS, read_folder


def finish(problem: Any, settings: Settings) -> tuple[Any, float]:
    """The finished search, and how long it took."""
    search = open_search(problem, settings)
    began = time.perf_counter()
    while not search.finished:
        search.advance(0.25)
    return search, time.perf_counter() - began


def cost(problem: Any, method: str, **more: Any) -> float:
    search, _ = finish(problem, Settings(5, method=method, threads=1, **more))
    scored = score(problem, search.best())
    return scored.cost if scored.feasible else float("inf")


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare methods on generated sections.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sections", type=int, default=60)
    parser.add_argument("--weights", type=Path, help="for `beam`, from `timetabler tune`")
    args = parser.parse_args()
    tuned = read_options(args.weights.read_text() if args.weights else "")
    real = read_folder(SCHEMAS["sections"], args.folder, print)
    schedule = finish(real, Settings(moves=5_000_000, threads=1))[0].best()
    print("| Problem | Pairs | `one-pass` | `beam` | `auto` | `exact` | Its bound | Its time |")
    print("|---:" * 8 + "|")
    for number in range(1, 11):
        problem, _ = generate(real, schedule, args.sections, number)
        exact, took = finish(problem, Settings(10, method="exact", threads=1))
        figures = (
            len(problem.links),
            cost(problem, "one-pass"),
            cost(problem, "beam", options=tuned),
            median(cost(problem, "auto", seed=seed) for seed in (1, 2, 3)),
            score(problem, exact.best()).cost,
            exact.bound,
        )
        cells = " | ".join(f"{each:,g}" for each in figures)
        print(f"| {number} | {cells} | {took:.1f} s |", flush=True)


if __name__ == "__main__":
    main()
