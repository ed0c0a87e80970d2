"""Instructors' clashes, and the overlaps and long waits of linked sections."""

from collections.abc import Iterator, Mapping

from solver.core.score import Violation
from solver.core.words import counted, listed
from solver.sections.links import links_of
from solver.sections.problem import SectionProblem
from solver.sections.records import PROXIMITY
from solver.sections.rules import Position


def instructor_clashes(
    problem: SectionProblem, positions: Mapping[int, Position]
) -> Iterator[Violation]:
    """Yield each pair of sections that needs one instructor in two places.

    An overlap is a heavy conflict as well, so that costs stay those of the published model.
    """
    for first, second in problem.taught_together:
        if first not in positions or second not in positions:
            continue
        one, other = positions[first], positions[second]
        if not problem.clash(one, other):
            continue
        codes = (problem.events[first].code, problem.events[second].code)
        instructors = problem.shared_instructors(first, second)
        if one.time.gap(other.time) < 0:
            message = f"{listed(codes)} need {listed(instructors)} at the same time."
        else:
            message = (
                f"{listed(codes)} leave {listed(instructors)} too little time to get between "
                f"{one.room} and {other.room}."
            )
        yield Violation("clash", hard=True, message=message, events=codes, people=instructors)


def overlaps_and_waits(
    problem: SectionProblem, positions: Mapping[int, Position]
) -> Iterator[Violation]:
    for (first, second), link in links_of(problem).items():
        if first not in positions or second not in positions:
            continue
        time, other_time = positions[first].time, positions[second].time
        codes = (problem.events[first].code, problem.events[second].code)
        shared = problem.shared_instructors(first, second)
        if shared:
            who = f"{' and '.join(shared)} {'teaches' if len(shared) == 1 else 'teach'} both"
        else:
            who = f"{counted(link.students, 'student')} may take both"

        if problem.overlap(time, other_time):
            yield Violation(
                link.severity,
                hard=False,
                message=f"{listed(codes)} overlap, and {who}.",
                events=codes,
                people=shared,
                cost=problem.weights.overlap_cost(link.severity),
            )
        hours = time.idle_hours(other_time)
        student_hours = link.students * hours
        if student_hours:
            apart = f"{counted(hours, 'hour')} apart over the week"
            yield Violation(
                PROXIMITY.name,
                hard=False,
                message=f"{listed(codes)} are {apart}, and {who}.",
                events=codes,
                people=shared,
                count=student_hours,
                size=student_hours,
                cost=problem.weights.proximity * student_hours,
            )
