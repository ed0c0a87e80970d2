"""The plain scorer of rosters. The board is tested against it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import chain, combinations

from solver.core.placements import Timetable, known
from solver.core.score import Score, Violation, summed
from solver.core.words import counted, listed, some
from solver.rosters.records import NOBODY, Person, Post, RosterProblem
from solver.teaching import broken_pins

LABELS = {
    "wanted": "wanted days missed",
    "unwanted": "unwanted days on duty",
    "colleague": "duties without a chosen colleague",
    "uneven": "duties above or below a fair share",
}
DAY = timedelta(days=1)


class Sheet:
    """Who has what, laid out for the checks to read."""

    def __init__(self, problem: RosterProblem, timetable: Timetable) -> None:
        known("The roster", "post", timetable, problem.index)
        known("The roster", "person", (at.period for at in timetable.values()), problem.slot_index)
        self.problem, self.rules = problem, problem.weights
        self.posts: dict[str, list[Post]] = {each.code: [] for each in problem.people}
        self.team: dict[int, dict[Post, str]] = defaultdict(dict)
        for post in problem.events:
            who = timetable[post.code].period if post.code in timetable else NOBODY
            self.team[post.duty][post] = who
            self.posts.get(who, []).append(post)

    def by_day(self, person: str) -> dict[date, list[str]]:
        found = defaultdict(list)
        for post in self.posts[person]:
            found[self.problem.duties[post.duty].day].append(post.code)
        return dict(found)

    def hindrance(self, person: Person, post: Post) -> str:
        """Why the person could not take the post as well as those that they have."""
        problem, rules = self.problem, self.rules
        duty, own = problem.duties[post.duty], [p for p in self.posts[person.code] if p != post]
        held = [problem.duties[each.duty] for each in own]
        if reason := problem.bars(person, post):
            return reason
        if any(each.duty in problem.overlapping[post.duty] for each in own):
            return "on duty then already"
        if rules.no_consecutive_days and any(abs(each.day - duty.day) == DAY for each in held):
            return "on duty the day before or after"
        if 0 < rules.most_per_week <= sum(each.week == duty.week for each in held):
            return f"at the week's limit of {rules.most_per_week}"
        return ""


def score(problem: RosterProblem, timetable: Timetable) -> Score:
    labels = {
        rule: words for rule, words in LABELS.items() if rule != "uneven" or problem.weights.uneven
    }
    soft = _wishes(Sheet(problem, timetable))
    return summed([*hard_violations(problem, timetable), *soft], labels)


def hard_violations(problem: RosterProblem, timetable: Timetable) -> list[Violation]:
    sheet = Sheet(problem, timetable)
    own = (_own(sheet, person) for person in problem.people)
    return list(chain(_cover(sheet), *own, broken_pins(problem, timetable)))


def _why(sheet: Sheet, people: list[Person], post: Post, noun: str) -> str:
    reasons = Counter(sheet.hindrance(person, post) or "free" for person in people)
    if not reasons:
        return f"The plan has no {noun}."
    parts = (f"{many} {'is' if many == 1 else 'are'} {why}" for why, many in reasons.most_common())
    return f"Of {counted(len(people), noun)}, {listed(parts)}."


def _cover(sheet: Sheet) -> Iterator[Violation]:
    problem = sheet.problem
    seniors = [each for each in problem.people if each.senior]
    for at, team in sheet.team.items():
        duty = problem.duties[at]
        for skill, needed in duty.needs:
            if empty := [
                post for post, who in team.items() if who == NOBODY and post.skill == skill
            ]:
                able = [
                    p for p in problem.people if problem.bars(p, empty[0]) != "without the skill"
                ]
                noun, many = skill or "person", len(empty)
                message = f"{duty.code} is short of {many} of its {counted(needed, noun)}. "
                message += _why(sheet, able, empty[0], noun)
                yield Violation("short", True, message, tuple(p.code for p in empty), size=many)
        if sheet.rules.senior_needed and not any(each.code in team.values() for each in seniors):
            why = _why(sheet, seniors, Post("", at, ""), "senior")
            yield Violation(
                "no_senior", True, f"{duty.code} has no senior. {why}", tuple(p.code for p in team)
            )


def _own(sheet: Sheet, person: Person) -> Iterator[Violation]:
    problem, rules, who = sheet.problem, sheet.rules, person.code
    posts, days = sheet.posts[who], sheet.by_day(who)

    def broken(rule: str, text: str, codes: list[str], size: int = 1) -> Violation:
        return Violation(rule, True, f"{who} {text}.", tuple(codes), (who,), size=size)

    for post in posts:
        if reason := problem.bars(person, post):
            yield broken("barred", f"has {post.code}, but is {reason}", [post.code])
    for a, b in combinations(posts, 2):
        if b.duty in problem.overlapping[a.duty]:
            yield broken("overlap", f"has {a.code} and {b.code} at once", [a.code, b.code])
    for day in (day for day in days if rules.no_consecutive_days and day + DAY in days):
        yield broken(
            "consecutive", f"is on duty on {day} and the day after", days[day] + days[day + DAY]
        )
    weeks = defaultdict(list)
    for post in posts:
        weeks[problem.duties[post.duty].week].append(post.code)
    for week, codes in weeks.items():
        if 0 < rules.most_per_week < len(codes):
            text = (
                f"has {len(codes)} duties in the week of {week}, of {rules.most_per_week} allowed"
            )
            yield broken("over_week", text, codes, len(codes) - rules.most_per_week)
    for day in sorted(problem.days.get((who, "fixed"), ()) if rules.fixed_duties else ()):
        if day not in days:
            yield broken("fixed", f"has a fixed duty on {day}, but is not on duty", [])


def _wishes(sheet: Sheet) -> Iterator[Violation]:
    problem = sheet.problem

    def unmet(rule: str, who: str, text: str, codes: list[str], many: int = 1) -> Violation:
        cost = getattr(sheet.rules, rule) * many
        return Violation(rule, False, f"{who} {text}.", tuple(codes), (who,), many, many, cost)

    for who, posts in sheet.posts.items():
        days, (least, most) = sheet.by_day(who), problem.shares[who]
        for day in sorted(problem.days.get((who, "on"), set()) - days.keys()):
            yield unmet("wanted", who, f"wanted a duty on {day}", [])
        for day in sorted(problem.days.get((who, "off"), set()) & days.keys()):
            yield unmet("unwanted", who, f"wanted {day} off", days[day])
        if sheet.rules.uneven and (off := max(len(posts) - most, least - len(posts), 0)):
            text = f"has {counted(len(posts), 'duty')}, where a fair share is {least} to {most}"
            yield unmet("uneven", who, text, [], off)
    for wish in (each for each in problem.wishes if each.kind == "with"):
        for post in sheet.posts[wish.person]:
            if set(wish.values).isdisjoint(sheet.team[post.duty].values()):
                text = f"has {problem.duties[post.duty].code} without any of {some(wish.values, 4)}"
                yield unmet("colleague", wish.person, text, [post.code])
