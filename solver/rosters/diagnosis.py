"""Which duties cannot be covered, and why, as far as that can be seen before any search."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from solver.core.findings import Diagnosis, Finding
from solver.core.words import counted, listed
from solver.rosters.records import Post, RosterProblem


def diagnose(problem: RosterProblem) -> Diagnosis:
    return Diagnosis((*_each_duty(problem), *_over_time(problem), *_fixed(problem)))


def _each_duty(problem: RosterProblem) -> Iterator[Finding]:
    for at, duty in enumerate(problem.duties):
        needs = [(skill, many, problem.people, skill or "person") for skill, many in duty.needs]
        if problem.weights.senior_needed and any(many for _, many in duty.needs):
            needs.append(("", 1, tuple(p for p in problem.people if p.senior), "senior"))
        for skill, many, people, noun in needs:
            reasons = Counter(problem.bars(person, Post("", at, skill)) for person in people)
            if (able := reasons.pop("", 0)) < many:
                why = listed(
                    f"{n} {'is' if n == 1 else 'are'} {text}" for text, n in reasons.items()
                )
                cause = f"{duty.code} needs {counted(many, noun)}, and {able} can take it."
                remedy = "Add people, or lower the number needed."
                yield Finding(f"{cause} Of the others, {why}." if reasons else cause, remedy)


def _over_time(problem: RosterProblem) -> Iterator[Finding]:
    """What a week needs against its limit, and what two days running need against who there is."""
    rules = problem.weights
    weekly: dict[tuple[date, str], int] = defaultdict(int)
    daily: dict[tuple[date, str], int] = defaultdict(int)
    for duty in problem.duties:
        for skill, many in duty.needs:
            weekly[duty.week, skill * rules.by_skill] += many
            daily[duty.day, skill * rules.by_skill] = max(
                daily[duty.day, skill * rules.by_skill], many
            )
    staff = Counter(skill for each in problem.people for skill in ("", *each.skills))
    for (week, skill), many in weekly.items():
        if 0 < staff[skill] * rules.most_per_week < many:
            cause = (
                f"The week of {week} has {many} posts for "
                f"{counted(staff[skill], skill or 'person')}, with {rules.most_per_week} each."
            )
            yield Finding(cause, "Add people, or raise the week's limit.")
    for (day, skill), many in daily.items():
        both = many + (after := daily.get((day + timedelta(days=1), skill), 0))
        if rules.no_consecutive_days and max(many, after) <= staff[skill] < both:
            cause = f"{day} and the day after need {counted(both, skill or 'person')}"
            cause += f", of {staff[skill]}."
            yield Finding(cause, "Add people, or allow duties on consecutive days.")


def _fixed(problem: RosterProblem) -> Iterator[Finding]:
    for person in problem.people if problem.weights.fixed_duties else ():
        for day in sorted(problem.days.get((person.code, "fixed"), ())):
            posts = [post for post in problem.events if problem.duties[post.duty].day == day]
            if all(problem.bars(person, post) for post in posts):
                but = "may take none" if posts else "there is none"
                cause = f"{person.code} has a fixed duty on {day}, but {but} that day."
                yield Finding(cause, "Change that wish, or add the duty.", people=(person.code,))
