"""Set methods beside the optimum that `exact` proves, on problems generated from a real plan.

python -m benchmarks.sections FOLDER
"""

import argparse
import time
from pathlib import Path
from statistics import median
from typing import Any

from solver.search import open_search
from solver.sections.generator import generate
from solver.sections.scorer import score
from solver.settings import Settings
from timetabler.tables.schemas import SCHEMAS, read_folder


def solve(
    problem: Any, seconds: float, method: str, seed: int = 1, **more: Any
) -> tuple[Any, float]:
    """The finished search, and how long it took."""
    search = open_search(problem, Settings(seconds, method=method, seed=seed, threads=1, **more))
    began = time.perf_counter()
    while not search.finished:
        search.advance(0.25)
    return search, time.perf_counter() - began


def cost(problem: Any, search: Any) -> float:
    scored = score(problem, search.best())
    return scored.cost if scored.feasible else float("inf")


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare methods on generated sections.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sections", type=int, default=60)
    args = parser.parse_args()
    real = read_folder(SCHEMAS["sections"], args.folder, print)
    schedule = solve(real, 3, "auto")[0].best()
    print(
        "| Problem | Pairs | `exact` | Its bound | Its time | `auto`, 5 s |\n" + "|---:" * 6 + "|"
    )
    for number in range(1, 11):
        problem, _ = generate(real, schedule, args.sections, number)
        exact, took = solve(problem, 10, "exact")
        auto = median(cost(problem, solve(problem, 5, "auto", seed)[0]) for seed in (1, 2, 3))
        figures = (
            number,
            len(problem.links),
            cost(problem, exact),
            exact.bound,
            f"{took:.1f} s",
            auto,
        )
        print(
            "|",
            " | ".join(f"{each:,g}" if not isinstance(each, str) else each for each in figures),
            "|",
            flush=True,
        )


if __name__ == "__main__":
    main()
