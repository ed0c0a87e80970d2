"""Leave out courses that have no exam, and make one exam of cross-listed codes."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import groupby

from solver.core.errors import ProblemError
from solver.core.placements import Pin
from solver.exams.records import NO_ROOM, SPACED, Exam, ExamProblem
from solver.exams.rules import Rule, rule_type


def resolve_exams(
    problem: ExamProblem, no_exam: Collection[str], merged_into: Mapping[str, str]
) -> ExamProblem:
    """`problem` has an exam for every code. The result has those that are really sat.

    A merged exam keeps its own length and title, and gains the students, cohorts, staff, features
    and tags of its other codes. Rules and pins follow, and are dropped when nothing is left for
    them to say.
    """
    if not no_exam and not merged_into:
        return problem
    sat = {exam.code: final_code(exam.code, merged_into) for exam in problem.exams}
    for code, target in sat.items():
        if target not in sat:
            raise ProblemError(f"{code} is merged into {target}, which does not exist.")
    sat = {code: to for code, to in sat.items() if code not in no_exam and to not in no_exam}
    groups = {exam.code: [exam] for exam in problem.exams if sat.get(exam.code) == exam.code}
    for exam in problem.exams:
        if sat.get(exam.code, exam.code) != exam.code:
            groups[sat[exam.code]].append(exam)
    return replace(
        problem,
        exams=tuple(_merged(group) for group in groups.values()),
        rules=tuple(each for rule in problem.rules for each in _redirected(rule, sat)),
        pins=_pins(problem.pins, sat),
        other_departments=_other_departments(problem, groups.values()),
    )


def final_code(code: str, merged_into: Mapping[str, str]) -> str:
    """The exam that the students of this code sit."""
    passed = [code]
    while (code := merged_into.get(code) or code) != passed[-1]:
        if code in passed:
            raise ProblemError(f"{' and '.join(passed)} are merged into each other. Keep one.")
        passed.append(code)
    return code


def _merged(group: list[Exam]) -> Exam:
    students = _union(exam.students for exam in group)
    unnamed = sum(exam.size - len(exam.students) for exam in group)
    return replace(
        group[0],
        students=students,
        seats=len(students) + unnamed if unnamed else group[0].seats,
        features=_union(exam.features for exam in group),
        staff=_union(exam.staff for exam in group),
        cohorts=_union(exam.cohorts for exam in group),
        tags=_union(exam.tags for exam in group),
        seating=_seating(group),
        most_rooms=max(exam.most_rooms for exam in group),
        also_listed=tuple(exam.code for exam in group[1:]),
    )


def _other_departments(
    problem: ExamProblem, groups: Iterable[list[Exam]]
) -> dict[str, tuple[str, ...]]:
    found = {}
    for group in groups:
        departments = _union(map(problem.departments_of, group))
        if others := tuple(name for name in departments if name != group[0].department):
            found[group[0].code] = others
    return found


def _seating(group: list[Exam]) -> str:
    """Spaced seating wins, and a room is needed unless none of the codes needs one."""
    if any(exam.seating == SPACED for exam in group):
        return SPACED
    return "" if any(exam.needs_room for exam in group) else NO_ROOM


def _union(lists: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each for listed in lists for each in listed))


def _redirected(rule: Rule, sat: Mapping[str, str]) -> list[Rule]:
    if rule.choice:
        return [rule]  # it chooses afterwards, among the exams that are sat
    # An exam that drops out of a consecutive rule does not make its neighbours consecutive.
    if rule_type(rule.kind).chain:
        runs = [list(run) for kept, run in groupby(rule.exams, sat.__contains__) if kept]
    else:
        runs = [[code for code in rule.exams if code in sat]]
    least = min(rule_type(rule.kind).least_exams, len(rule.exams))
    redirected = (_union([[sat[code] for code in run]]) for run in runs)
    return [replace(rule, exams=exams) for exams in redirected if len(exams) >= least]


def _pins(pins: Iterable[Pin], sat: Mapping[str, str]) -> tuple[Pin, ...]:
    kept: dict[str, Pin] = {}
    for pin in pins:
        if pin.event not in sat:
            continue
        first = kept.setdefault(sat[pin.event], pin)
        if first.slot != pin.slot:
            raise ProblemError(
                f"{first.event} and {pin.event} are one exam, but are pinned to {first.slot} "
                f"and {pin.slot}. Remove one of the pins."
            )
        kept[sat[pin.event]] = replace(first, rooms=_union([first.rooms, pin.rooms]))
    return tuple(replace(pin, event=code) for code, pin in kept.items())
