"""The rooms that each exam may have, and what it must take up in them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from solver.core.placements import Room
from solver.exams.diagnosis.graph import bitset
from solver.exams.records import Exam, ExamProblem
from solver.exams.room_use import capacity, rooms_asked_for, seats_taken, wanting_own_rooms
from solver.exams.rules import rule_type


@dataclass(frozen=True, eq=False)
class Choice:
    """The rooms that an exam's needs, rules and pin allow it. Exams that are alike share one."""

    rooms: tuple[Room, ...]  # from the one that holds most of its students
    holds: tuple[int, ...]  # how many each of them holds
    withheld: tuple[Room, ...]  # reserved rooms that would suit it, if it asked for them

    @cached_property
    def codes(self) -> frozenset[str]:
        return frozenset(room.code for room in self.rooms)

    @cached_property
    def densest(self) -> Room | None:
        """The room in which its students leave the fewest seats empty between them."""
        seats_each = {
            room: Fraction(room.seats, holds)
            for room, holds in zip(self.rooms, self.holds, strict=True)
        }
        return min(seats_each, key=seats_each.__getitem__, default=None)


class Seating:
    """Exams go by position. Those with no students, or that need no room, are not in `exams`."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        self.exams = [at for at, exam in enumerate(problem.exams) if exam.needs_room and exam.size]
        # Side rooms hold no whole exam.
        self.rooms = [room for room in problem.rooms if room.seats and not room.purpose]
        self.choices = self._choices() if problem.rooms else {}
        self.alone = wanting_own_rooms(problem) & self.choices.keys()
        self.seats = [0] * len(problem.exams)  # the fewest that each exam fills, gaps included
        for at in self.exams:
            exam = problem.exams[at]
            room = self.choices[at].densest if problem.rooms else None
            self.seats[at] = seats_taken(room, exam, exam.size) if room else exam.size
        self._open: dict[tuple[tuple[str, ...], int], int] = {}

    @cached_property
    def rooms_in_use(self) -> list[Room]:
        """The rooms without the reserved ones that no exam can use."""
        allowed = {code for choice in set(self.choices.values()) for code in choice.codes}
        return [room for room in self.rooms if not room.reserved or room.code in allowed]

    @cached_property
    def capacities(self) -> list[int] | None:
        """The seats in each period, or None if they are not limited."""
        problem = self.problem
        if problem.seat_limit is not None:
            return [problem.seat_limit] * len(problem.periods)
        if not problem.rooms:
            return None
        return [
            sum(room.seats for room in self.rooms_in_use if period.code not in room.unavailable)
            for period in problem.periods
        ]

    def needed(self, exams: Iterable[int]) -> int:
        """Return the fewest seats that the exams fill."""
        return sum(self.seats[exam] for exam in exams)

    def most_rooms(self, exam: int) -> int:
        return self.problem.most_rooms_for(self.problem.exams[exam])

    def fewest_rooms(self, exam: int) -> int:
        """Return how many of its largest rooms the exam needs."""
        left = self.problem.exams[exam].size
        for count, holds in enumerate(self.choices[exam].holds, 1):
            left -= holds
            if left <= 0:
                return count
        return len(self.choices[exam].holds)

    def open_periods(self, room: Room, minutes: int) -> int:
        """Return a bitset of the periods in which the room is open for an exam this long."""
        key, problem = (room.unavailable, minutes), self.problem
        if key not in self._open:
            closed = {problem.slot_index[code] for code in room.unavailable}
            self._open[key] = bitset(
                period
                for period in range(len(problem.periods))
                if not closed or closed.isdisjoint(problem.calendar.during(period, minutes))
            )
        return self._open[key]

    def large_enough(self, exam: int) -> Sequence[Room]:
        """Return the rooms that can take part of the exam, if its largest take the rest."""
        choice = self.choices[exam]
        left = self.problem.exams[exam].size - sum(choice.holds[: self.most_rooms(exam) - 1])
        return choice.rooms[: sum(holds >= left for holds in choice.holds)]

    @cached_property
    def essential(self) -> dict[int, dict[Room, int]]:
        """The rooms that each exam cannot do without, and its fewest students in each."""
        found: dict[int, dict[Room, int]] = {}
        for exam, choice in self.choices.items():
            size, most = self.problem.exams[exam].size, self.most_rooms(exam)
            best, with_next = sum(choice.holds[:most]), sum(choice.holds[: most + 1])
            found[exam] = {
                room: size - (best - holds)
                for room, holds in zip(choice.rooms[:most], choice.holds, strict=False)
                if with_next - holds < size <= best
            }
        return found

    def most_seats_together(self, exams: Collection[int]) -> int:
        """Return the most seats that the exams can have, all within the rooms of one of them."""
        return max(
            sum(sorted((room.seats for room in choice.rooms), reverse=True)[:most])
            for choice, most in {(self.choices[exam], self.most_rooms(exam)) for exam in exams}
        )

    def _choices(self) -> dict[int, Choice]:
        problem = self.problem
        kept_to = defaultdict(list)
        for rule in problem.rules:
            if rule.hard and rule_type(rule.kind).values_refer_to == "rooms":
                for code in rule.exams:
                    kept_to[code].append(rule.values)
        for pin in problem.pins:
            if pin.rooms:
                kept_to[pin.event].append(pin.rooms)
        asked = rooms_asked_for(problem)
        known, choices = {}, {}
        for at in self.exams:
            exam = problem.exams[at]
            lists, asked_for = tuple(kept_to[exam.code]), frozenset(asked[exam.code])
            key = exam.features, exam.seating, lists, asked_for
            if key not in known:
                known[key] = self._choice(exam, lists, asked_for)
            choices[at] = known[key]
        return choices

    def _choice(self, exam: Exam, lists: Sequence[Sequence[str]], asked: frozenset[str]) -> Choice:
        rooms = [room for room in self.rooms if set(exam.features) <= set(room.features)]
        for codes in map(set, lists):
            rooms = [room for room in rooms if room.code in codes]
        rooms.sort(key=lambda room: -capacity(room, exam))
        allowed = tuple(room for room in rooms if not room.reserved or room.code in asked)
        return Choice(
            rooms=allowed,
            holds=tuple(capacity(room, exam) for room in allowed),
            withheld=tuple(room for room in rooms if room.reserved and room.code not in asked),
        )
