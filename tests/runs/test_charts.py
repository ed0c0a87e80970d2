import pytest

from timetabler.runs import curves
from timetabler.runs.axes import cost_axis, log_time_axis


def test_a_long_curve_stays_small_and_keeps_its_landmarks():
    curve = curves.empty()
    for second in range(600):
        cost = 10_000 - second - 5000 * (second >= 333)
        curve = curves.extended(curve, curves.Point(second, cost, second >= 77))
    kept = [point.seconds for point in curves.points_of(curve)]
    assert len(kept) == curves.MOST_POINTS
    assert {0, 77, 333, 599} <= set(kept)
    assert curves.points_to_plot(curve)[0].seconds == 77


@pytest.mark.parametrize("costs", [[0], [7, 7], [3.84, 3.87], [61_234, 240_000]])
def test_a_cost_axis_covers_its_costs_with_distinct_labels(costs):
    axis = cost_axis(costs)
    assert axis.low <= min(costs) <= max(costs) <= axis.high
    assert 2 <= len(set(axis.ticks.values())) == len(axis.ticks) <= 6


@pytest.mark.parametrize("times", [[0.01], [60, 60], [0.5, 30 * 86400], [30 * 86400]])
def test_a_log_time_axis_runs_from_0_to_1(times):
    axis = log_time_axis(times)
    assert (axis.share(axis.low), axis.share(axis.high)) == (0, 1)
    assert axis.high >= max(times)
