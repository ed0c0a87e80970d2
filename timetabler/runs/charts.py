"""The geometry of the charts that templates/runs/chart.html draws as SVG."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from timetabler.runs import curves
from timetabler.runs.axes import Axis, cost_axis, log_time_axis, time_axis
from timetabler.runs.models import Run

LEFT, RIGHT, TOP, BOTTOM = 66, 470, 14, 204
LABEL_HEIGHT = 13
LABEL_WIDTH = 50
LABEL_LIFT = 7  # above its point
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
        """The label's SVG text-anchor. A long label in the right half ends at its point."""
        in_right_half = self.x > (LEFT + RIGHT) / 2
        return "end" if in_right_half and len(self.label) > LONGEST_BESIDE else "start"


@dataclass
class Chart:
    description: str
    x_axis: Axis
    y_axis: Axis
    marks: list[Mark] = field(default_factory=list)
    frontier: str = ""  # the SVG path through the best marks
    left, right, top, bottom = LEFT, RIGHT, TOP, BOTTOM

    def x(self, seconds: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * self.x_axis.share(seconds), 1)

    def y(self, cost: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * self.y_axis.share(cost), 1)

    @property
    def x_ticks(self) -> list[tuple[float, str]]:
        return [(self.x(at), label) for at, label in self.x_axis.ticks.items()]

    @property
    def y_ticks(self) -> list[tuple[float, str]]:
        return [(self.y(at), label) for at, label in self.y_axis.ticks.items()]

    def add_curve(self, run: Run, label: str, style: int) -> None:
        """Add a run's best cost against time, as a stepped line."""
        points = curves.points_to_plot(run.curve)
        first, last = points[0], points[-1]
        end = self.x(max(run.elapsed, last.seconds))
        steps = "".join(f"H{self.x(point.seconds)}V{self.y(point.cost)}" for point in points[1:])
        path = f"M{self.x(first.seconds)} {self.y(first.cost)}{steps}H{end}"
        self.marks.append(Mark(x=end, y=self.y(last.cost), label=label, style=style, path=path))

    def add_frontier(self) -> None:
        """Join the cheapest mark at each time. In SVG, a lower cost has a greater y."""
        cheapest: dict[float, float] = {}
        for mark in self.marks:
            cheapest[mark.x] = max(mark.y, cheapest.get(mark.x, mark.y))
        self.frontier = "M" + "L".join(f"{x} {y}" for x, y in sorted(cheapest.items()))

    def place_labels(self) -> None:
        """Push a label upwards when it would cover another, and keep them all in the chart."""
        placed: list[Mark] = []
        for mark in sorted(self.marks, key=lambda mark: -mark.y):
            label_y = mark.y - LABEL_LIFT
            for other in placed:
                if abs(other.x - mark.x) < LABEL_WIDTH:
                    label_y = min(label_y, other.label_y - LABEL_HEIGHT)
            mark.label_y = round(label_y, 1)
            placed.append(mark)
        overflow = LABEL_HEIGHT - min(mark.label_y for mark in placed)
        if overflow > 0:
            for mark in placed:
                mark.label_y = round(mark.label_y + overflow, 1)


def progress_chart(run: Run) -> Chart | None:
    """Chart one run's best cost against time, if it has any yet."""
    costs = [point.cost for point in curves.points_to_plot(run.curve)]
    if not costs:
        return None
    chart = Chart(
        description=f"The best cost went from {costs[0]:,.6g} to {costs[-1]:,.6g}.",
        x_axis=time_axis(run.seconds if run.active else run.elapsed),
        y_axis=cost_axis(costs),
    )
    chart.add_curve(run, label="", style=0)
    return chart


def race_chart(runs: Sequence[Run]) -> Chart | None:
    """Chart cost against time for the newest runs, each of which has a timetable."""
    if not runs:
        return None
    methods = {run.method for run in runs}
    runs = runs[: max(STYLES, len(methods))]
    points = [point for run in runs for point in curves.points_to_plot(run.curve)]
    ends = [min(run.elapsed, run.seconds) for run in runs]
    chart = Chart(
        description="The best cost of each run against time.",
        x_axis=log_time_axis([point.seconds for point in points] + ends),
        y_axis=cost_axis([point.cost for point in points]),
    )
    for position, run in enumerate(runs):
        chart.add_curve(run, label=_label(run, among=runs), style=position % STYLES)
    chart.place_labels()
    return chart


def budget_chart(runs: Sequence[Run]) -> Chart | None:
    """Chart final cost against time given, with a line through the best result for each time."""
    costs = {run: run.timetable.cost for run in runs if run.timetable}
    if not costs:
        return None
    chart = Chart(
        description="The final cost of each finished run against the time that it was given.",
        x_axis=log_time_axis([run.seconds for run in costs]),
        y_axis=cost_axis(list(costs.values())),
    )
    for run, cost in costs.items():
        label = _label(run, among=runs)
        chart.marks.append(Mark(x=chart.x(run.seconds), y=chart.y(cost), label=label, style=0))
    chart.add_frontier()
    chart.place_labels()
    return chart


def _label(run: Run, among: Sequence[Run]) -> str:
    """Name a run, with its method if the runs differ in that."""
    if any(other.method != run.method for other in among):
        return f"{run.number} {run.method}"
    return str(run)
