"""Students and staff, whose own runs of exams are judged alike, with different weights."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from solver.core.score import Violation
from solver.core.words import counted
from solver.exams.scorer.sheet import Diaries, Sheet
from solver.exams.weights import Load


@dataclass(frozen=True, kw_only=True)
class Party:
    """The students, with any cohorts, or the staff."""

    sheet: Sheet
    is_staff: bool
    weights: Load
    diaries: Diaries

    def placed_pairs(self) -> Iterator[tuple[int, int, list[str]]]:
        """Yield each two exams, close in time, that share people: the earlier first, and those."""
        pairs = self.sheet.staff_pairs if self.is_staff else self.sheet.student_pairs
        for (first, second), people in pairs.items():
            yield first, second, people

    def placed_diaries(self, least: int) -> Iterator[tuple[str, list[int]]]:
        """Yield each person who has at least so many exams, and the placed ones in time order."""
        is_placed, period = self.sheet.period_of.__contains__, self.sheet.period_of.__getitem__
        for person, exams in self.diaries.items():
            if len(exams) >= least:
                yield person, sorted(filter(is_placed, exams), key=period)

    def clashing_diaries(self) -> Iterator[tuple[str, list[int]]]:
        """Yield the same for each person who has two exams at once."""
        clashing: set[str] = set()
        for first, second, people in self.placed_pairs():
            if self.sheet.clash(first, second):
                clashing.update(people)
        diaries = {person: exams for person, exams in self.diaries.items() if person in clashing}
        return replace(self, diaries=diaries).placed_diaries(least=2)

    def headcount(self, people: Sequence[str]) -> int:
        return len(people) if self.is_staff else self.sheet.problem.headcount(people)

    def counted(self, people: Sequence[str]) -> str:
        """Return words such as "3 students"."""
        if self.is_staff:
            return counted(len(people), "member of staff", "members of staff")
        return counted(self.headcount(people), "student")

    def sharing(self, first: int, second: int, people: Sequence[str]) -> str:
        """Return the start of a sentence on two exams of these people."""
        a, b = self.sheet.name(first), self.sheet.name(second)
        return f"{a} and {b} share {self.counted(people)} and are"

    def violation(
        self,
        rule: str,
        *,
        message: str,
        exams: Sequence[int],
        people: Sequence[str],
        weight: int | None,
        times: int = 1,
    ) -> Violation:
        """Return a violation that each of these people has so many times. No weight is hard."""
        heads = {} if self.is_staff else self.sheet.problem.heads
        count = times * self.headcount(people)
        return Violation(
            f"staff_{rule}" if self.is_staff else rule,
            hard=weight is None,
            message=message,
            events=self.sheet.codes(*exams),
            people=tuple(people),
            count=count,
            size=count,
            cost=(weight or 0) * count,
            headcounts=tuple(heads.get(name, 1) for name in people) if heads else (),
        )


def students_of(sheet: Sheet) -> Party:
    problem = sheet.problem
    return Party(
        sheet=sheet,
        is_staff=False,
        weights=problem.weights.for_students,
        diaries=sheet.student_diaries,
    )


def staff_of(sheet: Sheet) -> Party:
    problem = sheet.problem
    return Party(
        sheet=sheet,
        is_staff=True,
        weights=problem.weights.for_staff,
        diaries=sheet.staff_diaries,
    )


def parties(sheet: Sheet) -> tuple[Party, Party]:
    return students_of(sheet), staff_of(sheet)
