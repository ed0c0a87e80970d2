"""A roster as a CSV file, with a row for each post that is filled."""

from collections import defaultdict
from datetime import time
from functools import partial

from solver.core.placements import Placement, Timetable
from solver.rosters.records import NOBODY, Person, Post, RosterProblem, carry_over
from timetabler.tables.codes import Codes
from timetabler.tables.reading.result import Reading
from timetabler.tables.table import Row
from timetabler.tables.timetable_file import TimetableFile, read_placements
from timetabler.tables.writer import as_csv

FIELDS = {
    "date": ("date",),
    "person": ("person", "people", "staff", "name"),
    "duty": ("duty", "shift"),
    "start": ("start",),
    "skill": ("skill",),
}
UNNAMED = "Duty"  # what reports call a duty that has no name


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
    problem: RosterProblem,
    data: bytes,
    name: str,
    outdated: bool = False,
    reading: Reading | None = None,
) -> Timetable:
    """Each person in a row takes an empty post that fits what the row says."""
    place = partial(_place, problem)
    reading = reading or Reading(name)
    return read_placements(data, reading, fields=FIELDS, place=place, outdated=outdated)


def _place(problem: RosterProblem, file: TimetableFile) -> Timetable:
    file.require("date", remedy="Give the date of each duty.")
    file.require("person", remedy="Say who has each duty.")
    people = Codes(problem.slot_index)
    posts_on = defaultdict(list)
    for post in problem.events:
        posts_on[problem.duties[post.duty].day].append(post)
    date_of = file.date_reader(posts_on)
    holders: dict[Post, Person] = {}
    for row in file.rows:
        with file.noting_faults():
            day, start = date_of(row), file.start(row)
            posts = [post for post in posts_on.get(day, ()) if _fits(problem, post, row, start)]
            for code in file.codes(row, "person", row.values["person"], people):
                if code not in people:
                    continue
                free = [post for post in posts if post not in holders]
                if not free:
                    raise file.unknown(row, f"{day} has no such post left for {code}.")
                person = problem.slots[problem.slot_index[code]]
                holders[_closest(problem, free, person, row, start)] = person
    if not file.has("skill"):
        holders = _by_skill(problem, holders)
    timetable = {post.code: Placement(person.code) for post, person in holders.items()}
    return carry_over(problem, timetable)


def _fits(problem: RosterProblem, post: Post, row: Row, start: time | None) -> bool:
    duty = problem.duties[post.duty]
    return (
        row.values["duty"].casefold() in ("", (duty.name or UNNAMED).casefold())
        and start in (None, duty.start)
        and row.values["skill"].casefold() in ("", post.skill.casefold())
    )


def _closest(
    problem: RosterProblem, posts: list[Post], person: Person, row: Row, start: time | None
) -> Post:
    """A blank cell may mean a duty with no name, or a file that gives only dates and people."""

    def misfit(post: Post) -> tuple[bool, ...]:
        duty = problem.duties[post.duty]
        name_unsaid = bool(duty.name) and not row.values["duty"]
        other = name_unsaid or duty.start != start
        return other, bool(problem.bars(person, post)), bool(post.skill)

    return min(posts, key=misfit)


def _by_skill(problem: RosterProblem, holders: dict[Post, Person]) -> dict[Post, Person]:
    """Share each duty's posts among its people again, so that as many as can have the skill."""
    posts_of = defaultdict(list)
    for post in problem.events:
        posts_of[post.duty].append(post)
    matched: dict[Post, Person] = {}

    def find_post(person: Person, duty: int, tried: set[Post]) -> bool:
        for post in sorted(posts_of[duty], key=lambda post: post in matched):
            if post in tried or not problem.is_qualified(person, post.skill):
                continue
            tried.add(post)
            if post not in matched or find_post(matched[post], duty, tried):
                matched[post] = person
                return True
        return False

    left = []
    for post, person in holders.items():
        if not find_post(person, post.duty, set()):
            left.append((post.duty, person))
    for duty, person in left:
        matched[next(post for post in posts_of[duty] if post not in matched)] = person
    return matched
