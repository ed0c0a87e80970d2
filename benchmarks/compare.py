"""Compare this checkout's engine with another's: its costs from the same seeds, and its speed.

    python -m benchmarks.compare OTHER_CHECKOUT [--data DATA]

Both checkouts run `timetabler solve --moves` on one thread, with this Python and its libraries.
The exit status is 1 if any pair of runs ends differently.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from benchmarks.markdown import print_headings, print_row

THIS_CHECKOUT = Path(__file__).resolve().parents[1]
SOLVER_PROCESS = Path(__file__).with_name("solver_process.py")


@dataclass(frozen=True)
class Case:
    """`problem` is a path within DATA. `moves` is enough for about a second of searching."""

    kind: str
    problem: str
    method: str
    moves: int
    flags: tuple[str, ...] = ()


CASES = (
    Case("exams", "itc2007/exam_comp_set1.exam", "auto", moves=3_000_000),
    Case("exams", "toronto/car-f-92.stu", "auto", moves=3_000_000, flags=("--periods=32",)),
    Case("exams", "nottingham", "auto", moves=2_000_000),
    Case("exams", "nottingham", "extended-deluge", moves=2_000_000),
    Case("exams", "toronto/car-f-92.stu", "guided", moves=200_000, flags=("--periods=36",)),
    Case("classes", "itc2002/competition01.tim", "auto", moves=3_000_000),
    Case("classes", "itc2002/competition01.tim", "evolution", moves=200_000),
    Case("sections", "rollins", "auto", moves=3_000_000),
    Case("sections", "rollins", "beam", moves=200_000),
    Case("roster", "ward", "auto", moves=3_000_000),
)


@dataclass(frozen=True)
class Outcome:
    """`cpu_seconds` leaves out the time of reading, loading the engine and scoring."""

    hard: int
    cost: float
    moves: int
    timetable: bytes
    cpu_seconds: float

    @property
    def result(self) -> tuple[int, float, int, bytes]:
        return self.hard, self.cost, self.moves, self.timetable


class Checkout:
    """A process that runs one checkout's `timetabler solve` again and again."""

    def __init__(self, folder: Path, out: Path) -> None:
        self.folder, self.out = folder, out
        self.process = subprocess.Popen(
            [sys.executable, "-P", SOLVER_PROCESS],
            env=os.environ | {"PYTHONPATH": str(folder)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def solve(self, case: Case, data: Path, seed: int, moves: int) -> Outcome:
        assert self.process.stdin and self.process.stdout
        arguments = ["solve", str(data / case.problem), *case.flags, f"--method={case.method}"]
        arguments += [f"--moves={moves}", f"--seed={seed}", "--threads=1", f"--out={self.out}"]
        print(json.dumps([*arguments, "--json"]), file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        if not line:
            sys.exit(f"{self.folder} could not solve {case.problem}.")
        report = json.loads(line)
        return Outcome(
            hard=report["hard"],
            cost=report["cost"],
            moves=report["moves"],
            timetable=self.out.read_bytes(),
            cpu_seconds=report["cpu_seconds"],
        )

    def close(self) -> None:
        self.process.communicate()


def speed(outcomes: list[Outcome]) -> float:
    """Moves a second of processor time."""
    return sum(each.moves for each in outcomes) / sum(each.cpu_seconds for each in outcomes)


def costs(outcomes: list[Outcome]) -> str:
    cells = [
        f"{each.cost:.8g}" + (f" ({each.hard} hard)" if each.hard else "") for each in outcomes
    ]
    return ", ".join(cells)


def compare(
    case: Case, other: Checkout, this: Checkout, args: argparse.Namespace
) -> tuple[bool, float]:
    """Print the case's row. Return whether every result is the same, and the ratio of speeds."""
    moves = max(1, round(case.moves * args.scale))
    for checkout in (other, this):
        checkout.solve(case, args.data, seed=0, moves=1000)  # compiles or loads the kernels
    theirs, ours = [], []
    for seed in args.seeds:  # in turn, so that a change in the machine's speed affects both
        theirs.append(other.solve(case, args.data, seed=seed, moves=moves))
        ours.append(this.solve(case, args.data, seed=seed, moves=moves))
    same = [each.result for each in theirs] == [each.result for each in ours]
    ratio = speed(ours) / speed(theirs)
    print_row(
        case.kind,
        Path(case.problem).stem,
        case.method,
        costs(theirs),
        costs(ours),
        "yes" if same else "NO",
        f"{speed(theirs):,.0f}",
        f"{speed(ours):,.0f}",
        f"{ratio - 1:+.1%}",
    )
    return same, ratio


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Compare this checkout's engine with another's.")
    parser.add_argument("other", type=Path, metavar="OTHER_CHECKOUT")
    parser.add_argument("--data", type=Path, help="default: the folder data in TIMETABLER_SHARED")
    parser.add_argument("--kind", choices=sorted({case.kind for case in CASES}))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3], help="default: 1 2 3")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the numbers of moves")
    args = parser.parse_args()
    args.data = args.data or Path(os.environ.get("TIMETABLER_SHARED", ""), "data")
    if not args.data.is_dir():
        parser.error(f"there is no folder {args.data}: give the public instances with --data")
    if not (args.other / "solver").is_dir():
        parser.error(f"{args.other} is not a checkout of Timetabler")
    return args


def main() -> int:
    args = read_arguments()
    cases = [case for case in CASES if args.kind in (None, case.kind)]
    print_headings(
        "Kind",
        "Problem",
        "Method",
        "Other's costs",
        "These costs",
        "Same timetables",
        "Other's moves/s",
        "These moves/s",
        "Change",
        text_columns=3,
    )
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "timetable")
        with (
            closing(Checkout(args.other.resolve(), out)) as other,
            closing(Checkout(THIS_CHECKOUT, out)) as this,
        ):
            rows = [compare(case, other, this, args) for case in cases]
    matching = sum(same for same, _ in rows)
    change = geometric_mean(ratio for _, ratio in rows) - 1
    print(f"\n{matching} of {len(rows)} cases end the same. The speed changes by {change:+.1%}.")
    return 0 if matching == len(rows) else 1


if __name__ == "__main__":
    sys.exit(main())
