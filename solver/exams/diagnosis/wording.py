"""Words that several findings share."""

from collections.abc import Iterable
from itertools import groupby

from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph, members
from solver.exams.records import ExamProblem
from solver.exams.rules import Rule, describe, rule_type

MOST_NAMED = 5
RELAX = "Delete one of these rules, or give it a weight so that it may be broken."
# Each setting by its label on the page, and its name in the files.
CLASH = "“A clash that cannot be avoided” (clash)"
STAFF_CLASH = "“Staff: needed at two exams at once” (staff_clash)"
FAR = "“Two in a row, far apart” (far_back_to_back)"
STAFF_FAR = "“Staff: two in a row, far apart” (staff_far_back_to_back)"
LEAST_BREAK = "“Least minutes between a student's exams” (least_break)"
MOST_ROOMS_SETTING = "“Most rooms for one exam” (most_rooms)"
SHARE_ROOMS = "“Exams may share a room” (share_rooms)"
TIME_TO_TRAVEL = "“Leave time to travel” (time_to_travel)"
TURNAROUND = "“Minutes to turn a room around” (turnaround)"


def codes_of(problem: ExamProblem, exams: Iterable[int]) -> tuple[str, ...]:
    return tuple(problem.exams[exam].code for exam in exams)


def named(problem: ExamProblem, exams: Iterable[int]) -> str:
    """Return the first few exams by title and code, such as "Torts (LAW2) and ART1"."""
    chosen = (problem.exams[exam] for exam in exams)
    names = (f"{exam.title} ({exam.code})" if exam.title else exam.code for exam in chosen)
    return some(names, MOST_NAMED)


def when(problem: ExamProblem, periods: int) -> str:
    """Return the first few of a bitset of periods by date, and by time unless a day is whole."""
    days = problem.calendar.days
    names = []
    for day, group in groupby(members(periods), days.__getitem__):
        starts = [problem.periods[period].start for period in group]
        date = f"{starts[0]:%a} {starts[0].day} {starts[0]:%b}"
        if len(starts) == days.count(day):
            names.append(date)
        else:
            names += [f"{date} at {start:%H:%M}" for start in starts]
    return some(dict.fromkeys(names), MOST_NAMED) if names else "no period"


def stated(problem: ExamProblem, rule: Rule, *, opening: bool = True) -> str:
    """Return a hard rule as a clause that stays short however many exams it has."""
    if rule.choice:
        return describe(rule, brief=True, opening=opening)
    demand = rule_type(rule.kind).demand.format(
        values=some(rule.values), days=counted(rule.days, "day")
    )
    return f"{named(problem, (problem.index[code] for code in rule.exams))} must {demand}"


def sentences(*parts: str) -> str:
    """Join sentences, leaving out those that are empty or repeated."""
    return " ".join(dict.fromkeys(part for part in parts if part))


def allow_clashes(graph: Graph, exams: Iterable[int]) -> str:
    """Return the remedy of a weight on clashes, if people's clashes keep these exams apart."""
    chosen = set(exams)

    def any_share(partners: list[int]) -> bool:
        return any(not chosen.isdisjoint(members(partners[exam])) for exam in chosen)

    if graph.students_apart and any_share(graph.classmates):
        return f"With a weight on {CLASH}, students who have one get an alternative sitting."
    if graph.staff_apart and any_share(graph.colleagues):
        return f"A weight on {STAFF_CLASH} would allow a clash of staff."
    return ""
