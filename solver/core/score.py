"""What a plain scorer says about a timetable of any kind."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule or unmet wish, and whom it affects.

    `count` is what it adds to the number of hard violations or to its figure. `size` says how
    badly it is broken, so that a search can tell a room one seat short from one a hundred short.
    A `private` one comes of somebody's special arrangements, which not everybody may know of.
    """

    rule: str
    hard: bool
    message: str
    events: tuple[str, ...]
    people: tuple[str, ...] = ()
    count: int = 1
    size: int = 1
    cost: float = 0
    private: bool = False
    headcounts: tuple[int, ...] = ()  # of each of `people`, if any of them stands for a group

    def heads(self) -> dict[str, int]:
        """Return how many people each name stands for."""
        if not self.headcounts:
            return dict.fromkeys(self.people, 1)
        return dict(zip(self.people, self.headcounts, strict=True))

    def names(self) -> list[str]:
        """Return whom it affects. A name that stands for several people says how many."""
        return [with_headcount(name, heads) for name, heads in self.heads().items()]

    @property
    def headcount(self) -> int:
        return sum(self.headcounts) or len(self.people)


@dataclass(frozen=True, slots=True)
class Figure:
    """A count that people feel, whatever its weight. `rule` names the violations behind it."""

    rule: str
    label: str
    count: int
    people: int
    cost: float


@dataclass(frozen=True, slots=True)
class Summary:
    """The cost of the unmet wishes and their figures, without the violations behind them."""

    cost: float
    figures: tuple[Figure, ...]


@dataclass(frozen=True, slots=True)
class Score:
    """The number of hard violations, the cost of the unmet wishes, and the detail of both."""

    hard: int
    cost: float
    figures: tuple[Figure, ...]
    violations: tuple[Violation, ...]

    @property
    def feasible(self) -> bool:
        return self.hard == 0

    @property
    def summary(self) -> Summary:
        return Summary(self.cost, self.figures)

    def count(self, rule: str) -> int:
        """Return how many times this rule is broken."""
        return sum(found.count for found in self.violations if found.rule == rule)


def with_headcount(name: str, heads: int) -> str:
    return f"{name} ({heads:,} students)" if heads > 1 else name


def proved(cost: float, bound: float) -> str:
    """Return a sentence on how near a feasible timetable is to a proven lower bound."""
    if cost <= bound:
        return "This timetable is optimal: none costs less."
    if bound <= 0:
        return "The exact method has not yet proved how near this is to the best possible."
    gap = math.ceil(1000 * (cost - bound) / bound) / 10
    return f"This timetable is within {gap:g}% of the best possible: none costs below {bound:,.0f}."


def headcount_of(violations: Iterable[Violation]) -> int:
    """Count the distinct people whom the violations affect."""
    heads: dict[str, int] = {}
    for violation in violations:
        heads.update(violation.heads())
    return sum(heads.values())


def summed(violations: Iterable[Violation], labels: Mapping[str, str], divisor: int = 1) -> Score:
    """Add violations up into a score, with a figure for each rule that has a label."""
    found = tuple(violations)
    soft: dict[str, list[Violation]] = defaultdict(list)
    for violation in found:
        if not violation.hard:
            soft[violation.rule].append(violation)
    figures = tuple(
        Figure(
            rule,
            label,
            count=sum(each.count for each in soft[rule]),
            people=headcount_of(soft[rule]),
            cost=sum(each.cost for each in soft[rule]) / divisor,
        )
        for rule, label in labels.items()
    )
    hard = sum(each.count for each in found if each.hard)
    return Score(hard, sum(each.cost for each in found) / divisor, figures, found)
