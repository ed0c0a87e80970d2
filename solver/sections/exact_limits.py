"""What the exact method cannot take. This is apart from it, so that asking needs no HiGHS."""

from solver.core.errors import ProblemError
from solver.core.words import some
from solver.sections.choosing import rule_groups
from solver.sections.problem import SectionProblem


def check_exact(problem: SectionProblem) -> None:
    """Refuse a problem that the exact method cannot model, and name all that is in the way."""
    found = []
    asked = {course for courses in problem.asked.values() for course in courses}
    with_groups = [
        code
        for code, course in problem.courses.items()
        if code in asked and len(course.sections) > len(course.compulsory_parts)
    ]
    if with_groups:
        found.append(f"students to be put into groups (in {some(with_groups, 3)})")
    if any(journey.minutes for journey in problem.travel):
        found.append("travel times")
    for kind in dict.fromkeys(group.type for group in rule_groups(problem)):
        if kind.on_rooms or kind.holds is None:
            found.append(f"the rule “{kind.label}”")
    if found:
        raise ProblemError(
            f"The exact method cannot take these: {'; '.join(found)}. Every other method can."
        )
