"""Scales and round tick marks for charts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from timetabler.runs.durations import DAY, HOUR, MINUTE, in_brief

# The round lengths of time between the ticks of a plain axis.
TIME_STEPS = (
    [1, 2, 5, 10, 15, 30]
    + [minutes * MINUTE for minutes in (1, 2, 5, 10, 15, 30)]
    + [hours * HOUR for hours in (1, 2, 4, 6, 12)]
    + [days * DAY for days in (1, 2, 7)]
)
MOST_TIME_STEPS = 6
# Where a logarithmic axis may have ticks.
TIME_MARKS = (1, 3, 10, 30, 60, 300, 900, HOUR, 4 * HOUR, DAY, 7 * DAY, 30 * DAY)
MOST_TIME_MARKS = 8


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: dict[float, str]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        """Return how far along the axis a value lies, from 0 to 1."""
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def cost_axis(costs: Sequence[float]) -> Axis:
    """Return an axis that covers the costs in about four round steps."""
    low, high = min(costs), max(costs)
    spread = high - low if high > low else max(high / 10, 1)
    step = _round_step(at_least=spread / 4)
    first = math.floor(low / step)
    last = max(math.ceil(high / step), first + 1)
    decimals = max(0, -math.floor(math.log10(step)))
    ticks = {at * step: f"{at * step:,.{decimals}f}" for at in range(first, last + 1)}
    return Axis(low=first * step, high=last * step, ticks=ticks)


def time_axis(seconds: float) -> Axis:
    """Return a plain axis from 0 to this time."""
    long_enough = [step for step in TIME_STEPS if seconds / step <= MOST_TIME_STEPS]
    step = min(long_enough, default=TIME_STEPS[-1])
    ticks = {float(at): in_brief(at) if at else "0" for at in range(0, int(seconds) + 1, step)}
    return Axis(low=0, high=max(seconds, 1), ticks=ticks)


def log_time_axis(times: Sequence[float]) -> Axis:
    """Return a logarithmic axis, on which a minute's run and a night's can both be read."""
    below = [mark for mark in TIME_MARKS[:-1] if mark <= min(times)]
    low = max(below, default=TIME_MARKS[0])
    above = [mark for mark in TIME_MARKS if mark >= max(times) and mark > low]
    high = min(above, default=TIME_MARKS[-1])
    marks = [mark for mark in TIME_MARKS if low <= mark <= high]
    if len(marks) > MOST_TIME_MARKS:
        marks = marks[::2]
    ticks = {float(mark): in_brief(mark) for mark in marks}
    return Axis(low=low, high=high, ticks=ticks, logarithmic=True)


def _round_step(at_least: float) -> float:
    """Round up to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= at_least)
