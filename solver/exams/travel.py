"""How long it takes to get from one room to another."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

from solver.core.placements import Room
from solver.exams.records import ExamProblem

EARTH_DIAMETER = 12_742_000  # metres


class Site(NamedTuple):
    """All that a room says about where it is."""

    building: str
    campus: str
    latitude: float | None
    longitude: float | None


def site_of(room: Room) -> Site:
    return Site(room.building, room.campus, room.latitude, room.longitude)


def metres(one: Site, other: Site) -> float:
    """Return the distance in a straight line, or 0 if either position is unknown."""
    if one.latitude is None or one.longitude is None:
        return 0.0
    if other.latitude is None or other.longitude is None:
        return 0.0
    north = radians(one.latitude) - radians(other.latitude)
    east = radians(one.longitude) - radians(other.longitude)
    narrowing = cos(radians(one.latitude)) * cos(radians(other.latitude))
    haversine = sin(north / 2) ** 2 + narrowing * sin(east / 2) ** 2
    return EARTH_DIAMETER * asin(sqrt(min(haversine, 1.0)))


class Map:
    """The minutes between a problem's rooms.

    A journey between their buildings counts first, then one between a building and a campus, then
    one between their campuses, and last the walk between their positions.
    """

    def __init__(self, problem: ExamProblem) -> None:
        self._speed = problem.walking_speed
        self._sites = {room.code: site_of(room) for room in problem.rooms}
        self._given: dict[tuple[str, str], int] = {}
        for journey in problem.journeys:
            for way in (journey.origin, journey.destination), (journey.destination, journey.origin):
                self._given[way] = max(journey.minutes, self._given.get(way, 0))
        self._known: dict[tuple[Site, Site], float] = {}

    def table(self, sites: Sequence[Site]) -> list[list[float]]:
        """Return the minutes between each two of these sites."""
        return [[self._work_out(one, other) for other in sites] for one in sites]

    def between_sites(self, one: Site, other: Site) -> float:
        if (one, other) not in self._known:
            self._known[one, other] = self._work_out(one, other)
        return self._known[one, other]

    def longest(self, rooms: Iterable[str], other_rooms: Iterable[str]) -> float:
        """Return the minutes of the longest way from any of some rooms to any of the others."""
        ways = product(rooms, other_rooms)
        return max((self.between_sites(self._sites[a], self._sites[b]) for a, b in ways), default=0)

    def _work_out(self, one: Site, other: Site) -> float:
        if one == other:
            return 0
        for ways in (
            [(one.building, other.building)],
            [(one.building, other.campus), (one.campus, other.building)],
            [(one.campus, other.campus)],
        ):
            if given := [self._given[way] for way in ways if way in self._given]:
                return max(given)
        return metres(one, other) / self._speed
