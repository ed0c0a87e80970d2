"""Who has which posts in a roster, and what keeps a person from taking another."""

from collections import defaultdict
from datetime import date

from solver.core.placements import Timetable, known
from solver.rosters import rules
from solver.rosters.records import NOBODY, Person, Post, RosterProblem


class Staffing:
    """A roster's posts by person and by duty. A post that is not placed is nobody's."""

    def __init__(self, problem: RosterProblem, timetable: Timetable) -> None:
        holders = (placement.slot for placement in timetable.values())
        known("The roster", "post", timetable, problem.index)
        known("The roster", "person", holders, problem.slot_index)
        self.problem = problem
        self.posts: dict[str, list[Post]] = {person.code: [] for person in problem.people}
        self.teams: dict[int, dict[Post, str]] = defaultdict(dict)  # each post's holder, by duty
        for post in problem.events:
            holder = timetable[post.code].slot if post.code in timetable else NOBODY
            self.teams[post.duty][post] = holder
            if holder != NOBODY:
                self.posts[holder].append(post)

    def posts_by_day(self, person: str) -> dict[date, list[str]]:
        """Return the codes of a person's posts, for each day on which any starts."""
        by_day = defaultdict(list)
        for post in self.posts[person]:
            by_day[self.problem.duties[post.duty].day].append(post.code)
        return dict(by_day)

    def posts_by_covered_day(self, person: str) -> dict[date, list[str]]:
        """Return the codes of a person's posts, for each day of which any takes a part."""
        by_day = defaultdict(list)
        for post in self.posts[person]:
            for day in self.problem.duties[post.duty].days:
                by_day[day].append(post.code)
        return dict(by_day)

    def has_senior(self, duty: int) -> bool:
        team = self.teams[duty].values()
        return any(person.senior and person.code in team for person in self.problem.people)

    def obstacle(self, person: Person, post: Post) -> str:
        """Say why the person could not take the post as well as their others, or return ""."""
        problem, weights = self.problem, self.problem.weights
        if reason := problem.bars(person, post):
            return reason
        other_posts = [other for other in self.posts[person.code] if other != post]
        if any(other.duty in problem.overlapping[post.duty] for other in other_posts):
            return rules.OVERLAP.reason
        duty = problem.duties[post.duty]
        other_duties = [problem.duties[other.duty] for other in other_posts]
        adjoins = any(abs((other.day - duty.day).days) == 1 for other in other_duties)
        if weights.no_consecutive_days and adjoins:
            return rules.CONSECUTIVE.reason
        in_week = sum(other.week == duty.week for other in other_duties)
        if weights.most_per_week and in_week >= weights.most_per_week:
            return f"at the week's limit of {weights.most_per_week}"
        return ""
