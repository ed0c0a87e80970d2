"""Keep the solution file of each result that is below the best listed cost."""

import csv
import shutil
from pathlib import Path

from benchmarks.engine.runs import Result, Run

FOLDER = Path(__file__).parents[1] / "solutions"
COSTS = "costs.csv"
COLUMNS = ("instance", "cost", "best_listed", "method", "seconds", "threads", "seed")


def kept(folder: Path = FOLDER) -> dict[str, dict[str, str]]:
    """Return the row that states each kept solution's cost, by the name of its instance."""
    if not (folder / COSTS).exists():
        return {}
    with (folder / COSTS).open(newline="", encoding="utf-8") as file:
        return {row["instance"]: row for row in csv.DictReader(file)}


def keep_if_best(run: Run, result: Result, solution: Path, folder: Path = FOLDER) -> bool:
    """Keep a feasible solution that beats the best listed and any kept one. Say whether it did."""
    name, best_listed = run.instance.name, run.instance.best_listed
    if result.hard or best_listed is None or result.cost >= best_listed:
        return False
    rows = kept(folder)
    if name in rows and result.cost >= float(rows[name]["cost"]):
        return False
    rows[name] = {
        "instance": name,
        "cost": f"{result.cost:.12g}",
        "best_listed": f"{best_listed:.12g}",
        "method": " ".join((run.method, *run.options)),
        "seconds": f"{result.seconds:.0f}",
        "threads": str(run.threads),
        "seed": str(run.seed),
    }
    shutil.copyfile(solution, folder / f"{name}.sol")
    with (folder / COSTS).open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows[each] for each in sorted(rows))
    return True
