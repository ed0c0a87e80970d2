"""The views of a roster: people by days, and each skill's posts."""

from collections.abc import Iterator
from datetime import datetime

from solver.core.placements import Timetable
from solver.rosters.records import NOBODY, RosterProblem
from timetabler.browsing.subjects import (
    GROUP,
    PERSON,
    Browsing,
    Everybody,
    Index,
    Shape,
    Subjects,
    index_of,
)
from timetabler.timetables.bookings import Booking


def _by_person(problem: RosterProblem, timetable: Timetable) -> Index:
    """Return everybody's posts. "Nobody" is there only if a post is not filled."""
    posts: dict[str, list[int]] = {person.label: [] for person in problem.people}
    for at, post in enumerate(problem.events):
        placement = timetable.get(post.code)
        holder = problem.slots[problem.slot_index[placement.slot if placement else NOBODY]]
        posts.setdefault(holder.label, []).append(at)
    return posts


def _by_skill(problem: RosterProblem, timetable: Timetable) -> Index:
    return index_of([post.skill] for post in problem.events)


def _starts(problem: RosterProblem) -> list[tuple[datetime, str]]:
    return [(problem.duties[post.duty].span[0], post.code) for post in problem.events]


def _post_bookings(problem: RosterProblem, timetable: Timetable) -> Iterator[Booking]:
    for code, placement in timetable.items():
        duty = problem.duties[problem.events[problem.index[code]].duty]
        holder = problem.slots[problem.slot_index[placement.slot]]
        yield Booking(
            code=code,
            title=duty.holiday,
            start=duty.span[0],
            minutes=duty.minutes,
            people=(holder.label,),
            name=duty.name or duty.holiday or "Duty",
        )


BROWSING: Browsing[RosterProblem] = Browsing(
    subjects=[
        Subjects(
            view="person",
            parameter=PERSON,
            noun="person",
            index=_by_person,
            are_people=True,
            printed_as="person",
        ),
        Subjects(
            view="skill", parameter=GROUP, noun="skill", index=_by_skill, everybody=Everybody.COUNTS
        ),
    ],
    shape=Shape.WEEKS,
    starts=_starts,
    bookings=_post_bookings,
    ranks=lambda problem: {each.label: "Senior" for each in problem.people if each.senior},
)
