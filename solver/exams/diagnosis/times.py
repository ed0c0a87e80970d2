"""The periods that are open to each exam, the other exams apart."""

from collections import defaultdict
from typing import NamedTuple

from solver.core.findings import Finding
from solver.core.words import listed, some
from solver.exams.diagnosis.graph import bitset
from solver.exams.records import Exam, ExamProblem
from solver.exams.rules import rule_type


class Limit(NamedTuple):
    """Something that keeps an exam to some of the periods."""

    periods: int  # a bitset of those that it leaves open
    reason: str


def open_periods(problem: ExamProblem) -> tuple[list[int], list[Finding]]:
    """Return a bitset of periods for each exam, and a finding for each exam that has none.

    Such an exam is given every period, so that the later checks do not report it again.
    """
    limits = _limits(problem)
    everything = (1 << len(problem.periods)) - 1
    long_enough = {
        minutes: bitset(
            at for at, period in enumerate(problem.periods) if period.minutes >= minutes
        )
        for minutes in {exam.minutes for exam in problem.exams}
    }
    opens, findings = [], []
    for at, exam in enumerate(problem.exams):
        left = long_enough[exam.minutes]
        if not left:
            findings.append(_too_long(problem, exam))
            opens.append(everything)
            continue
        reasons = []
        if left != everything:
            reasons.append(f"it needs a period of {exam.minutes} minutes")
        for limit in limits[at]:
            reasons.append(limit.reason)
            left &= limit.periods
            if not left:
                cause = f"No period is open to {exam.code}: {listed(reasons)}."
                remedy = "Relax one of these, or add a period that meets them all."
                findings.append(Finding(cause, remedy, events=(exam.code,)))
                break
        opens.append(left or everything)
    return opens, findings


def _too_long(problem: ExamProblem, exam: Exam) -> Finding:
    longest = max(period.minutes for period in problem.periods)
    return Finding(
        f"{exam.code} lasts {exam.minutes} minutes, but the longest period lasts {longest}.",
        f"Lengthen a period to {exam.minutes} minutes, or correct the exam's length.",
        events=(exam.code,),
    )


def _limits(problem: ExamProblem) -> dict[int, list[Limit]]:
    """Return what pins, hard rules and absences leave open to each exam, by its position."""
    order = problem.slot_index
    limits: dict[int, list[Limit]] = defaultdict(list)
    for pin in problem.pins:
        limit = Limit(periods=1 << order[pin.slot], reason=f"it is pinned to {pin.slot}")
        limits[problem.index[pin.event]].append(limit)
    for rule in problem.rules:
        # A rule with no period at all is reported once, and not for each of its exams.
        if rule.hard and rule.values and rule_type(rule.kind).values_refer_to == "periods":
            limit = Limit(
                periods=bitset(order[code] for code in rule.values),
                reason=f"a rule keeps it {rule.when_words or f'to {some(rule.values)}'}",
            )
            for code in rule.exams:
                limits[problem.index[code]].append(limit)
    away: dict[int, dict[str, list[str]]] = defaultdict(dict)
    for (exam, period), people in problem.absent.items():
        away[exam][period] = people
    for exam, by_period in away.items():
        who = dict.fromkeys(person for people in by_period.values() for person in people)
        reason = f"{some(who)} cannot attend in {some(by_period)}"
        limits[exam].append(
            Limit(periods=~bitset(order[code] for code in by_period), reason=reason)
        )
    return limits
