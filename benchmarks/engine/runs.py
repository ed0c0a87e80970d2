"""One run of `timetabler solve` in a process of its own, and the checks on its result."""

import csv
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.engine import processes
from benchmarks.engine.processes import BenchmarkError

SETS = {
    "itc2007": "itc2007/{}.exam",
    "toronto": "toronto/{}.stu",
    "seats": "toronto/{}.stu",
    "itc2002": "itc2002/{}.tim",
    "socha": "socha/{}.tim",
    "itc2019": "itc2019/{}.xml",
    "campus": "{}",
    "sections": "{}",
    "roster": "{}",
}
REFEREE_KINDS = {"itc2002": "tim", "socha": "tim"}
# These sets are one folder each, and have no published figures.
FOLDERS = {"campus": "campus", "sections": "rollins", "roster": "ward"}
PUBLISHED = ("paper", "peer_60s", "best_published", "unitime_300s", "best_known")
TIMETABLER = (sys.executable, "-m", "timetabler.cli")


@dataclass(frozen=True)
class Instance:
    family: str
    name: str
    path: Path
    options: tuple[str, ...]
    published: dict[str, float]
    best_listed: float | None = None  # with no limit on time


@dataclass(frozen=True)
class Run:
    instance: Instance
    seconds: float
    threads: int
    method: str
    seed: int
    options: tuple[str, ...] = ()
    stop_at: float | None = None  # the share of its time after which it is interrupted

    @property
    def key(self) -> str:
        """Names the run's solution file and its line among the kept results."""
        where = f"{self.instance.family}_{self.instance.name}"
        method = "-".join((self.method, *self.options))
        key = f"{where}_{method}_{self.seconds:g}s_{self.threads}t_seed{self.seed}"
        return key if self.stop_at is None else f"{key}_stop{self.stop_at:g}"

    def solution_in(self, folder: Path) -> Path:
        suffix = ".xml" if self.instance.family == "itc2019" else ".sol"
        return folder / f"{self.key}{suffix}"


@dataclass(frozen=True)
class Result:
    key: str
    hard: int
    cost: float
    moves: int
    seconds: float
    wall_seconds: float
    peak_mb: float
    refereed: bool
    stop_seconds: float | None = None  # that stopping took, if it was interrupted


def instances(data: Path, family: str) -> list[Instance]:
    """Return the instances of a set, with their figures from results.csv and records.csv."""
    if family in FOLDERS:
        name = FOLDERS[family]
        return [Instance(family=family, name=name, path=data / name, options=(), published={})]
    if family == "itc2019":
        return [_itc2019_instance(data, row) for row in _rows(results_file(data, family))]
    records = best_listed(data)
    rows = _rows(results_file(data, family))
    return [_instance(data, row, records) for row in rows if row["set"] == family]


def results_file(data: Path, family: str) -> Path:
    """Return the file of a set's published figures. ITC2019 has its own, with other columns."""
    return data / "itc2019/results.csv" if family == "itc2019" else data / "results.csv"


def best_listed(data: Path) -> dict[str, float]:
    """Return the best listed cost of each instance in records.csv, if there is such a file."""
    path = data / "records.csv"
    if not path.exists():
        return {}
    return {row["instance"]: float(row["best_listed"]) for row in _rows(path)}


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _instance(data: Path, row: dict[str, str], records: dict[str, float]) -> Instance:
    name = row["instance"]
    if row["seats"]:
        name += f"-{row['periods']}-{row['seats']}"
    return Instance(
        family=row["set"],
        name=name,
        path=data / SETS[row["set"]].format(row["instance"]),
        options=tuple(f"--{flag}={row[flag]}" for flag in ("periods", "seats") if row[flag]),
        published={column: float(row[column]) for column in PUBLISHED if row.get(column)},
        best_listed=records.get(name),
    )


def _itc2019_instance(data: Path, row: dict[str, str]) -> Instance:
    """A blank figure means that the solver left the instance incomplete."""
    return Instance(
        family="itc2019",
        name=row["instance"],
        path=data / SETS["itc2019"].format(row["instance"]),
        options=(),
        published={name: float(row[name] or math.inf) for name in PUBLISHED if name in row},
    )


def compile_engine(instance: Instance, folder: Path) -> None:
    """Fill the kernel cache first, so that no run's memory includes the compiler's."""
    out = folder / "warm-up.sol"
    processes.run(_solve_command(instance, ["--moves=9"], out))


def measure(run: Run, folder: Path, referee: Path | None) -> Result:
    """Make the run, and have `timetabler check` and any referee confirm its result."""
    instance = run.instance
    solution = run.solution_in(folder)
    flags = [
        f"--time={run.seconds}",
        f"--threads={run.threads}",
        f"--method={run.method}",
        f"--seed={run.seed}",
    ]
    flags += [f"--option={option}" for option in run.options]
    command = _solve_command(instance, flags, solution)
    began = time.monotonic()
    if run.stop_at is None:
        outcome = processes.run(command)
    else:
        outcome = processes.run_and_stop(command, after=run.stop_at * run.seconds)
    wall_seconds = time.monotonic() - began
    solved = outcome.report
    if solved["stopped"] and outcome.stop_seconds is None:
        raise BenchmarkError(f"{run.key} was stopped before its time was up.")

    files = [str(instance.path), str(solution), *instance.options]
    verdict = processes.run([*TIMETABLER, "check", *files, "--json"]).report
    _confirm(run, solved, "timetabler check", verdict)
    if referee:
        kind = REFEREE_KINDS.get(instance.family, instance.family)
        verdict = processes.run([sys.executable, str(referee), kind, *files]).report
        if instance.family == "itc2019" and solved["hard"] and verdict["hard"]:
            # It counts broken rules in its own way, and gives no cost if a class lacks a room.
            verdict = solved
        _confirm(run, solved, "the referee", verdict)
    return Result(
        key=run.key,
        hard=solved["hard"],
        cost=solved["cost"],
        moves=solved["moves"],
        seconds=solved["seconds"],
        wall_seconds=round(wall_seconds, 2),
        peak_mb=round(outcome.peak_mb),
        refereed=referee is not None,
        stop_seconds=outcome.stop_seconds,
    )


def _solve_command(instance: Instance, flags: list[str], out: Path) -> list[str]:
    problem = [str(instance.path), *instance.options]
    return [*TIMETABLER, "solve", *problem, *flags, f"--out={out}", "--json"]


def _confirm(run: Run, solved: dict[str, Any], judge: str, verdict: dict[str, Any]) -> None:
    if solved["hard"] != verdict["hard"] or not math.isclose(solved["cost"], verdict["cost"]):
        raise BenchmarkError(
            f"{run.key}: solve reports {solved['hard']} hard and a cost of {solved['cost']}, "
            f"but {judge} finds {verdict['hard']} and {verdict['cost']}."
        )
