"""`timetabler solve`: search for a timetable and write it to a file."""

import argparse
import signal
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from threading import Event

from solver.core.errors import ProblemError
from solver.core.options import CONSTRUCTIONS, METHODS, read_options
from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.core.score import proved
from solver.core.search import Search
from solver.core.settings import Settings, usable_cores
from solver.core.splits import new_splits
from solver.core.words import counted
from solver.kinds import parts_of
from solver.solving import open_search, run_in_steps, settling_seconds
from timetabler.cli import inputs, outputs, report
from timetabler.collector import lasting_objects
from timetabler.tables.alternatives import AlternativeList
from timetabler.tables.benchmarks import Effort
from timetabler.tables.reading.files import decode, read_file
from timetabler.tables.schema import schema_of
from timetabler.tables.writer import as_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    budget = parser.add_mutually_exclusive_group(required=True)
    budget.add_argument("--time", type=float, metavar="SECONDS", help="how long to search")
    budget.add_argument(
        "--moves", type=int, metavar="N", help="try N moves: the run repeats exactly from its seed"
    )
    parser.add_argument("--method", choices=METHODS, default="auto", help="default: auto")
    parser.add_argument(
        "--start-with", choices=CONSTRUCTIONS, default="", help="a construction to begin from"
    )
    parser.add_argument(
        "--option",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="of the method (repeatable)",
    )
    parser.add_argument(
        "--options", type=Path, metavar="FILE", help="the same, as `tune` saves them"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument("--threads", type=int, metavar="N", help="default: every usable core")
    parser.add_argument("--target", type=float, metavar="COST", help="the cost to aim to end at")
    parser.add_argument(
        "--from",
        dest="start",
        type=Path,
        metavar="SOLUTION",
        help="mend this timetable, changing as little as possible",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="default: a new file in the current folder, named after INPUT",
    )
    parser.add_argument(
        "--alternatives",
        type=Path,
        metavar="FILE",
        help="write the alternative sittings of students who have a clash, as CSV",
    )
    report.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings = _settings(args)
    with lasting_objects():
        given = inputs.load_given(args, args.start, args.options, args.alternatives)
    start = given.read_start(read_file(args.start), str(args.start)) if args.start else None
    out = args.out or _unused_name(args.input, given.suffix)
    outputs.check_destination(out, given.files)
    if args.alternatives:
        _check_alternatives(args.alternatives, given, out)

    parts = parts_of(given.problem)
    parts.check_method(given.problem, settings.method)
    with lasting_objects():
        diagnosis = parts.diagnose(given.problem)
    if diagnosis.findings:
        print(report.findings(given.problem, diagnosis), file=sys.stderr)
    search = _prepare(given.problem, settings, start)
    with _stop_on_signal() as stop, closing(search):
        _advance(search, stop)
        if stop.is_set():
            search.settle(settling_seconds(given.problem, search.elapsed))
        moves, seconds, timetable = search.moves, search.elapsed, search.best()
        effort = Effort(seconds, settings.threads or usable_cores())
        with outputs.writing(out):
            out.write_bytes(given.write_solution(timetable, effort).encode())

    with lasting_objects():
        result = parts.score(given.problem, timetable)
    alternatives = _alternatives(given.problem, timetable, args.alternatives)
    changes = {} if start is None else _changes(start, timetable)
    splits = new_splits(start or {}, timetable, given.problem.rooms)
    if args.json:
        more: dict[str, object] = {
            "out": str(out),
            "stopped": stop.is_set(),
            "findings": report.findings_as_json(diagnosis),
        }
        if settings.method == "exact":
            more["bound"] = search.bound
        if alternatives:
            more["alternatives"] = {
                "offered": alternatives.offered,
                "unplaced": alternatives.unplaced,
            }
        if start is not None:
            more["split"] = list(splits)
        print(report.as_json(result, moves=moves, seconds=seconds, more=more | changes))
    else:
        print(report.summary(given.problem, result))
        if alternatives:
            where = f"The list is in {args.alternatives}"
            how = "--alternatives FILE writes the list."
            print(alternatives.sentences, where if args.alternatives else how)
        if search.bound is not None:
            print(proved(result.cost, search.bound))
        if changes:
            moved = counted(changes["moved"], parts.event)
            reseated = counted(changes["reseated"], parts.event)
            of_rooms = f", and {reseated} only to other rooms" if given.problem.rooms else ""
            print(f"Moved {moved} to another {parts.slot}{of_rooms}.")
        for sentence in splits.values():
            print(sentence)
        ending = "Stopped" if stop.is_set() else "Finished"
        print(f"{ending} after {seconds:,.1f} s and {moves:,} moves. The timetable is in {out}")
    return report.exit_code(result)


def _check_alternatives(path: Path, given: inputs.Input, out: Path) -> None:
    if schema_of(given.problem).alternatives is None:
        kind = parts_of(given.problem).name
        raise ProblemError(f"--alternatives does not apply to {kind}.")
    if path.resolve() == out.resolve():
        raise ProblemError(f"{path}: the timetable goes there. Choose another --alternatives.")
    outputs.check_destination(path, given.files, flag="--alternatives")


def _alternatives(
    problem: Problem, timetable: Timetable, path: Path | None
) -> AlternativeList | None:
    """Return the alternative sittings if there are any. A file is written even if it is empty."""
    find = schema_of(problem).alternatives
    if find is None:
        return None
    found = find(problem, timetable)
    if path:
        with outputs.writing(path):
            path.write_bytes(as_csv([found.headings, *found.rows]).encode())
    return found if found.rows else None


def _settings(args: argparse.Namespace) -> Settings:
    saved = decode(read_file(args.options), str(args.options)) if args.options else ""
    return Settings(
        seconds=args.time,
        moves=args.moves,
        method=args.method,
        seed=args.seed,
        threads=args.threads,
        target=args.target,
        minimal=args.start is not None,
        start_with=args.start_with,
        options=read_options(" ".join([saved, *args.option])),
    )


def _changes(start: Timetable, end: Timetable) -> dict[str, int]:
    """Count the events that are in another slot, and those that only have other rooms."""
    pairs = [(start[code], placement) for code, placement in end.items() if code in start]
    stayed = [(old, new) for old, new in pairs if old.slot == new.slot]
    return {
        "moved": len(pairs) - len(stayed),
        "reseated": sum(dict(old.seats).keys() != dict(new.seats).keys() for old, new in stayed),
    }


def _unused_name(source: Path, suffix: str) -> Path:
    stem = f"{source.resolve().stem}-timetable"
    path, number = Path(stem + suffix), 1
    while path.exists():
        number += 1
        path = Path(f"{stem}-{number}{suffix}")
    return path


def _prepare(problem: Problem, settings: Settings, start: Timetable | None) -> Search:
    if sys.stderr.isatty():
        print("Loading the engine. The first time takes up to a minute.", file=sys.stderr)
    return open_search(problem, settings, start)


@contextmanager
def _stop_on_signal() -> Iterator[Event]:
    """Ctrl-C or SIGTERM asks for a stop, so that the best timetable is still written."""
    stop = Event()
    previous = {
        number: signal.signal(number, lambda *_: stop.set())
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _advance(search: Search, stop: Event) -> None:
    from tqdm import tqdm

    bar_format = "{percentage:3.0f}% |{bar}| {elapsed} gone, {remaining} left{postfix}"
    with tqdm(total=1.0, bar_format=bar_format, disable=None, leave=False, smoothing=0) as bar:
        for progress in run_in_steps(search, stop.is_set):
            bar.n = progress.fraction
            if progress.feasible:
                bar.set_postfix_str(f"cost {report.number(progress.cost)}")
            else:
                bar.set_postfix_str("hard rules still broken")
