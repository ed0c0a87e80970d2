"""Whether the separate and small-group rooms can hold those who need them."""

from collections.abc import Iterator

from solver.core.findings import Finding
from solver.core.placements import SIDE_ROOMS
from solver.core.words import counted
from solver.exams.arrangements import side_needs, side_places
from solver.exams.records import ExamProblem


def too_few(problem: ExamProblem) -> Iterator[Finding]:
    """Find each kind of side room that is too small for one exam, or for all of them."""
    needs = side_needs(problem)
    for kind in SIDE_ROOMS:
        wanted = [need.places for (_, each), need in needs.items() if each == kind]
        if not wanted:
            continue
        places = [len(side_places(problem, kind, period.code)) for period in problem.periods]
        remedy = f"Add rooms with the feature {kind}."
        if max(wanted) > max(places):
            most = counted(max(wanted), "place")
            cause = f"An exam needs {most} in {kind} rooms, of {max(places)}."
            yield Finding(cause, remedy, private=True)
        elif sum(wanted) > sum(places):
            cause = f"{sum(wanted):,} sittings need {kind} rooms, of {sum(places):,} places in all."
            yield Finding(cause, remedy, private=True)
