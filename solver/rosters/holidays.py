"""Preassigning the holiday duties, so that people know theirs before the roster is made."""

from dataclasses import replace

from solver.core.placements import Placement, Timetable
from solver.rosters import wishes
from solver.rosters.records import Person, Post, RosterProblem, Wish
from solver.rosters.staffing import Staffing


def preassigned(problem: RosterProblem) -> list[Wish]:
    """Return new fixed duties for each holiday's posts, for those who have had fewest holidays.

    Those who are fixed on a day already keep it. A post that nobody can take is left to the run.
    """
    problem = replace(problem, weights=replace(problem.weights, rotate_holidays=True))
    roster: Timetable = {}
    new_days: dict[str, list[str]] = {}
    for post in problem.events:
        duty = problem.duties[post.duty]
        if not duty.holiday:
            continue
        person = _choose_person(Staffing(problem, roster), post)
        if person is None:
            continue
        roster[post.code] = Placement(person.code)
        days = new_days.setdefault(person.code, [])
        if duty.day not in problem.wished_days(person.code, wishes.FIXED):
            days.append(str(duty.day))
    return [
        Wish(person, kind=wishes.FIXED.name, values=tuple(days))
        for person, days in new_days.items()
        if days
    ]


def _choose_person(staffing: Staffing, post: Post) -> Person | None:
    """Return the person who should have a holiday's post, or None if nobody can take it."""
    problem = staffing.problem
    duty = problem.duties[post.duty]
    day = duty.day
    needs_senior = problem.weights.senior_needed and not staffing.has_senior(post.duty)

    def can_take(person: Person) -> bool:
        fixed_days = problem.wished_days(person.code, wishes.FIXED)
        adjoins_fixed_day = any(abs((fixed - day).days) == 1 for fixed in fixed_days)
        if problem.weights.no_consecutive_days and adjoins_fixed_day:
            return False
        return not staffing.obstacle(person, post)

    def rank(person: Person) -> tuple[bool, bool, int, bool]:
        """Lower is better. Seniors are kept for the duties that need one."""
        is_fixed = day in problem.wished_days(person.code, wishes.FIXED)
        holidays = len(person.holidays) + len(staffing.posts[person.code])
        wants_off = not problem.wished_days(person.code, wishes.OFF).isdisjoint(duty.days)
        return not is_fixed, person.senior != needs_senior, holidays, wants_off

    return min(filter(can_take, problem.people), key=rank, default=None)
