"""Burke, Newall and Weare's Table 3: each ordering and tournament, with 5,000 for an exam left out.

python -m benchmarks.guided DATA
"""

import argparse
import math
from pathlib import Path

import numpy as np

from benchmarks.markdown import print_headings, print_row
from solver.core.options import resolve_options
from solver.exams.board import ExamBoard
from solver.exams.formats import toronto
from solver.exams.scorer import score
from solver.search.methods.context import BuildContext
from solver.search.methods.sequencing import guided_pass, sequence

UNSCHEDULED = 5000
# Each with its periods, and the seats in a period.
INSTANCES = {"kfu-s-93": (20, 1955), "car-f-92": (36, 2000), "uta-s-92": (37, 2800)}
TOURNAMENTS = (5, 10, 20, 100)  # per cent of the exams; 100 stands for backtracking
# For each ordering, a row for each tournament, with a cost for each instance.
PAPER = {
    "largest": [(5950, 2738, 2855), (3589, 2555, 2736), (3422, 2588, 2738), (4638, 3209, 4598)],
    "colour": [(8214, 2773, 2902), (5543, 2604, 2797), (4307, 2583, 2794), (4016, 3074, 2542)],
    "saturation": [(9097, 2606, 2878), (3816, 2305, 2529), (3256, 2218, 2440), (3874, 2915, 2571)],
}


def penalty(board: ExamBoard) -> float:
    """Return the paper's cost. Unscheduled exams must be the only hard violations."""
    scored = score(board.problem, board.decode(board.assignment()))
    assert scored.hard == scored.count("unplaced")
    return UNSCHEDULED * scored.hard + scored.cost


def best_of(board: ExamBoard, passes: int, seed: int, **options: str | float) -> float:
    """Return the lowest penalty that so many passes reach."""
    context = BuildContext(board, np.random.default_rng(seed), resolve_options("guided", options))
    best = math.inf
    if options.get("tournament") == 100:
        list(sequence(context))
        return penalty(board)

    def hopeless(unscheduled: int) -> bool:
        return UNSCHEDULED * unscheduled + board.standing.cost >= best

    for _ in range(passes):
        list(guided_pass(context, hopeless))
        if not hopeless(len(context.unplaced())):
            best = penalty(board)
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description="Reproduce the guided search's Table 3.")
    parser.add_argument("data", type=Path)
    parser.add_argument("--passes", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    orders = [*PAPER, "random"]
    parser.add_argument("--orders", nargs="+", choices=orders, default=orders)
    parser.add_argument(
        "--tournaments", nargs="+", type=int, choices=TOURNAMENTS, default=TOURNAMENTS
    )
    args = parser.parse_args()
    boards = [
        ExamBoard(toronto.read((args.data / f"toronto/{name}.stu").read_text(), name, *limits))
        for name, limits in INSTANCES.items()
    ]
    headings = ["Ordering", "Tournament"]
    for name in INSTANCES:
        headings += [name, "paper"]
    print_headings(*headings, text_columns=1)
    for order, rows in PAPER.items():
        for size, published in zip(TOURNAMENTS, rows, strict=True):
            if order not in args.orders or size not in args.tournaments:
                continue
            cells = [order, f"{size}%" if size < 100 else "backtracking"]
            for board, theirs in zip(boards, published, strict=True):
                ours = best_of(board, args.passes, args.seed, order=order, tournament=size)
                cells += [f"{ours:,.0f}", f"{theirs:,}"]
            print_row(*cells)
    if "random" in args.orders:
        cells = ["random", ""]
        for board in boards:
            cells += [f"{best_of(board, args.passes, args.seed, selection='random'):,.0f}", ""]
        print_row(*cells)


if __name__ == "__main__":
    main()
