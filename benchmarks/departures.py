"""Set each method's default beside its paper's own way, on budgets that repeat exactly.

python -m benchmarks.departures DATA
"""

import argparse
from pathlib import Path
from statistics import median

from benchmarks.markdown import print_headings, print_row
from solver.classes import tim
from solver.core.options import read_options
from solver.core.problem import Problem
from solver.core.settings import Settings
from solver.exams.formats import toronto
from solver.solving import open_search, score
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.tables.folders import read_folder

MOVES = 3_000_000  # as Burke, Bykov, Newall and Petrovic have in section 3.5
SCHEDULES = (
    ("annealing", ""),
    ("annealing", "start=best-of-20"),
    ("annealing", "first_temperature=uphill"),
    ("annealing", "start=best-of-20 first_temperature=uphill"),
    ("deluge", ""),
    ("deluge", "start=best-of-20"),
    ("deluge", "start=best-of-20 aim=climb"),
    ("extended-deluge", ""),
    ("extended-deluge", "start=squeaky-wheel"),
)
BEAMS = (("beam", "expand=level"), ("beam", "expand=best"))


def cost(problem: Problem, settings: Settings) -> float:
    """Return the cost that a search reaches, or infinity if it breaks a hard rule."""
    search = open_search(problem, settings)
    while not search.finished:
        search.advance(1)
    scored = score(problem, search.best())
    return scored.cost if scored.feasible else float("inf")


def compare(
    problems: dict[str, Problem], variants: tuple[tuple[str, str], ...], seeds: list[int]
) -> None:
    """Print a row for each method and its options, with the median and the range of the costs."""
    print_headings("Method", "Options", *problems, text_columns=2)
    for method, text in variants:
        cells = [method, text]
        options = read_options(text)
        for problem in problems.values():
            costs = [
                cost(
                    problem,
                    Settings(moves=MOVES, method=method, options=options, seed=seed, threads=1),
                )
                for seed in seeds
            ]
            cells.append(f"{median(costs):,.5g} ({min(costs):,.5g} to {max(costs):,.5g})")
        print_row(*cells)


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare the defaults with the papers' ways.")
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", choices=("schedules", "beam"))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    args = parser.parse_args()
    exams, classes = args.data / "toronto/car-f-92.stu", args.data / "itc2002/competition01.tim"
    problems: dict[str, Problem] = {
        exams.stem: toronto.read(exams.read_text(), exams.name, periods=32),
        classes.stem: tim.read(classes.read_text(), classes.name),
    }
    if args.only != "beam":
        compare(problems, SCHEDULES, args.seeds)
    if args.only != "schedules":
        problems["rollins"] = read_folder(SCHEMA, args.data / "rollins", print)
        compare(problems, BEAMS, args.seeds)


if __name__ == "__main__":
    main()
