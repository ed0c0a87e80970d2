"""A roster as bookings, and as grids of weeks by weekdays and of people by weeks."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from solver.core.placements import Timetable
from solver.rosters.records import NOBODY, Person, Post, RosterProblem
from solver.teaching import WEEKDAYS
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card, Frame, Target

STAR = "\N{BLACK STAR}"
ALL_DAY = "All day"
MOST_DAYS = 30  # that get a row of tiles each


def starred(person: Person) -> str:
    """Return the person's name, with a star for a senior."""
    return person.label + STAR if person.senior else person.label


def post_cards(problem: RosterProblem) -> list[Card]:
    return [
        Card(code=post.code, title=problem.duties[post.duty].holiday, group=post.skill)
        for post in problem.events
    ]


def post_frame(problem: RosterProblem) -> Frame:
    """Give the posts that start together a tile.

    A short roster has a row for each day and a column for each start. A long one has weeks.
    """
    posts: dict[tuple[date, str], list[str]] = defaultdict(list)
    for post in sorted(problem.events, key=lambda post: problem.duties[post.duty].span):
        duty = problem.duties[post.duty]
        posts[duty.day, f"{duty.start:%H:%M}" if duty.start else ""].append(post.code)
    starts = sorted({start for _, start in posts})
    by_day = 1 < len(starts) <= len(WEEKDAYS) and len({day for day, _ in posts}) <= MOST_DAYS
    targets = []
    for (day, start), codes in posts.items():
        if by_day:
            row, column, heading = f"{day:%a} {_day_and_month(day)}", start or ALL_DAY, ""
        else:
            monday = day - timedelta(days=day.weekday())
            row, column = f"{_day_and_month(monday)} {monday.year}", WEEKDAYS[day.weekday()]
            heading = f"{_day_and_month(day)} {start}" if len(starts) > 1 else _day_and_month(day)
        target = Target(
            code=f"{day}T{start}",
            label=f"{day:%a} {_day_and_month(day)}, {start}".removesuffix(", "),
            row=row,
            column=column,
            heading=heading,
            events=tuple(codes),
        )
        targets.append(target)
    if by_day:
        columns = [start or ALL_DAY for start in starts]
        return Frame.of(corner="Day", columns=columns, targets=targets)
    return Frame.of(corner="Week", columns=WEEKDAYS, targets=targets)


def duty_bookings(problem: RosterProblem, timetable: Timetable) -> Iterator[Booking]:
    teams = defaultdict(set)
    for post in problem.events:
        holder = _holder(post, timetable)
        if holder != NOBODY:
            teams[post.duty].add(holder)
    for index, duty in enumerate(problem.duties):
        yield Booking(
            code=duty.code,
            title=duty.holiday,
            start=duty.span[0],
            minutes=duty.minutes,
            ends_by_clock=True,
            people=tuple(sorted(teams[index])),
            name=duty.name or "Duty",
        )


def _holder(post: Post, timetable: Timetable) -> str:
    placement = timetable.get(post.code)
    return placement.slot if placement else NOBODY


def _day_and_month(day: date) -> str:
    return f"{day.day} {day:%b}"
