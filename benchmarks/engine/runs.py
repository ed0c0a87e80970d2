"""One run of `timetabler solve` in a process of its own, and the checks on its result."""

import csv
import json
import math
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SETS = {
    "itc2007": "itc2007/{}.exam",
    "toronto": "toronto/{}.stu",
    "seats": "toronto/{}.stu",
    "itc2002": "itc2002/{}.tim",
    "socha": "socha/{}.tim",
    "sections": "{}",
    "roster": "{}",
}
REFEREE_KINDS = {"itc2002": "tim", "socha": "tim"}
FOLDERS = {"sections": "rollins", "roster": "ward"}  # which have no published figures
PUBLISHED = ("paper", "peer_60s", "best_published")
TIMETABLER = (sys.executable, "-m", "timetabler.cli")
RSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class BenchmarkError(Exception):
    """A run failed, or its result did not stand up."""


@dataclass(frozen=True)
class Instance:
    family: str
    name: str
    path: Path
    options: tuple[str, ...]
    published: dict[str, float]


@dataclass(frozen=True)
class Run:
    instance: Instance
    seconds: float
    threads: int
    method: str
    seed: int
    options: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        """Names the run's solution file and its line among the kept results."""
        where = f"{self.instance.family}_{self.instance.name}"
        method = "-".join((self.method, *self.options))
        return f"{where}_{method}_{self.seconds:g}s_{self.threads}t_seed{self.seed}"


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


def instances(data: Path, family: str) -> list[Instance]:
    """Return the instances of a set, with their published figures from results.csv."""
    if family in FOLDERS:
        name = FOLDERS[family]
        return [Instance(family=family, name=name, path=data / name, options=(), published={})]
    with (data / "results.csv").open(newline="", encoding="utf-8") as file:
        return [_instance(data, row) for row in csv.DictReader(file) if row["set"] == family]


def _instance(data: Path, row: dict[str, str]) -> Instance:
    name = row["instance"]
    if row["seats"]:
        name += f"-{row['periods']}-{row['seats']}"
    return Instance(
        family=row["set"],
        name=name,
        path=data / SETS[row["set"]].format(row["instance"]),
        options=tuple(f"--{flag}={row[flag]}" for flag in ("periods", "seats") if row[flag]),
        published={column: float(row[column]) for column in PUBLISHED if row[column]},
    )


def compile_engine(instance: Instance, folder: Path) -> None:
    """Fill the kernel cache first, so that no run's memory includes the compiler's."""
    out = folder / "warm-up.sol"
    _solve(instance, ["--moves=9"], out)


def measure(run: Run, folder: Path, referee: Path | None) -> Result:
    """Make the run, and have `timetabler check` and any referee confirm its result."""
    instance = run.instance
    solution = folder / f"{run.key}.sol"
    flags = [
        f"--time={run.seconds}",
        f"--threads={run.threads}",
        f"--method={run.method}",
        f"--seed={run.seed}",
    ]
    flags += [f"--option={option}" for option in run.options]
    began = time.monotonic()
    solved, peak_mb = _solve(instance, flags, solution)
    wall_seconds = time.monotonic() - began

    files = [str(instance.path), str(solution), *instance.options]
    verdict, _ = _report([*TIMETABLER, "check", *files, "--json"])
    _confirm(run, solved, "timetabler check", verdict)
    if referee:
        kind = REFEREE_KINDS.get(instance.family, instance.family)
        verdict, _ = _report([sys.executable, str(referee), kind, *files])
        _confirm(run, solved, "the referee", verdict)
    return Result(
        key=run.key,
        hard=solved["hard"],
        cost=solved["cost"],
        moves=solved["moves"],
        seconds=solved["seconds"],
        wall_seconds=round(wall_seconds, 2),
        peak_mb=round(peak_mb),
        refereed=referee is not None,
    )


def _solve(instance: Instance, flags: list[str], out: Path) -> tuple[dict[str, Any], float]:
    problem = [str(instance.path), *instance.options]
    return _report([*TIMETABLER, "solve", *problem, *flags, f"--out={out}", "--json"])


def _report(command: list[str]) -> tuple[dict[str, Any], float]:
    """Run a command, and return the JSON that it prints and its peak memory in MB."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        assert process.stdout
        output = process.stdout.read().decode().strip()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    last = output.rpartition("\n")[2]
    if process.returncode not in (0, 1) or not last.startswith("{"):
        raise BenchmarkError(f"{' '.join(command)} failed:\n{output}")
    return json.loads(last), usage.ru_maxrss / RSS_PER_MB


def _confirm(run: Run, solved: dict[str, Any], judge: str, verdict: dict[str, Any]) -> None:
    if solved["stopped"]:
        raise BenchmarkError(f"{run.key} was stopped before its time was up.")
    if solved["hard"] != verdict["hard"] or not math.isclose(solved["cost"], verdict["cost"]):
        raise BenchmarkError(
            f"{run.key}: solve reports {solved['hard']} hard and a cost of {solved['cost']}, "
            f"but {judge} finds {verdict['hard']} and {verdict['cost']}."
        )
