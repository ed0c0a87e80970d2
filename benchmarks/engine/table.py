"""Results beside the published figures, as a Markdown table."""

import math
from statistics import mean, median

from benchmarks.engine.runs import PUBLISHED, Instance, Result

# An instance, and its result for each seed.
Entry = tuple[Instance, list[Result]]


def markdown(entries: list[Entry], seeds: list[int]) -> str:
    """Return the table and its summary.

    The first gap is to the last published column. Any best listed cost has a gap of its own.
    """
    columns = [name for name in PUBLISHED if all(name in each.published for each, _ in entries)]
    seed_headings = [f"seed {seed}" for seed in seeds]
    headings = ["instance", *seed_headings, "median", *columns, "gap", "moves/s", "peak MB"]
    body = [_row(instance, results, columns) for instance, results in entries]
    if any(instance.best_listed for instance, _ in entries):
        headings += ["best_listed", "gap"]
        for row, (instance, results) in zip(body, entries, strict=True):
            row += _beside_best_listed(instance, results)
    if any(_stop_seconds(results) for _, results in entries):
        headings.append("longest stop, s")
        for row, (_, results) in zip(body, entries, strict=True):
            row.append(_longest_stop(results))
    rows = [headings, ["---"] + ["---:"] * (len(headings) - 1), *body]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([*lines, "", *_summary(entries, columns)])


def _row(instance: Instance, results: list[Result], columns: list[str]) -> list[str]:
    return [
        instance.name,
        *(f"{each.hard} hard" if each.hard else _cost(each.cost) for each in results),
        f"**{_cost(_median_cost(results))}**",
        *(_cost(instance.published[name]) for name in columns),
        _percent(_gap(instance, results, columns)),
        f"{median(each.moves / max(each.seconds, 0.001) for each in results):,.0f}",
        f"{max(each.peak_mb for each in results):,.0f}",
    ]


def _beside_best_listed(instance: Instance, results: list[Result]) -> list[str]:
    if not instance.best_listed:
        return ["", ""]
    return [_cost(instance.best_listed), _percent(_median_cost(results) / instance.best_listed - 1)]


def _stop_seconds(results: list[Result]) -> list[float]:
    return [each.stop_seconds for each in results if each.stop_seconds is not None]


def _longest_stop(results: list[Result]) -> str:
    seconds = _stop_seconds(results)
    return f"{max(seconds):.1f}" if seconds else "ended first"


def _summary(entries: list[Entry], columns: list[str]) -> list[str]:
    lines = [f"The medians total {_cost(sum(_median_cost(results) for _, results in entries))}."]
    if columns:
        to_last = [_gap(instance, results, columns) for instance, results in entries]
        beaten = ", ".join(f"`{name}` on {_wins(entries, name)}" for name in columns)
        lines.append(f"Mean gap to `{columns[-1]}`: {_percent(mean(to_last))}.")
        lines.append(f"Median gap to `{columns[-1]}`: {_percent(median(to_last))}.")
        lines.append(f"Of {len(entries)} instances, the median beats {beaten}.")
    gaps = [
        _median_cost(results) / instance.best_listed - 1
        for instance, results in entries
        if instance.best_listed
    ]
    if gaps:
        lines.append(
            f"Mean gap to `best_listed`, on the {len(gaps)} with one: {_percent(mean(gaps))}. "
            f"The widest is {_percent(max(gaps))}."
        )
    runs = [each for _, results in entries for each in results]
    lines.append(
        f"Of {len(runs)} runs, {sum(not each.hard for each in runs)} are feasible "
        f"and {sum(each.refereed for each in runs)} are confirmed by the referee."
    )
    return lines


def _median_cost(results: list[Result]) -> float:
    """A run that breaks a hard rule ranks last."""
    return median(math.inf if each.hard else each.cost for each in results)


def _gap(instance: Instance, results: list[Result], columns: list[str]) -> float:
    record = instance.published[columns[-1]] if columns else 0
    return _median_cost(results) / record - 1 if record else math.inf


def _wins(entries: list[Entry], column: str) -> int:
    return sum(
        round(_median_cost(results), 3) < instance.published[column]
        for instance, results in entries
    )


def _cost(cost: float) -> str:
    return f"{cost:.3f}".removesuffix(".000") if math.isfinite(cost) else "infeasible"


def _percent(gap: float) -> str:
    return f"{gap:+.1%}" if math.isfinite(gap) else "none"
