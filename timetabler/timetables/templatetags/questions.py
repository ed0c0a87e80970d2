"""Filters with which a page owns up to what a timetable's data leave unsaid."""

from collections.abc import Sequence

from django import template

from solver.core.findings import Finding
from timetabler.plans.kinds import kind_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import problem_of

register = template.Library()


@register.filter
def open_questions(timetable: Timetable) -> Sequence[Finding]:
    kind = kind_of(timetable.plan)
    if kind.questions_page is None:  # which saves unpacking the problem
        return ()
    return kind.parts.open_questions(problem_of(timetable.plan, timetable.snapshot_id))
