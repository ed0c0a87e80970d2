"""Run a set of published benchmarks over seeds, and print the results as a table."""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from pathlib import Path

from benchmarks.engine import runs, solutions, table
from benchmarks.engine.processes import BenchmarkError
from benchmarks.engine.runs import Result, Run
from solver.core.options import METHODS


def arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.engine", description=__doc__)
    parser.add_argument(
        "data", type=Path, metavar="DATA", help="holds results.csv, and a folder for each set"
    )
    parser.add_argument("--set", required=True, choices=runs.SETS)
    parser.add_argument("--time", required=True, type=float, metavar="SECONDS", help="for each run")
    parser.add_argument(
        "--threads", type=int, default=1, metavar="N", help="for each run (default: 1)"
    )
    parser.add_argument(
        "--seeds", type=int, nargs="+", default=[1, 2, 3], metavar="N", help="default: 1 2 3"
    )
    parser.add_argument(
        "--only", nargs="+", action="extend", metavar="NAME", help="instances whose name has NAME"
    )
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="runs at once (default: 1)"
    )
    parser.add_argument("--method", choices=METHODS, default="auto")
    parser.add_argument(
        "--option", action="append", default=[], metavar="NAME=VALUE", help="of the method"
    )
    parser.add_argument(
        "--stop-at", type=float, metavar="FRACTION", help="press Ctrl-C at this share of the time"
    )
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="keep results here, and reuse those that are"
    )
    parser.add_argument(
        "--referee", type=Path, metavar="PATH", help="a referee.py to confirm each result"
    )
    return parser


def complete(wanted: list[Run], folder: Path, referee: Path | None, jobs: int) -> dict[str, Result]:
    """Make the runs that the folder has no result for. Each is recorded as soon as it ends."""
    log = folder / "results.jsonl"
    lines = log.read_text().splitlines() if log.exists() else []
    results = {each.key: each for each in (Result(**json.loads(line)) for line in lines)}
    due = [run for run in wanted if run.key not in results]
    if len(due) < len(wanted):
        print(f"Reusing {len(wanted) - len(due)} results from {log}.", file=sys.stderr)
    if due:
        runs.compile_engine(due[0].instance, folder)
    pool = ThreadPoolExecutor(jobs)
    try:
        started = {pool.submit(runs.measure, run, folder, referee): run for run in due}
        for done in as_completed(started):
            run, result = started[done], done.result()
            results[result.key] = result
            with log.open("a") as file:
                print(json.dumps(asdict(result)), file=file)
            print(f"{result.key}: {result.hard} hard, cost {result.cost:g}", file=sys.stderr)
            if solutions.keep_if_best(run, result, run.solution_in(folder)):
                print(f"It is below the best listed: see {solutions.FOLDER}.", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def main() -> None:
    parser = arguments()
    args = parser.parse_args()
    for path in (runs.results_file(args.data, args.set), args.referee):
        if path and not path.is_file():
            parser.error(f"there is no file {path}")
    if args.jobs < 1:
        parser.error("--jobs must be 1 or more")
    if args.stop_at is not None and not 0 < args.stop_at < 1:
        parser.error("--stop-at must be above 0 and below 1")
    known = runs.instances(args.data, args.set)
    chosen = known
    if args.only:
        chosen = [each for each in known if any(part in each.name for part in args.only)]
    if not chosen:
        parser.error(f"no instance matches; the set has {', '.join(each.name for each in known)}")

    seeds = list(dict.fromkeys(args.seeds))
    wanted = [
        Run(
            instance=instance,
            seconds=args.time,
            threads=args.threads,
            method=args.method,
            seed=seed,
            options=tuple(args.option),
            stop_at=args.stop_at,
        )
        for instance in chosen
        for seed in seeds
    ]
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        results = complete(wanted, folder, args.referee, args.jobs)
    budget = f"{args.time:g} s"
    if args.stop_at is not None:
        budget += f" stopped after {args.stop_at * args.time:g} s"
    print(f"Set {args.set}, method {args.method}, {budget}, threads: {args.threads}\n")
    entries = [
        (instance, [results[run.key] for run in wanted if run.instance == instance])
        for instance in chosen
    ]
    print(table.markdown(entries, seeds))


if __name__ == "__main__":
    try:
        main()
    except BenchmarkError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Interrupted. With --keep, the same command carries on from here.")
