"""Requests, rules and preferences that will have no effect, which is often a slip."""

from collections import defaultdict
from collections.abc import Iterator

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.sections.choosing import chosen, rule_groups
from solver.sections.diagnosis.wording import preference_on_rooms, preference_on_times, whose
from solver.sections.problem import SectionProblem
from solver.sections.rules import rule_type

CHECK_NAMES = "Check the course, parts, instructor and cohort that it names, or remove it."


def unmet_requests(problem: SectionProblem) -> Iterator[Finding]:
    unknown, joint = defaultdict(list), defaultdict(list)
    members = ((name, cohort.courses) for name, cohort in problem.cohort_of.items())
    for student, courses in (*problem.requests, *members):
        for course in courses:
            if course not in problem.courses:
                unknown[course].append(student)
            elif course not in problem.asked[student]:
                joint[course].append(student)
    if unknown:
        people = _people(unknown)
        yield Finding(
            cause=f"There is no section of {some(sorted(unknown))}, "
            f"which {counted(len(people), 'student')} asked for.",
            remedy="Add the sections, or correct the codes. Until then those requests are ignored.",
            people=people,
            certain=False,
        )
    if joint:
        people = _people(joint)
        yield Finding(
            cause=f"{counted(len(people), 'student')} asked for {some(sorted(joint))} as well as "
            "for a course that is taught jointly with it, and will be given only that other one.",
            remedy="Remove one request of each two, or teach the courses apart.",
            people=people,
            certain=False,
        )


def _people(by_course: dict[str, list[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(student for own in by_course.values() for student in own))


def idle_rules(problem: SectionProblem) -> Iterator[Finding]:
    applied = {group.position for group in rule_groups(problem)}
    for position, rule in enumerate(problem.rules):
        if position not in applied:
            demand = f"{'must' if rule.hard else 'should'} {rule_type(rule.kind).asks(rule)}"
            cause = f"The rule that {whose(rule)} {demand} is about no section."
            yield Finding(cause=cause, remedy=CHECK_NAMES, certain=False)
    for preference in problem.preferences:
        if not chosen(problem, preference):
            in_words = preference_on_times if preference.names_times else preference_on_rooms
            cause = f"The preference that {in_words(preference)} is about no section."
            yield Finding(cause=cause, remedy=CHECK_NAMES, certain=False)
