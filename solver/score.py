"""What a plain scorer says about a timetable of any kind."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule or unmet wish, and whom it affects.

    `count` is what it adds to the number of hard violations or to its figure. `size` says how
    badly it is broken, so that a search can tell a room one seat short from one a hundred short.
    """

    rule: str
    hard: bool
    message: str
    events: tuple[str, ...]
    people: tuple[str, ...] = ()
    count: int = 1
    size: int = 1
    cost: float = 0


@dataclass(frozen=True, slots=True)
class Figure:
    """A count that people feel, whatever its weight. `rule` names the violations behind it."""

    rule: str
    label: str
    count: int
    people: int
    cost: float


@dataclass(frozen=True, slots=True)
class Score:
    hard: int
    cost: float
    figures: tuple[Figure, ...]
    violations: tuple[Violation, ...]

    @property
    def feasible(self) -> bool:
        return self.hard == 0

    def count(self, rule: str) -> int:
        return sum(found.count for found in self.violations if found.rule == rule)
