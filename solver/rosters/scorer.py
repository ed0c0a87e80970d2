"""The plain scorer of rosters. The board is tested against it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import combinations

from solver.core.one_room import broken_pins
from solver.core.placements import Timetable
from solver.core.score import Score, Violation, summed
from solver.core.soft_rules import SoftRule, labels_of
from solver.core.words import counted, listed, some
from solver.rosters import rules, wishes
from solver.rosters.records import NOBODY, Person, Post, RosterProblem
from solver.rosters.staffing import Staffing


def score(problem: RosterProblem, timetable: Timetable) -> Score:
    violations = hard_violations(problem, timetable)
    staffing = Staffing(problem, timetable)
    for person in problem.people:
        violations.extend(_unmet_day_wishes(staffing, person))
        violations.extend(_uneven_share(staffing, person))
    violations.extend(_missed_colleagues(staffing))
    return summed(violations, labels_of(rules.soft_rules(problem.weights)))


def hard_violations(problem: RosterProblem, timetable: Timetable) -> list[Violation]:
    staffing = Staffing(problem, timetable)
    violations: list[Violation] = []
    for duty in staffing.teams:
        violations.extend(_empty_posts(staffing, duty))
        violations.extend(_missing_senior(staffing, duty))
    for person in problem.people:
        violations.extend(_barred_posts(staffing, person))
        violations.extend(_overlaps(staffing, person))
        violations.extend(_consecutive_days(staffing, person))
        violations.extend(_overfull_weeks(staffing, person))
        violations.extend(_missed_fixed_duties(staffing, person))
    violations.extend(broken_pins(problem, timetable))
    return violations


def _empty_posts(staffing: Staffing, at: int) -> Iterator[Violation]:
    problem = staffing.problem
    duty = problem.duties[at]
    unfilled = [post for post, holder in staffing.teams[at].items() if holder == NOBODY]
    for skill, needed in duty.needs:
        empty = [post for post in unfilled if post.skill == skill]
        if not empty:
            continue
        noun = skill or "person"
        qualified = [person for person in problem.people if problem.is_qualified(person, skill)]
        why = _explain_absence(staffing, qualified, empty[0], noun)
        yield Violation(
            rules.SHORT.name,
            hard=True,
            message=f"{duty.code} is short of {len(empty)} of its {counted(needed, noun)}. {why}",
            events=tuple(post.code for post in empty),
            size=len(empty),
        )


def _missing_senior(staffing: Staffing, at: int) -> Iterator[Violation]:
    problem = staffing.problem
    if not problem.weights.senior_needed or staffing.has_senior(at):
        return
    seniors = [person for person in problem.people if person.senior]
    why = _explain_absence(staffing, seniors, Post(code="", duty=at, skill=""), noun="senior")
    yield Violation(
        rules.NO_SENIOR.name,
        hard=True,
        message=f"{problem.duties[at].code} has no senior. {why}",
        events=tuple(post.code for post in staffing.teams[at]),
    )


def _explain_absence(staffing: Staffing, people: list[Person], post: Post, noun: str) -> str:
    """Say in a sentence what keeps these people from the post."""
    if not people:
        return f"The plan has no {noun}."
    reasons = Counter(staffing.obstacle(person, post) or "free" for person in people)
    parts = [
        f"{count} {'is' if count == 1 else 'are'} {reason}"
        for reason, count in reasons.most_common()
    ]
    return f"Of {counted(len(people), noun)}, {listed(parts)}."


def _broken(
    rule: str, person: Person, fault: str, posts: Sequence[str] = (), size: int = 1
) -> Violation:
    return Violation(
        rule,
        hard=True,
        message=f"{person.code} {fault}.",
        events=tuple(posts),
        people=(person.code,),
        size=size,
    )


def _barred_posts(staffing: Staffing, person: Person) -> Iterator[Violation]:
    for post in staffing.posts[person.code]:
        if reason := staffing.problem.bars(person, post):
            yield _broken("barred", person, f"has {post.code}, but is {reason}", posts=[post.code])


def _overlaps(staffing: Staffing, person: Person) -> Iterator[Violation]:
    for one, other in combinations(staffing.posts[person.code], 2):
        if other.duty in staffing.problem.overlapping[one.duty]:
            fault = f"has {one.code} and {other.code} at once"
            yield _broken(rules.OVERLAP.name, person, fault, posts=[one.code, other.code])


def _consecutive_days(staffing: Staffing, person: Person) -> Iterator[Violation]:
    if not staffing.problem.weights.no_consecutive_days:
        return
    by_day = staffing.posts_by_day(person.code)
    for day, posts in by_day.items():
        if posts_after := by_day.get(day + timedelta(days=1)):
            fault = f"is on duty on {day} and the day after"
            yield _broken(rules.CONSECUTIVE.name, person, fault, posts=posts + posts_after)


def _overfull_weeks(staffing: Staffing, person: Person) -> Iterator[Violation]:
    problem = staffing.problem
    limit = problem.weights.most_per_week
    if not limit:
        return
    by_week = defaultdict(list)
    for post in staffing.posts[person.code]:
        by_week[problem.duties[post.duty].week].append(post.code)
    for week, posts in by_week.items():
        if len(posts) > limit:
            fault = f"has {len(posts)} duties in the week of {week}, of {limit} allowed"
            yield _broken(rules.OVER_WEEK.name, person, fault, posts, size=len(posts) - limit)


def _missed_fixed_duties(staffing: Staffing, person: Person) -> Iterator[Violation]:
    problem = staffing.problem
    if not problem.weights.fixed_duties:
        return
    by_day = staffing.posts_by_day(person.code)
    for day in sorted(problem.wished_days(person.code, wishes.FIXED) - by_day.keys()):
        yield _broken(rules.FIXED.name, person, f"has a fixed duty on {day}, but is not on duty")


def _unmet(
    problem: RosterProblem,
    rule: SoftRule,
    person: str,
    fault: str,
    posts: Sequence[str] = (),
    count: int = 1,
) -> Violation:
    return Violation(
        rule.name,
        hard=False,
        message=f"{person} {fault}.",
        events=tuple(posts),
        people=(person,),
        count=count,
        size=count,
        cost=getattr(problem.weights, rule.name) * count,
    )


def _unmet_day_wishes(staffing: Staffing, person: Person) -> Iterator[Violation]:
    problem, code = staffing.problem, person.code
    by_day = staffing.posts_by_day(code)
    for day in sorted(problem.wished_days(code, wishes.ON) - by_day.keys()):
        yield _unmet(problem, rules.WANTED, code, f"wanted a duty on {day}")
    covered = staffing.posts_by_covered_day(code)
    for day in sorted(problem.wished_days(code, wishes.OFF) & covered.keys()):
        yield _unmet(problem, rules.UNWANTED, code, f"wanted {day} off", posts=covered[day])


def _uneven_share(staffing: Staffing, person: Person) -> Iterator[Violation]:
    problem = staffing.problem
    if not problem.weights.uneven:
        return
    held = len(staffing.posts[person.code])
    fewest, most = problem.shares[person.code]
    off_by = max(held - most, fewest - held)
    if off_by > 0:
        fault = f"has {counted(held, 'duty')}, where a fair share is {fewest} to {most}"
        yield _unmet(problem, rules.UNEVEN, person.code, fault, count=off_by)


def _missed_colleagues(staffing: Staffing) -> Iterator[Violation]:
    problem = staffing.problem
    for wish in problem.wishes_of(wishes.WITH):
        for post in staffing.posts[wish.person]:
            if set(wish.values).isdisjoint(staffing.teams[post.duty].values()):
                duty = problem.duties[post.duty]
                fault = f"has {duty.code} without any of {some(wish.values, 4)}"
                yield _unmet(problem, rules.COLLEAGUE, wish.person, fault, posts=[post.code])
