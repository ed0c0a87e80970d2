"""Time each stage of `timetabler solve` on a plan, the whole command, and how soon it stops."""

import argparse
import json
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.markdown import print_headings, print_row
from solver.core.settings import Settings
from solver.kinds import parts_of
from solver.solving import open_search
from timetabler.cli import inputs
from timetabler.collector import collect_seldom, lasting_objects
from timetabler.tables.benchmarks import Effort


class Laps:
    """Prints how long each stage took."""

    def __init__(self) -> None:
        print_headings("Stage", "Took", "Of the processor", "So far", text_columns=1)
        self._began = self._clock = time.monotonic()
        self._processor = time.process_time()

    def end(self, stage: str) -> None:
        clock, processor = time.monotonic(), time.process_time()
        figures = clock - self._clock, processor - self._processor, clock - self._began
        print_row(stage, *(f"{seconds:.1f} s" for seconds in figures))
        self._clock, self._processor = clock, processor


def time_stages(folder: Path, settings: Settings) -> None:
    """Do in this process what the command does, with no search beyond the first timetable."""
    collect_seldom()
    laps = Laps()
    with lasting_objects():
        given = inputs.load(folder)
    laps.end("Reading")
    parts = parts_of(given.problem)
    with lasting_objects():
        parts.diagnose(given.problem)
    laps.end("The check")
    with closing(open_search(given.problem, settings)) as search:
        laps.end("Encoding, and loading the engine")
        search.advance(0)
        laps.end("The first timetable")
        timetable = search.best()
    given.write_solution(timetable, Effort())
    laps.end("Writing")
    with lasting_objects():
        score = parts.score(given.problem, timetable)
    laps.end("Scoring")
    print(f"\nThe first timetable costs {score.cost:,.0f}, with {score.hard} hard violations.\n")


def time_command(arguments: list[str], stop_after: float | None) -> None:
    """Print a row on one run of the command. Times go from its start, or from the stop."""
    with TemporaryDirectory() as scratch:
        out = Path(scratch) / "timetable.csv"
        command = [sys.executable, "-m", "timetabler.cli", "solve", *arguments]
        since = time.time()
        with subprocess.Popen(
            [*command, "--json", "--out", str(out)], stdout=subprocess.PIPE
        ) as process:
            try:
                output, _ = process.communicate(timeout=stop_after)
                name = "Not stopped"
            except subprocess.TimeoutExpired:
                name, since = f"Stopped after {stop_after:g} s", time.time()
                process.send_signal(signal.SIGTERM)
                output, _ = process.communicate()
        ended = f"{time.time() - since:.1f} s"
        if not output:
            print_row(name, "None", ended, "", "", "")
            return
        report = json.loads(output)
        written = f"{out.stat().st_mtime - since:.1f} s"
    figures = (f"{report[key]:,.0f}" for key in ("moves", "hard", "cost"))
    print_row(name, written, ended, *figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time", type=float, default=20)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--method", default="auto")
    parser.add_argument(
        "--stops", type=float, nargs="*", default=[1, 4, 5, 6, 7, 15], metavar="SECONDS"
    )
    args = parser.parse_args()
    time_stages(args.folder, Settings(args.time, method=args.method, threads=args.threads))
    arguments = [str(args.folder), "--time", str(args.time), "--threads", str(args.threads)]
    arguments += ["--method", args.method]
    print_headings(
        "Run", "Timetable written", "Command ended", "Moves", "Hard", "Cost", text_columns=1
    )
    for stop_after in (None, *args.stops):
        time_command(arguments, stop_after)


if __name__ == "__main__":
    main()
