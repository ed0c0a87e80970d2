"""Finding the exams and periods that a rule describes, each time that a problem is made."""

from collections.abc import Sequence
from dataclasses import replace

from solver.core.errors import ProblemError
from solver.exams.choosing import Candidate
from solver.exams.records import ExamProblem, Period
from solver.exams.rules import Rule, describe, rule_type
from timetabler.kinds.exams import when

# A rule between exams is checked for every two of them, and 250 make over 30,000 pairs.
MOST_PAIRED = 250


def resolved(problem: ExamProblem) -> ExamProblem:
    """Return the problem with the exams and periods that each rule's words now mean."""
    if not any(rule.choice or rule.when for rule in problem.rules):
        return problem
    rules = tuple(matched(rule, problem.candidates, problem.periods) for rule in problem.rules)
    for rule in rules:
        if excess := too_many(rule):
            raise ProblemError(f"The rule “{describe(rule)}” is too wide. {excess}")
    return replace(problem, rules=rules)


def matched(rule: Rule, exams: Sequence[Candidate], periods: Sequence[Period]) -> Rule:
    """Return the rule with those of the exams and periods that it describes."""
    if rule.choice:
        rule = replace(rule, exams=tuple(exam.code for exam in rule.choice.among(exams)))
    if rule.when:
        words = when.in_words(rule.when)
        rule = replace(rule, values=when.periods_in(rule.when, periods), when_words=words)
    return rule


def too_many(rule: Rule) -> str:
    """Say why a matched rule has chosen more exams than it can take, or give a blank."""
    if rule.choice and rule_type(rule.kind).least_exams > 1 and len(rule.exams) > MOST_PAIRED:
        return (
            f"It covers {len(rule.exams):,} exams, and a rule that compares exams with each other "
            f"may cover at most {MOST_PAIRED}. Choose fewer."
        )
    return ""
