"""Which of a cohort's students attend which of its classes, where they are not listed."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, combinations, pairwise
from typing import Protocol

ALL = "all"  # the whole cohort attends the class
ONE = "one"  # each student attends one of the course's classes
ATTENDANCES = (ALL, ONE)


class CohortClass(Protocol):
    @property
    def course(self) -> str: ...

    @property
    def cohorts(self) -> tuple[str, ...]: ...

    @property
    def attendance(self) -> str: ...

    @property
    def students(self) -> tuple[str, ...]: ...

    @property
    def size(self) -> int: ...


@dataclass(frozen=True, slots=True)
class Part:
    """Students of one cohort who have the same classes."""

    name: str
    students: int
    classes: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Cohort:
    """Classes are given by their positions in the problem."""

    name: str
    obligatory: tuple[int, ...]  # which the whole cohort attends
    optional: tuple[int, ...]  # all of the others
    parts: tuple[Part, ...]
    unstated: dict[str, list[int]]  # by course: these may be alternatives, or all attended

    def pairs_apart(self) -> set[tuple[int, int]]:
        """Return the pairs of classes that are known to have students in common."""
        pairs = {pair for part in self.parts for pair in combinations(part.classes, 2)}
        for whole in self.obligatory:
            pairs.update((min(whole, other), max(whole, other)) for other in self.optional)
        return pairs


def cohorts_of(events: Sequence[CohortClass]) -> list[Cohort]:
    classes = defaultdict(list)
    for at, event in enumerate(events):
        for name in event.cohorts:
            classes[name].append(at)
    return [_cohort(name, own, events) for name, own in classes.items()]


def _cohort(name: str, classes: list[int], events: Sequence[CohortClass]) -> Cohort:
    by_course = defaultdict(list)
    for at in classes:
        if events[at].course and events[at].attendance != ALL:
            by_course[events[at].course].append(at)
    choices = {course: own for course, own in by_course.items() if len(own) > 1}
    optional = {at for own in choices.values() for at in own}
    obligatory = tuple(at for at in classes if at not in optional)

    alternatives, unstated = [], {}
    for course, own in choices.items():
        if all(events[at].students for at in own):
            continue  # the enrolments say who attends which
        if all(events[at].attendance == ONE for at in own):
            alternatives.append(own)
        else:
            unstated[course] = own
    # A class that may be attended by all says as much about the cohort's size as one that is.
    divided = [own for course, own in choices.items() if course not in unstated]
    divided += [[at] for own in unstated.values() for at in own]
    size = _size(obligatory, divided, events)
    parts = tuple(_parts(name, size, obligatory, alternatives, events))
    return Cohort(name, obligatory, tuple(sorted(optional)), parts, unstated)


def _size(
    obligatory: Sequence[int], choices: Sequence[list[int]], events: Sequence[CohortClass]
) -> int:
    """Judge a cohort's size from its classes, and if possible from those that are its alone."""

    def share(at: int) -> int:
        return events[at].size // len(events[at].cohorts)

    alone = [events[at].size for at in obligatory if len(events[at].cohorts) == 1]
    shared = [share(at) for at in obligatory]
    divided = [sum(map(share, own)) for own in choices]
    return max(alone, default=0) or max(shared, default=0) or max(divided, default=0)


def _parts(
    name: str,
    size: int,
    obligatory: Sequence[int],
    alternatives: Sequence[list[int]],
    events: Sequence[CohortClass],
) -> Iterator[Part]:
    """Deal the cohort's list to each course's alternatives in order, in proportion to their sizes.

    Keeping each part's classes apart then leaves every student a week without a clash.
    """
    ends = [_ends([events[at].size for at in own]) for own in alternatives]
    cuts = sorted({Fraction(0), Fraction(1)}.union(*ends))
    for number, (start, end) in enumerate(pairwise(cuts), start=1):
        chosen = [
            own[bisect_left(own_ends, end)]
            for own, own_ends in zip(alternatives, ends, strict=True)
        ]
        yield Part(
            name=f"{name} (part {number})" if alternatives else name,
            students=max(round(size * end) - round(size * start), 1),
            classes=tuple(sorted([*obligatory, *chosen])),
        )


def _ends(sizes: list[int]) -> list[Fraction]:
    """Return how far down the cohort's list each alternative reaches."""
    shares = sizes if all(sizes) else [1 for _ in sizes]
    return [Fraction(reached, sum(shares)) for reached in accumulate(shares)]
