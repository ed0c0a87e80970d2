"""A roster as a CSV file, with a row for each post that is filled."""

from solver.core.placements import Placement, Timetable
from solver.rosters.records import NOBODY, Person, Post, RosterProblem, carry_over
from timetabler.tables import cells, typed
from timetabler.tables.reading.inspection import read_described
from timetabler.tables.table import Column, Table, Values
from timetabler.tables.writer import as_csv

_ROSTER = Table(
    "roster",
    (
        Column("date", typed.day, required=True),
        Column("person", cells.code, required=True),
        Column("duty", cells.text, default=""),
        Column("start", typed.clock),
        Column("skill", cells.code),
    ),
)


def write_timetable(problem: RosterProblem, timetable: Timetable) -> str:
    rows: list[tuple[object, ...]] = [
        ("date", "person", "duty", "start", "end", "skill", "holiday")
    ]
    for post in problem.events:
        duty, who = problem.duties[post.duty], timetable.get(post.code, Placement(NOBODY)).period
        if who != NOBODY:
            end = duty.start and duty.span[1].time()
            rows.append((duty.day, who, duty.name, duty.start, end, post.skill, duty.holiday))
    return as_csv(rows)


def read_timetable(
    problem: RosterProblem, data: bytes, name: str, outdated: bool = False
) -> Timetable:
    """Each row takes an empty post that fits what it says."""
    timetable: Timetable = {}
    for row in read_described(_ROSTER, data, name):
        given = row.values
        fitting = [
            post
            for post in problem.events
            if (duty := problem.duties[post.duty]).day == given["date"]
            and post.code not in timetable
            and given["duty"] in ("", duty.name)
            and given["start"] in (None, duty.start)
            and given["skill"] in (None, post.skill)
        ]
        if outdated and not (fitting and given["person"] in problem.slot_index):
            continue
        row.must_know("person", given["person"], problem.slot_index)
        if not fitting:
            raise row.error(f"{given['date']} has no such post left for {given['person']}.")
        person = problem.slots[problem.slot_index[given["person"]]]
        timetable[_closest(problem, fitting, person, given).code] = Placement(person.code)
    return carry_over(problem, timetable)


def _closest(problem: RosterProblem, posts: list[Post], person: Person, given: Values) -> Post:
    """A blank cell may mean a duty with no name, or a file that gives only dates and people."""

    def misfit(post: Post) -> tuple[bool, ...]:
        duty = problem.duties[post.duty]
        other = (duty.name, duty.start) != (given["duty"], given["start"])
        return other, bool(problem.bars(person, post)), bool(post.skill)

    return min(posts, key=misfit)
