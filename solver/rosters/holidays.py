"""Preassigning the holiday duties, so that people know theirs before the roster is made."""

from collections import defaultdict
from dataclasses import replace

from solver.core.placements import Placement, Timetable
from solver.rosters.records import Person, RosterProblem, Wish
from solver.rosters.scorer import Sheet


def preassigned(problem: RosterProblem) -> list[Wish]:
    """New fixed duties for each holiday's posts, for those who have had the fewest holidays.

    Those who are fixed on a day already keep it. A post that nobody can take is left to the run.
    """
    problem = replace(problem, weights=replace(problem.weights, rotate_holidays=True))
    held: Timetable = {}
    given: dict[str, list[str]] = defaultdict(list)
    for post in (post for post in problem.events if problem.duties[post.duty].holiday):
        sheet, day = Sheet(problem, held), problem.duties[post.duty].day
        leaders = {person.code for person in problem.people if person.senior}
        unled = problem.weights.senior_needed and leaders.isdisjoint(sheet.team[post.duty].values())
        ranks: dict[Person, tuple[int, ...]] = {}
        for person in (each for each in problem.people if not sheet.hindrance(each, post)):
            fixed, off = (problem.days.get((person.code, kind), set()) for kind in ("fixed", "off"))
            if not (
                problem.weights.no_consecutive_days and any(abs((d - day).days) == 1 for d in fixed)
            ):
                load = len(person.holidays) + len(sheet.posts[person.code])
                ranks[person] = day not in fixed, person.senior != unled, load, day in off
        if chosen := min(ranks, key=ranks.__getitem__, default=None):
            held[post.code] = Placement(chosen.code)
            given[chosen.code] += [str(day)] * ranks[chosen][0]
    return [Wish(person, "fixed", tuple(days)) for person, days in given.items() if days]
