"""The best cost against time, stored in a bounded number of points however long the run."""

from typing import Any, NamedTuple, TypedDict

FORMAT = 1
MOST_POINTS = 200


class Curve(TypedDict):
    """A curve as it is stored in JSON. Each point is a list of the fields of a `Point`."""

    format: int
    points: list[list[Any]]


class Point(NamedTuple):
    seconds: float
    cost: float
    feasible: bool


def empty() -> Curve:
    return {"format": FORMAT, "points": []}


def points_of(curve: Curve) -> list[Point]:
    return [Point(*point) for point in curve["points"]]


def extended(curve: Curve, point: Point) -> Curve:
    """Return the curve with a new last point. A full curve loses its least important one."""
    points = [*points_of(curve), point._replace(seconds=round(point.seconds, 2))]
    if len(points) > MOST_POINTS:
        inner = range(1, len(points) - 1)
        del points[min(inner, key=lambda at: _importance(points, at))]
    return _curve_of(points)


def until(curve: Curve, seconds: float) -> Curve:
    """Return the curve without the points that are later than this."""
    return _curve_of([point for point in points_of(curve) if point.seconds <= round(seconds, 2)])


def best_of(curves: list[Curve]) -> Curve:
    """Return the curve that ends best: feasible if any does, and then cheapest."""

    def ending(curve: Curve) -> tuple[bool, float]:
        last = points_of(curve)[-1]
        return not last.feasible, last.cost

    begun = [curve for curve in curves if curve["points"]]
    return min(begun, key=ending, default=empty())


def combined(so_far: Curve, curves: list[Curve]) -> Curve:
    """Return a run's curve, brought up to date with what each of its searches has itself found.

    Their clocks differ, and one may have built on another's timetable. So a new best is never put
    before the one that it beats.
    """
    leading = best_of(curves)
    if len(curves) == 1 or not any(point.feasible for point in points_of(leading)):
        return leading
    best = points_of(leading)[-1]
    # A point that is better than any search has was lost with its worker.
    kept = [point for point in points_of(so_far) if not point.feasible or point.cost >= best.cost]
    if not kept:
        return leading
    if kept[-1].feasible and kept[-1].cost == best.cost:
        return _curve_of(kept)
    return extended(_curve_of(kept), best._replace(seconds=max(best.seconds, kept[-1].seconds)))


def points_to_plot(curve: Curve) -> list[Point]:
    """Return the feasible points if there are any. Earlier costs would mislead beside them."""
    points = points_of(curve)
    return [point for point in points if point.feasible] or points


def _curve_of(points: list[Point]) -> Curve:
    return {"format": FORMAT, "points": [list(point) for point in points]}


def _importance(points: list[Point], at: int) -> tuple[bool, float]:
    """Rank a point by whether feasibility changes there, and then by the area that it adds."""
    before, point, after = points[at - 1 : at + 2]
    area = abs(before.cost - point.cost) * (after.seconds - point.seconds)
    return point.feasible != before.feasible, area
