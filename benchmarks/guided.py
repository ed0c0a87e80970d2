"""Burke, Newall and Weare's Table 3: each ordering and tournament, with 5,000 for an exam left out.

python -m benchmarks.guided DATA
"""

import argparse
import math
from pathlib import Path

import numpy as np

from solver.core.options import resolve_options
from solver.exams.board import ExamBoard
from solver.exams.formats import toronto
from solver.exams.scorer import score
from solver.search.methods.context import BuildContext
from solver.search.methods.sequencing import guided_pass, sequence

UNSCHEDULED = 5000
INSTANCES = {"kfu-s-93": (20, 1955), "car-f-92": (36, 2000), "uta-s-92": (37, 2800)}
PAPER = {
    "largest": [(5950, 2738, 2855), (3589, 2555, 2736), (3422, 2588, 2738), (4638, 3209, 4598)],
    "colour": [(8214, 2773, 2902), (5543, 2604, 2797), (4307, 2583, 2794), (4016, 3074, 2542)],
    "saturation": [(9097, 2606, 2878), (3816, 2305, 2529), (3256, 2218, 2440), (3874, 2915, 2571)],
}


def penalty(board: ExamBoard) -> float:
    """By the plain scorer, for which an unscheduled exam must be the only hard violation."""
    scored = score(board.problem, board.decode(board.assignment()))
    assert scored.hard == scored.count("unplaced")
    return UNSCHEDULED * scored.hard + scored.cost


def best_of(board: ExamBoard, passes: int, **options: str | float) -> float:
    context, best = (
        BuildContext(board, np.random.default_rng(1), resolve_options("guided", options)),
        math.inf,
    )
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
    args = parser.parse_args()
    boards = [
        ExamBoard(toronto.read((args.data / f"toronto/{name}.stu").read_text(), name, *limits))
        for name, limits in INSTANCES.items()
    ]
    print("| Ordering | Tournament |", " | ".join(f"{n} | paper" for n in INSTANCES), "|")
    print("|---" + "|---:" * 7 + "|")
    for order, rows in PAPER.items():
        for size, theirs in zip((5, 10, 20, 100), rows, strict=True):
            ours = (best_of(board, args.passes, order=order, tournament=size) for board in boards)
            figures = " | ".join(f"{a:,.0f} | {b:,}" for a, b in zip(ours, theirs, strict=True))
            print(
                f"| {order} | {f'{size}%' if size < 100 else 'backtracking'} | {figures} |",
                flush=True,
            )
    ours = (best_of(board, args.passes, selection="random") for board in boards)
    print("| random | |", " | ".join(f"{each:,.0f} |" for each in ours), "|")


if __name__ == "__main__":
    main()
