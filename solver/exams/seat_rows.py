"""Choosing seat numbers in one room, whose seats are taken to form one row."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count, islice

from solver.core.placements import Room
from solver.exams.room_use import spaced_capacity


def alternate(sizes: list[int], seats: int) -> list[list[int]]:
    """Return positions in a row for groups, largest first, with like neighbours kept apart."""
    length = sum(sizes)
    if len(sizes) > 1:  # spread out until the largest group has every other seat
        length = max(length, min(seats, 2 * max(sizes) - 1))
    order = iter([*range(0, length, 2), *range(1, length, 2)])
    return [sorted(islice(order, size)) for size in sizes]


@lru_cache(maxsize=256)
def _spacing(seats: int, spaced_seats: int) -> tuple[set[int], dict[int, list[int]]]:
    """Return a room's spaced seats, which are spread evenly, and the gaps beside each seat."""

    def spaced_seat(index: int) -> int:
        return 1 - (-index * seats // spaced_seats)  # rounded up

    gaps = {}
    for number in range(1, seats + 1):
        index = (number - 1) * spaced_seats // seats  # of the last spaced seat up to this one
        gaps[number] = list(range(number + 1, spaced_seat(index + 1)))
        if index > 0 and spaced_seat(index - 1) < number - 1:
            gaps[number].append(number - 1)
    return set(map(spaced_seat, range(spaced_seats))), gaps


@dataclass
class Row:
    """The seats of a room that have somebody in them, and those that must stay empty."""

    room: Room
    occupied: set[int] = field(default_factory=set)
    gaps: set[int] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._spaced_seats, self._gaps = _spacing(self.room.seats, spaced_capacity(self.room))

    def gaps_beside(self, number: int) -> Sequence[int]:
        """Return the seats that stay empty beside a student of a spaced exam who has this seat."""
        return self._gaps.get(number, ())

    def is_vacant(self, number: int) -> bool:
        return 1 <= number <= self.room.seats and number not in self.occupied

    def allows(self, number: int, *, spaced: bool) -> bool:
        if not self.is_vacant(number) or number in self.gaps:
            return False
        if not spaced:
            return True
        return number in self._spaced_seats and self.occupied.isdisjoint(self._gaps[number])

    def free(self, *, spaced: bool, from_back: bool = False) -> Iterator[int]:
        """Yield the seats that can still be given, all of them at once."""
        numbers: Iterable[int] = range(1, self.room.seats + 1)
        if from_back:
            numbers = range(self.room.seats, 0, -1)
        return (number for number in numbers if self.allows(number, spaced=spaced))

    def take(self, number: int, *, spaced: bool) -> None:
        self.occupied.add(number)
        if spaced:
            self.gaps.update(self.gaps_beside(number))


@dataclass(frozen=True)
class Claim:
    """One exam's students in a room, each with the seat that they had before, or None."""

    spaced: bool
    minutes: int
    numbers: list[int | None]


def seat_with_gaps(
    row: Row, claims: Sequence[Claim], *, avoid: Collection[int], mix: bool
) -> tuple[list[list[int]], bool]:
    """Return the seats for each claim, and whether every gap could be kept.

    Old seats are given up only if the gaps need it, and those of spaced exams last. New seats are
    not among `avoid` if there are others. With `mix`, the exams that are not spaced alternate.
    """
    only_spaced = [claim if claim.spaced else _afresh(claim) for claim in claims]
    afresh = [_afresh(claim) for claim in claims]
    for kept, avoided in ((claims, avoid), (claims, ()), (only_spaced, ()), (afresh, ())):
        found = _attempt(row, kept, avoid=avoided, mix=mix)
        if all(None not in numbers for numbers in found):
            return _squeezed(row, found), True
    # Since no way keeps every gap, nobody is moved for their sake.
    return _squeezed(row, _attempt(row, claims, avoid=(), mix=mix, keep_all=True)), False


def _afresh(claim: Claim) -> Claim:
    return replace(claim, numbers=[None] * len(claim.numbers))


def _attempt(
    start: Row,
    claims: Sequence[Claim],
    *,
    avoid: Collection[int],
    mix: bool,
    keep_all: bool = False,
) -> list[list[int | None]]:
    """Seat as many as the gaps allow: spaced exams from the front, and others from the back."""
    row = Row(start.room, set(start.occupied), set(start.gaps))
    found = [replace(claim, numbers=list(claim.numbers)) for claim in claims]
    for claim in found:
        for at, number in enumerate(claim.numbers):
            if number is None:
                continue
            if row.is_vacant(number) if keep_all else row.allows(number, spaced=claim.spaced):
                row.take(number, spaced=claim.spaced)
            else:
                claim.numbers[at] = None
    row.occupied.update(avoid)

    # With the longest exams outermost, the seats that come free are next to each other.
    longest_first = sorted(found, key=lambda claim: -claim.minutes)
    for claim in longest_first:
        if claim.spaced:
            _fill(row, [claim], spaced=True)
    ordinary = [claim for claim in longest_first if not claim.spaced]
    if mix:
        _fill(row, sorted(ordinary, key=lambda claim: -claim.numbers.count(None)), spaced=False)
    else:
        for claim in ordinary:
            _fill(row, [claim], spaced=False)
    return [claim.numbers for claim in found]


def _fill(row: Row, claims: Sequence[Claim], *, spaced: bool) -> None:
    """Give free seats to those who have none, with the claims alternating."""
    waiting = [[at for at, number in enumerate(each.numbers) if number is None] for each in claims]
    sizes = [len(own) for own in waiting]
    free = sorted(islice(row.free(spaced=spaced, from_back=not spaced), sum(sizes)))
    for claim, own, positions in zip(claims, waiting, alternate(sizes, seats=0), strict=True):
        for at, position in zip(own, positions, strict=True):
            if position < len(free):
                claim.numbers[at] = free[position]
                row.take(free[position], spaced=spaced)


def _squeezed(row: Row, found: list[list[int | None]]) -> list[list[int]]:
    """Give whoever is left a gap's seat or, failing that, an extra desk."""
    used = row.occupied | {number for numbers in found for number in numbers}
    unused = (number for number in count(1) if number not in used)
    return [[number or next(unused) for number in numbers] for numbers in found]
