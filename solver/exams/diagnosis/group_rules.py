"""Rules whose description of their exams or periods fits nothing."""

from collections.abc import Iterator

from solver.core.findings import Finding
from solver.exams.records import ExamProblem
from solver.exams.rules import describe, rule_type


def unmatched(problem: ExamProblem) -> Iterator[Finding]:
    """Only a hard rule that leaves its exams no period is certain to be broken."""
    for rule in problem.rules:
        if rule.choice and (doubts := rule.choice.doubts(problem.candidates, chosen=rule.exams)):
            effect = "may miss some exams" if rule.exams else "covers no exam"
            yield Finding(
                f"The rule “{describe(rule)}” {effect}. {' '.join(doubts)}",
                "Correct the rule or the exams, or keep the rule for exams that are still to come.",
                certain=False,
            )
        if rule_type(rule.kind).values_refer_to == "periods" and not rule.values:
            yield Finding(
                f"{describe(rule)}, but the plan has no such period.",
                "Change when the rule holds its exams, or add a period then.",
                events=rule.exams,
                certain=rule.hard and bool(rule.exams),
            )
