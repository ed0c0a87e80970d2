"""The geometry of the charts that templates/runs/chart.html draws as SVG."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from timetabler.runs import curves
from timetabler.runs.axes import Axis, cost_axis, time_axis, wide_time_axis
from timetabler.runs.models import Run

LEFT, RIGHT, TOP, BOTTOM = 66, 470, 14, 204
LABEL_HEIGHT = 13
STYLES = 6  # pairs of colour and dash in runs.css
LONGEST_BESIDE = 7  # letters of a label that fit to the right of the last point


@dataclass
class Mark:
    """A run's last point, with its label and the line that leads there."""

    x: float
    y: float
    label: str
    style: int
    path: str = ""
    label_y: float = 0

    @property
    def anchor(self) -> str:
        return (
            "end" if len(self.label) > LONGEST_BESIDE and self.x > (LEFT + RIGHT) / 2 else "start"
        )


@dataclass
class Chart:
    description: str
    across: Axis
    up: Axis
    marks: list[Mark] = field(default_factory=list)
    frontier: str = ""
    left, right, top, bottom = LEFT, RIGHT, TOP, BOTTOM

    def x(self, seconds: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * self.across.share(seconds), 1)

    def y(self, cost: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * self.up.share(cost), 1)

    @property
    def x_ticks(self) -> list[tuple[float, str]]:
        return [(self.x(at), label) for at, label in self.across.ticks.items()]

    @property
    def y_ticks(self) -> list[tuple[float, str]]:
        return [(self.y(at), label) for at, label in self.up.ticks.items()]

    def add_curve(self, run: Run, label: str, style: int) -> None:
        first, *rest = points = curves.telling_points(run.curve)
        end = self.x(max(run.elapsed, points[-1].seconds))
        steps = "".join(f"H{self.x(point.seconds)}V{self.y(point.cost)}" for point in rest)
        path = f"M{self.x(first.seconds)} {self.y(first.cost)}{steps}H{end}"
        self.marks.append(Mark(end, self.y(points[-1].cost), label, style, path))

    def place_labels(self) -> None:
        """Push a label upwards when it would cover another."""
        placed: list[Mark] = []
        for mark in sorted(self.marks, key=lambda mark: -mark.y):
            near = [other.label_y - LABEL_HEIGHT for other in placed if abs(other.x - mark.x) < 50]
            mark.label_y = round(min([mark.y - 7, *near]), 1)
            placed.append(mark)
        if (overflow := LABEL_HEIGHT - min(mark.label_y for mark in placed)) > 0:
            for mark in placed:
                mark.label_y = round(mark.label_y + overflow, 1)


def progress_chart(run: Run) -> Chart | None:
    if not (points := curves.telling_points(run.curve)):
        return None
    costs = [point.cost for point in points]
    description = f"The best cost went from {costs[0]:,.6g} to {costs[-1]:,.6g}."
    across = time_axis(run.seconds if run.active else run.elapsed)
    chart = Chart(description, across, cost_axis(costs))
    chart.add_curve(run, "", 0)
    return chart


def _name(run: Run, runs: Sequence[Run]) -> str:
    return f"{run.number} {run.method}" if len({each.method for each in runs}) > 1 else str(run)


def race_chart(runs: Sequence[Run]) -> Chart | None:
    """Cost against time for the newest runs, each of which has a timetable."""
    if not (runs := runs[: max(STYLES, len({run.method for run in runs}))]):
        return None
    points = [point for run in runs for point in curves.telling_points(run.curve)]
    times = [point.seconds for point in points] + [min(run.elapsed, run.seconds) for run in runs]
    up = cost_axis([point.cost for point in points])
    chart = Chart("The best cost of each run against time.", wide_time_axis(times), up)
    for style, run in enumerate(runs):
        chart.add_curve(run, _name(run, runs), style % STYLES)
    chart.place_labels()
    return chart


def budget_chart(runs: Sequence[Run]) -> Chart | None:
    """Final cost against time given, with a line through the best result for each time."""
    if not (results := [(run.seconds, run.timetable.cost, run) for run in runs if run.timetable]):
        return None
    times, costs, _ = zip(*results, strict=True)
    description = "The final cost of each finished run against the time that it was given."
    chart = Chart(description, wide_time_axis(times), cost_axis(costs))
    chart.marks = [
        Mark(chart.x(at), chart.y(cost), _name(run, runs), 0) for at, cost, run in results
    ]
    lowest: dict[float, float] = {}
    for mark in chart.marks:
        lowest[mark.x] = max(mark.y, lowest.get(mark.x, mark.y))
    chart.frontier = "M" + "L".join(f"{x} {y}" for x, y in sorted(lowest.items()))
    chart.place_labels()
    return chart
