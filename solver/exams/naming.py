"""Exams by their titles, periods by their dates, and rules as sentences of those."""

from collections.abc import Iterable
from itertools import groupby

from solver.core.words import some, titled
from solver.exams.records import ExamProblem, Period
from solver.exams.rules import Rule, describe, rule_type

MOST_NAMED = 5


def named(problem: ExamProblem, exams: Iterable[int]) -> str:
    """Return the first few exams by title and code, such as "Torts (LAW2) and ART1"."""
    return some((titled(problem.exams[exam]) for exam in exams), MOST_NAMED)


def date_of(period: Period) -> str:
    return f"{period.start:%a} {period.start.day} {period.start:%b}"


def time_of(period: Period) -> str:
    """Return words such as "Mon 11 Jan at 09:00"."""
    return f"{date_of(period)} at {period.start:%H:%M}"


def times_of(problem: ExamProblem, periods: Iterable[int]) -> str:
    """Return the first few periods by date, and by time unless a day is whole."""
    days = problem.calendar.days
    names = []
    for day, group in groupby(sorted(periods), days.__getitem__):
        chosen = [problem.periods[period] for period in group]
        if len(chosen) == days.count(day):
            names.append(date_of(chosen[0]))
        else:
            names += map(time_of, chosen)
    return some(dict.fromkeys(names), MOST_NAMED) if names else "no period"


def stated(problem: ExamProblem, rule: Rule, *, opening: bool = True) -> str:
    """Return one of the problem's rules as a clause that stays short however wide it is."""
    demand = ""
    if rule_type(rule.kind).values_refer_to == "periods" and not rule.when_words:
        demand = f"be within {times_of(problem, map(problem.slot_index.__getitem__, rule.values))}"
    exams = "" if rule.choice else named(problem, (problem.index[code] for code in rule.exams))
    return describe(rule, brief=True, opening=opening, exams=exams, demand=demand)
