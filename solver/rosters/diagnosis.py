"""Which duties cannot be covered, and why, as far as that can be seen before any search."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from solver.core.findings import Diagnosis, Finding
from solver.core.words import counted, listed
from solver.rosters import wishes
from solver.rosters.records import Post, RosterProblem


def diagnose(problem: RosterProblem) -> Diagnosis:
    return Diagnosis(
        findings=(
            *_short_duties(problem),
            *_short_weeks(problem),
            *_short_consecutive_days(problem),
            *_impossible_fixed_duties(problem),
        )
    )


def _short_duties(problem: RosterProblem) -> Iterator[Finding]:
    """Find duties that too few people, or no senior, may take."""
    everybody = set(range(len(problem.people)))
    seniors = {at for at in everybody if problem.people[at].senior}
    for at, duty in enumerate(problem.duties):
        for skill, needed in duty.needs:
            post = Post(code="", duty=at, skill=skill)
            yield from _shortage(problem, post, needed, everybody, noun=skill or "person")
        if problem.weights.senior_needed and any(needed for _, needed in duty.needs):
            post = Post(code="", duty=at, skill="")
            yield from _shortage(problem, post, needed=1, people=seniors, noun="senior")


def _shortage(
    problem: RosterProblem, post: Post, needed: int, people: set[int], noun: str
) -> Iterator[Finding]:
    """Yield a finding if fewer of these people than are needed may take such a post.

    People go by their positions.
    """
    barred = people & problem.barred_from(post)
    able = len(people) - len(barred)
    if able >= needed:
        return
    reasons = Counter(problem.bars(problem.people[at], post) for at in sorted(barred))
    duty = problem.duties[post.duty]
    cause = f"{duty.code} needs {counted(needed, noun)}, and {able} can take it."
    if reasons:
        parts = [
            f"{count} {'is' if count == 1 else 'are'} {reason}" for reason, count in reasons.items()
        ]
        cause += f" Of the others, {listed(parts)}."
    yield Finding(cause, remedy="Add people, or lower the number needed.")


def _headcounts(problem: RosterProblem) -> Counter[str]:
    """Count the people with each skill. Everyone has the skill ""."""
    return Counter(skill for person in problem.people for skill in ("", *person.skills))


def _skill_in_force(problem: RosterProblem, skill: str) -> str:
    return skill if problem.weights.by_skill else ""


def _short_weeks(problem: RosterProblem) -> Iterator[Finding]:
    """Find weeks with more posts than their people may take within the weekly limit."""
    limit, headcounts = problem.weights.most_per_week, _headcounts(problem)
    posts: dict[tuple[date, str], int] = defaultdict(int)
    for duty in problem.duties:
        for skill, needed in duty.needs:
            posts[duty.week, _skill_in_force(problem, skill)] += needed
    for (week, skill), needed in posts.items():
        if 0 < headcounts[skill] * limit < needed:
            people = counted(headcounts[skill], skill or "person")
            yield Finding(
                cause=f"The week of {week} has {needed} posts for {people}, with {limit} each.",
                remedy="Add people, or raise the week's limit.",
            )


def _short_consecutive_days(problem: RosterProblem) -> Iterator[Finding]:
    """Find two days in a row that can each be covered, but not by different people."""
    if not problem.weights.no_consecutive_days:
        return
    headcounts = _headcounts(problem)
    largest_need: dict[tuple[date, str], int] = defaultdict(int)
    for duty in problem.duties:
        for skill, needed in duty.needs:
            key = duty.day, _skill_in_force(problem, skill)
            largest_need[key] = max(largest_need[key], needed)
    for (day, skill), today in largest_need.items():
        tomorrow = largest_need.get((day + timedelta(days=1), skill), 0)
        if max(today, tomorrow) <= headcounts[skill] < today + tomorrow:
            people = counted(today + tomorrow, skill or "person")
            yield Finding(
                cause=f"{day} and the day after need {people}, of {headcounts[skill]}.",
                remedy="Add people, or allow duties on consecutive days.",
            )


def _impossible_fixed_duties(problem: RosterProblem) -> Iterator[Finding]:
    if not problem.weights.fixed_duties:
        return
    posts_on = defaultdict(list)
    for post in problem.events:
        posts_on[problem.duties[post.duty].day].append(post)
    for person in problem.people:
        for day in sorted(problem.wished_days(person.code, wishes.FIXED)):
            posts = posts_on[day]
            if all(problem.bars(person, post) for post in posts):
                reason = "may take none" if posts else "there is none"
                yield Finding(
                    cause=f"{person.code} has a fixed duty on {day}, but {reason} that day.",
                    remedy="Change that wish, or add the duty.",
                    people=(person.code,),
                )
