"""Scales and round tick marks for charts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from timetabler.runs.durations import in_brief

HOUR, DAY = 3600, 86400
TIME_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800)
TIME_STEPS_LONG = (HOUR, 2 * HOUR, 4 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY)
TIME_MARKS = (1, 3, 10, 30, 60, 300, 900, HOUR, 4 * HOUR, DAY, 7 * DAY, 30 * DAY)


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: dict[float, str]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def cost_axis(costs: Sequence[float]) -> Axis:
    low, high = min(costs), max(costs)
    rough = (high - low or max(high / 10, 1)) / 4
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * times for times in (1, 2, 5, 10) if power * times >= rough)
    first = math.floor(low / step)
    last = max(math.ceil(high / step), first + 1)
    decimals = max(0, -math.floor(math.log10(step)))
    ticks = {at * step: f"{at * step:,.{decimals}f}" for at in range(first, last + 1)}
    return Axis(first * step, last * step, ticks)


def time_axis(seconds: float) -> Axis:
    steps = (*TIME_STEPS, *TIME_STEPS_LONG)
    step = next((step for step in steps if seconds / step <= 6), steps[-1])
    ticks = {float(at): in_brief(at) if at else "0" for at in range(0, int(seconds) + 1, step)}
    return Axis(0, max(seconds, 1), ticks)


def wide_time_axis(times: Sequence[float]) -> Axis:
    """Logarithmic, so that a minute's run and a night's can both be read."""
    low = max((mark for mark in TIME_MARKS[:-1] if mark <= min(times)), default=TIME_MARKS[0])
    high = next((mark for mark in TIME_MARKS if mark >= max(times) and mark > low), TIME_MARKS[-1])
    marks = [mark for mark in TIME_MARKS if low <= mark <= high]
    ticks = {float(mark): in_brief(mark) for mark in marks[:: 1 if len(marks) <= 8 else 2]}
    return Axis(low, high, ticks, logarithmic=True)
