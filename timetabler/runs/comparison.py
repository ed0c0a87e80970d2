"""Which of a plan's runs can be set side by side, and what more time bought."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from timetabler.runs import charts
from timetabler.runs.durations import in_words
from timetabler.runs.models import Run, State

MOST_IN_BUDGET_CHART = 10


@dataclass(frozen=True)
class Comparison:
    """`runs` are newest first. Costs compare only among runs on the newest one's snapshot."""

    runs: Sequence[Run]

    @property
    def snapshot_id(self) -> int | None:
        return self.runs[0].snapshot_id if self.runs else None

    @cached_property
    def costs(self) -> dict[Run, float]:
        """The cost of each comparable run. Breaking a hard rule can lower it, so those stay out."""
        return {
            run: run.timetable.cost
            for run in self.runs
            if run.snapshot_id == self.snapshot_id and run.timetable and run.timetable.feasible
        }

    @cached_property
    def finished(self) -> list[Run]:
        """The comparable runs that used all their time, and so show what it could buy."""
        return [run for run in self.costs if run.state == State.FINISHED]

    @property
    def several_methods(self) -> bool:
        return len({run.method for run in self.costs}) > 1

    @cached_property
    def best(self) -> Run | None:
        return min(self.costs, key=lambda run: self.costs[run]) if len(self.costs) > 1 else None

    @cached_property
    def race(self) -> charts.Chart | None:
        return charts.race_chart(list(self.costs)) if len(self.costs) > 1 else None

    @cached_property
    def budgets(self) -> charts.Chart | None:
        runs = self.finished[:MOST_IN_BUDGET_CHART]
        return charts.budget_chart(runs) if len(runs) > 1 else None

    @property
    def lesson(self) -> str:
        """A sentence that compares the longest budget with one of at most two thirds of it."""
        by_budget: dict[float, list[float]] = {}
        for run in self.finished:
            if run.method == self.finished[0].method:
                by_budget.setdefault(run.seconds, []).append(self.costs[run])
        longest = max(by_budget, default=0)
        shorter = max((each for each in by_budget if each <= longest * 2 / 3), default=0)
        if not shorter:
            return "Try a much longer run to see what more time would buy."
        before, after = median(by_budget[shorter]), median(by_budget[longest])
        step = f"Going from {in_words(shorter)} to {in_words(longest)}"
        if after >= before:
            return f"{step} did not lower the cost."
        return f"{step} lowered the cost by {1 - after / before:.1%}."
