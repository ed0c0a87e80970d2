"""Results beside the published figures, as a Markdown table."""

import math
from statistics import mean, median

from benchmarks.engine.runs import PUBLISHED, Instance, Result

# An instance, and its result for each seed.
Entry = tuple[Instance, list[Result]]


def markdown(entries: list[Entry], seeds: list[int]) -> str:
    """The gap is to the last published column: the record, for the sets that have one."""
    columns = [name for name in PUBLISHED if all(name in each.published for each, _ in entries)]
    reference = columns[-1] if columns else ""
    headings = ["instance", *(f"seed {seed}" for seed in seeds), "median", *columns]
    lines = [[*headings, "gap", "moves/s", "peak MB"], ["---"] + ["---:"] * (len(headings) + 2)]
    medians: list[float] = []
    gaps, wins = [], dict.fromkeys(columns, 0)
    for instance, results in entries:
        middle = median(math.inf if each.hard else each.cost for each in results)
        record = instance.published.get(reference)
        gaps.append(middle / record - 1 if record else math.inf)
        medians.append(middle)
        for name in columns:
            wins[name] += round(middle, 3) < instance.published[name]
        lines.append(
            [
                instance.name,
                *(f"{each.hard} hard" if each.hard else _cost(each.cost) for each in results),
                f"**{_cost(middle)}**",
                *(_cost(instance.published[name]) for name in columns),
                _gap(gaps[-1]),
                f"{median(each.moves / max(each.seconds, 0.001) for each in results):,.0f}",
                f"{max(each.peak_mb for each in results):,.0f}",
            ]
        )
    runs = [each for _, results in entries for each in results]
    beaten = ", ".join(f"`{name}` on {wins[name]}" for name in columns)
    return "\n".join(
        [
            *(f"| {' | '.join(line)} |" for line in lines),
            "",
            *[f"Mean gap to `{reference}`: {_gap(mean(gaps))}."] * bool(columns),
            f"The medians total {_cost(sum(medians))}.",
            *[f"Of {len(entries)} instances, the median beats {beaten}."] * bool(columns),
            f"Of {len(runs)} runs, {sum(not each.hard for each in runs)} are feasible "
            f"and {sum(each.refereed for each in runs)} are confirmed by the referee.",
        ]
    )


def _cost(cost: float) -> str:
    return f"{cost:.3f}".removesuffix(".000") if math.isfinite(cost) else "infeasible"


def _gap(gap: float) -> str:
    return f"{gap:+.1%}" if math.isfinite(gap) else "none"
