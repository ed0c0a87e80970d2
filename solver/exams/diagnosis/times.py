"""The periods that are open to each exam, the other exams apart."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.core.findings import Finding
from solver.core.words import some
from solver.exams.diagnosis.graph import bitset
from solver.exams.diagnosis.wording import codes_of, sentences, when
from solver.exams.naming import MOST_NAMED, named
from solver.exams.records import ExamProblem
from solver.exams.rules import rule_type


class Limit(NamedTuple):
    """Something that keeps an exam to some of the periods."""

    periods: int  # a bitset of those that it leaves open
    reason: str  # completes "The exam ..."
    remedy: str = ""
    people: tuple[str, ...] = ()


class OpenPeriods:
    """`periods` has a bitset for each exam.

    An exam with none is given every period, so that the later checks do not report it again.
    """

    def __init__(self, problem: ExamProblem, limits: Mapping[int, Sequence[Limit]]) -> None:
        self.problem, self.limits = problem, limits
        self.everything = (1 << len(problem.periods)) - 1
        left = [self._left(limits.get(exam, ())) for exam in range(len(problem.exams))]
        self._without = [exam for exam, periods in enumerate(left) if not periods]
        self.periods = [periods or self.everything for periods in left]

    def none_open(self) -> Iterator[Finding]:
        """Find the exams that have no period."""
        problem = self.problem
        longest = max(period.minutes for period in problem.periods)
        for exam in self._without:
            name, minutes = named(problem, [exam]), problem.exams[exam].minutes
            if minutes > longest:
                yield Finding(
                    f"{name} lasts {minutes} minutes, but the longest period lasts {longest}.",
                    f"Lengthen a period to {minutes} minutes, or correct the exam's length.",
                    events=codes_of(problem, [exam]),
                )
                continue
            limits = self._closing(exam, self.everything)
            yield Finding(
                f"No period is open to {name}: it {_reasons(limits)}.",
                sentences(
                    "Relax one of these, or add a period that meets them all.",
                    *(limit.remedy for limit in limits),
                ),
                events=codes_of(problem, [exam]),
                people=tuple(who for limit in limits for who in limit.people),
            )

    def why(self, exams: Iterable[int], most: int = 3) -> list[str]:
        """Return a sentence on what limits these exams, for the first few sets of limits."""
        alike = defaultdict(list)
        for exam in exams:
            if limits := self._closing(exam, self.everything & ~self.periods[exam]):
                alike[_reasons(limits)].append(exam)
        found = []
        for reasons, limited in list(alike.items())[:most]:
            each_of = "Each of " if len(limited) > 1 else ""
            found.append(f"{each_of}{named(self.problem, limited)} {reasons}.")
        return found

    def remedies(self, exams: Iterable[int]) -> list[str]:
        return [limit.remedy for exam in exams for limit in self.limits.get(exam, ())]

    def _left(self, limits: Iterable[Limit]) -> int:
        left = self.everything
        for limit in limits:
            left &= limit.periods
        return left

    def _closing(self, exam: int, periods: int) -> list[Limit]:
        """Return limits that close these periods to the exam, with none to spare."""
        needed = list(self.limits.get(exam, ()))
        for limit in needed[::-1]:
            others = [each for each in needed if each is not limit]
            if not self._left(others) & periods:
                needed = others
        return needed


def _reasons(limits: Sequence[Limit]) -> str:
    return ", and ".join(limit.reason for limit in limits[:MOST_NAMED])


def limits_of(problem: ExamProblem) -> dict[int, list[Limit]]:
    """Return what lengths, pins, hard rules and absences leave to each exam, by its position."""
    order = problem.slot_index
    limits: dict[int, list[Limit]] = defaultdict(list)
    too_short = {
        minutes: bitset(at for at, period in enumerate(problem.periods) if period.minutes < minutes)
        for minutes in {exam.minutes for exam in problem.exams}
    }
    for at, exam in enumerate(problem.exams):
        if closed := too_short[exam.minutes]:
            limits[at].append(Limit(~closed, f"needs a period of {exam.minutes} minutes"))
    for pin in problem.pins:
        periods = 1 << order[pin.slot]
        limit = Limit(periods, f"is pinned to {when(problem, periods)}")
        limits[problem.index[pin.event]].append(limit)
    for rule in problem.rules:
        # A rule with no period at all is reported once, and not for each of its exams.
        if rule.hard and rule.values and rule_type(rule.kind).values_refer_to == "periods":
            periods = bitset(order[code] for code in rule.values)
            reason = f"is kept by a rule to {when(problem, periods)}"
            if rule.when_words:
                reason = f"must by a rule be {rule.when_words}"
            limit = Limit(periods, reason)
            for code in rule.exams:
                limits[problem.index[code]].append(limit)
    for at, limit in _availability(problem):
        limits[at].append(limit)
    return dict(limits)


def _availability(problem: ExamProblem) -> Iterator[tuple[int, Limit]]:
    """Yield an exam and a limit for each set of its people who are away at the same times."""
    away: dict[tuple[int, str], int] = defaultdict(int)
    for (exam, period), people in problem.absent.items():
        for person in people:
            away[exam, person] |= 1 << problem.slot_index[period]
    only = {absence.person for absence in problem.absences if absence.only}
    alike = defaultdict(list)
    for (exam, person), closed in away.items():
        alike[exam, closed, person in only].append(person)
    everything = (1 << len(problem.periods)) - 1
    for (exam, closed, is_only), people in alike.items():
        who, left = some(people, MOST_NAMED), everything & ~closed
        if not left:
            reason = f"needs {who}, who cannot attend in any period"
        elif is_only:
            reason = f"needs {who}, who can attend only on {when(problem, left)}"
        else:
            reason = f"needs {who}, who cannot attend on {when(problem, closed)}"
        remedy = f"Wider availability for {who} would help."
        yield exam, Limit(left, reason, remedy=remedy, people=tuple(people))
