"""Which sections a rule or a preference is about."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from solver.core.problem import once_per_problem
from solver.sections.courses import course_code, may_take_both
from solver.sections.problem import SectionProblem
from solver.sections.records import EACH, Preference, Rule, Section
from solver.sections.rules import RuleType, rule_type


class Group(NamedTuple):
    """A rule as it applies to one course, instructor or cohort. Sections are given as events."""

    rule: Rule  # with a name in place of any `EACH`
    position: int  # of the rule as it was stated, in the problem's rules
    events: tuple[int, ...]
    pairs: tuple[tuple[int, int], ...]  # that must keep it, if it is a rule between two

    @property
    def type(self) -> RuleType:
        return rule_type(self.rule.kind)


def chosen(problem: SectionProblem, choice: Rule | Preference) -> list[Section]:
    """Return the sections that fit all that is given, in the order of `sections` or of `parts`."""
    sections: Iterable[Section] = problem.sections.values()
    if choice.sections:
        sections = [problem.sections[code] for code in choice.sections]
    if choice.course not in ("", EACH):
        sections = [each for each in sections if course_code(each) == choice.course]
    if choice.instructor == EACH:
        sections = [each for each in sections if each.instructors]
    elif choice.instructor:
        sections = [each for each in sections if choice.instructor in each.instructors]
    if choice.cohort:
        attended = _attended_whole(problem, choice.cohort)
        sections = [each for each in sections if each.code in attended]
    if choice.parts:
        sections = [each for each in sections if each.part in choice.parts]
        sections.sort(key=lambda section: choice.parts.index(section.part))
    return list(sections)


def _attended_whole(problem: SectionProblem, cohort: str) -> set[str]:
    """Return the sections that all of a cohort attends. Its other groups are yet to be chosen."""
    codes = set()
    named = [each for each in problem.cohorts if cohort in (each.code, EACH)]
    for code in {course for each in named for course in each.courses} & problem.courses.keys():
        parts = problem.courses[code].compulsory_parts
        codes |= {part.sections[0].code for part in parts if len(part.sections) == 1}
    return codes


@once_per_problem
def rule_groups(problem: SectionProblem) -> list[Group]:
    """Return every rule as it applies, where it has any sections."""
    return [
        group
        for position, stated in enumerate(problem.rules)
        for group in groups_of(problem, stated, position)
    ]


def groups_of(problem: SectionProblem, stated: Rule, position: int = 0) -> Iterator[Group]:
    """Yield one rule as it applies. It need not be one of the problem's."""
    for rule in _for_each(problem, stated):
        sections = chosen(problem, rule)
        events = tuple(dict.fromkeys(problem.event_of[each.code] for each in sections))
        if rule_type(rule.kind).holds is None:
            pairs: tuple[tuple[int, int], ...] = ()
        elif len(rule.parts) > 1:
            pairs = _pairs_across_parts(problem, sections)
        else:
            pairs = tuple(combinations(events, 2))
        if events:
            yield Group(rule, position, events, pairs)


def _for_each(problem: SectionProblem, rule: Rule) -> Iterator[Rule]:
    """Yield the rule, or a copy for each course, instructor or cohort that it is to hold for."""
    if rule.course == EACH:
        copies = [replace(rule, course=code) for code in problem.courses]
    elif rule.instructor == EACH:
        copies = [replace(rule, instructor=name) for name in problem.taught]
    elif rule.cohort == EACH:
        copies = [replace(rule, cohort=cohort.code) for cohort in problem.cohorts]
    else:
        yield rule
        return
    for copy in copies:
        if EACH in (copy.course, copy.instructor, copy.cohort) and copy != rule:
            yield from _for_each(problem, copy)
        else:
            yield copy


def _pairs_across_parts(
    problem: SectionProblem, sections: list[Section]
) -> tuple[tuple[int, int], ...]:
    """Return the pairs that one student could have, so that groups of one part are left free."""
    pairs = (
        (problem.event_of[one.code], problem.event_of[other.code])
        for one, other in combinations(sections, 2)
        if one.part != other.part and may_take_both(one, other, problem.sections)
    )
    return tuple(dict.fromkeys((first, second) for first, second in pairs if first != second))
