"""A roster as bookings, and as a grid of weeks by weekdays."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from solver.core.placements import Placement, Timetable
from solver.rosters.records import NOBODY, Duty, RosterProblem
from solver.teaching import WEEKDAYS
from timetabler.timetables.bookings import Booking
from timetabler.timetables.grid import Card, Cell, Entry, Frame, Grid, Row, Target

STAR = "\N{BLACK STAR}"


def _short(day: date) -> str:
    return f"{day.day} {day:%b}"


def _which(duty: Duty) -> str:
    """What tells it from the day's other duties."""
    return duty.code.removeprefix(str(duty.day)).strip()


def cards(problem: RosterProblem) -> list[Card]:
    duties = (problem.duties[post.duty] for post in problem.events)
    return [
        Card(p.code, d.holiday, p.skill, (), 0) for p, d in zip(problem.events, duties, strict=True)
    ]


def bookings(problem: RosterProblem, timetable: Timetable) -> Iterator[Booking]:
    teams = defaultdict(list)
    for post in problem.events:
        if (who := timetable.get(post.code, Placement(NOBODY)).period) != NOBODY:
            teams[post.duty].append(who)
    for at, duty in enumerate(problem.duties):
        team = tuple(sorted(set(teams[at])))
        yield Booking(
            duty.code,
            duty.holiday,
            "",
            duty.span[0],
            duty.minutes,
            (),
            team,
            name=duty.name or "Duty",
        )


def grid(problem: RosterProblem, timetable: Timetable) -> Grid:
    entries = defaultdict(list)
    for post in problem.events:
        duty, who = problem.duties[post.duty], timetable.get(post.code, Placement(NOBODY)).period
        person = problem.slots[problem.slot_index[who]]
        note = STAR * person.senior
        entries[duty.day].append(
            Entry(
                person.label,
                "",
                _which(duty) or post.skill,
                (who,),
                note,
                post.skill,
                key=post.code,
            )
        )
    holidays = {duty.day: duty.holiday for duty in problem.duties if duty.holiday}
    rows = []
    for week in sorted({duty.week for duty in problem.duties}):
        days = (week + timedelta(days=ahead) for ahead in range(7))
        cells = (
            Cell("", _short(d), holidays.get(d, ""), tuple(entries[d])) if d in entries else None
            for d in days
        )
        rows.append(Row(_short(week), tuple(cells)))
    return Grid("Week", WEEKDAYS, tuple(rows))


def by_person(problem: RosterProblem, timetable: Timetable) -> Grid:
    """A row for each person, and a column for each week."""
    entries = defaultdict(list)
    for post in problem.events:
        duty, who = problem.duties[post.duty], timetable.get(post.code, Placement(NOBODY)).period
        when = f"{duty.day:%a} {_short(duty.day)}"
        entries[who, duty.week].append(
            Entry(
                when, duty.holiday, _which(duty), (who,), "", f"{who} {post.skill}", key=post.code
            )
        )
    weeks, rows = sorted({duty.week for duty in problem.duties}), []
    for person in problem.slots:
        own = [tuple(entries[person.code, week]) for week in weeks]
        if (many := sum(map(len, own))) or person.code != NOBODY:
            label = f"{person.label}{STAR * person.senior} ({many})"
            rows.append(Row(label, tuple(Cell("", "", "", each) for each in own)))
    return Grid("Person (duties)", tuple(f"Week of {_short(week)}" for week in weeks), tuple(rows))


def frame(problem: RosterProblem) -> Frame:
    placed = (
        (
            f"{_short(duty.week)} {duty.week.year}",
            WEEKDAYS[duty.day.weekday()],
            Target(post.code, f"{_short(duty.day)} {_which(duty)}"),
        )
        for post in problem.events
        for duty in [problem.duties[post.duty]]
    )
    return Frame.of("Week", WEEKDAYS, placed)
