"""The periods that are open to each exam, the other exams apart."""

from collections import defaultdict

from solver.core.findings import Finding
from solver.core.words import listed, some
from solver.exams.diagnosis.graph import bitset
from solver.exams.records import Exam, ExamProblem
from solver.exams.rules import rule_type

Limit = tuple[int, str]  # the periods that something leaves open, and what it is


def open_periods(problem: ExamProblem) -> tuple[list[int], list[Finding]]:
    """A bitset of periods for each exam, and a finding for each that has none."""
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
        left, reasons = long_enough[exam.minutes], []
        if not left:
            findings.append(_too_long(problem, exam))
        elif left != everything:
            reasons.append(f"it needs a period of {exam.minutes} minutes")
        for periods, reason in limits[at] if left else ():
            reasons.append(reason)
            if not (left := left & periods):
                cause = f"No period is open to {exam.code}: {listed(reasons)}."
                remedy = "Relax one of these, or add a period that meets them all."
                findings.append(Finding(cause, remedy, (exam.code,)))
                break
        # An exam that has been reported is left out of the later checks' way.
        opens.append(left or everything)
    return opens, findings


def _too_long(problem: ExamProblem, exam: Exam) -> Finding:
    longest = max(period.minutes for period in problem.periods)
    return Finding(
        f"{exam.code} lasts {exam.minutes} minutes, but the longest period lasts {longest}.",
        f"Lengthen a period to {exam.minutes} minutes, or correct the exam's length.",
        (exam.code,),
    )


def _limits(problem: ExamProblem) -> dict[int, list[Limit]]:
    order = {period.code: at for at, period in enumerate(problem.periods)}
    limits: dict[int, list[Limit]] = defaultdict(list)
    for pin in problem.pins:
        limits[problem.index[pin.exam]].append(
            (1 << order[pin.period], f"it is pinned to {pin.period}")
        )
    for rule in problem.rules:
        if rule.hard and rule_type(rule.kind).values_refer_to == "periods":
            limit = (
                bitset(order[code] for code in rule.values),
                f"a rule keeps it to {some(rule.values)}",
            )
            for code in rule.exams:
                limits[problem.index[code]].append(limit)
    away: dict[int, dict[str, list[str]]] = defaultdict(dict)
    for (exam, period), people in problem.absent.items():
        away[exam][period] = people
    for exam, by_period in away.items():
        who = dict.fromkeys(person for people in by_period.values() for person in people)
        reason = f"{some(who)} cannot attend in {some(by_period)}"
        limits[exam].append((~bitset(order[code] for code in by_period), reason))
    return limits
