"""The best cost against time, stored in a bounded number of points however long the run."""

from typing import Any, NamedTuple

FORMAT = 1
MOST_POINTS = 200

Curve = dict[str, Any]


class Point(NamedTuple):
    seconds: float
    cost: float
    feasible: bool


def empty() -> Curve:
    return {"format": FORMAT, "points": []}


def points_of(curve: Curve) -> list[Point]:
    return [Point(*point) for point in curve["points"]]


def extended(curve: Curve, point: Point) -> Curve:
    points = [*points_of(curve), point._replace(seconds=round(point.seconds, 2))]
    if len(points) > MOST_POINTS:
        del points[min(range(1, len(points) - 1), key=lambda at: _worth(points, at))]
    return {"format": FORMAT, "points": [list(each) for each in points]}


def until(curve: Curve, seconds: float) -> Curve:
    return {**curve, "points": [each for each in curve["points"] if each[0] <= round(seconds, 2)]}


def best_of(curves: list[Curve]) -> Curve:
    """The one that has got furthest."""
    ends = ((points_of(curve)[-1], curve) for curve in curves if curve["points"])
    return min(ends, key=lambda end: (not end[0].feasible, end[0].cost), default=(None, empty()))[1]


def telling_points(curve: Curve) -> list[Point]:
    """Costs from before the hard rules held would mislead beside those from after."""
    points = points_of(curve)
    return [point for point in points if point.feasible] or points


def _worth(points: list[Point], at: int) -> tuple[bool, float]:
    """The area by which the stepped line would change without this point."""
    before, point, after = points[at - 1 : at + 2]
    area = abs(before.cost - point.cost) * (after.seconds - point.seconds)
    return point.feasible != before.feasible, area
