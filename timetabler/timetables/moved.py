"""How far the working draft is from the live release, quickly enough for every page."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache

from solver.core.placements import Placement
from solver.core.placements import Timetable as Placements
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.timetables.allocations import ROOMS
from timetabler.timetables.bookings import by_event, when_of
from timetabler.timetables.displays import bookings_of, display_for, display_of
from timetabler.timetables.frames import Card, groups_in
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import placements_of, problem_of
from timetabler.timetables.working import live_timetable, working_draft


def changes_since_live(plan: Plan) -> int:
    """Count the events that the working draft has moved, and the students with other groups.

    It is 0 without both a draft and a release.
    """
    live = live_timetable(plan)
    working = working_draft(plan) if live else None
    if live is None or working is None:
        return 0
    return count_moved(live, working) + count_with_other_groups(live, working)


def count_with_other_groups(before: Timetable, after: Timetable) -> int:
    """Count the students who have joined or left any section. It does not read the plan's data."""
    return _count_with_other_groups(before, after, versions=(before.updated, after.updated))


@lru_cache(maxsize=256)
def _count_with_other_groups(
    before: Timetable, after: Timetable, versions: tuple[datetime, datetime]
) -> int:
    """`versions` only keeps the cache up to date."""
    was, now = placements_of(before), placements_of(after)
    students: set[str] = set()
    for code in was | now:
        students |= _students(was, code) ^ _students(now, code)
    return len(students)


def _students(placements: Placements, code: str) -> set[str]:
    return set(placements[code].students) if code in placements else set()


def count_moved(before: Timetable, after: Timetable) -> int:
    """Count the events whose time or allocation differs, as a comparison does."""
    return _count_moved(before, after, versions=(before.updated, after.updated))


@lru_cache(maxsize=256)
def _count_moved(before: Timetable, after: Timetable, versions: tuple[datetime, datetime]) -> int:
    """`versions` only keeps the cache up to date."""
    if display_of(after.plan).allocation is not ROOMS:  # so one event has several placements
        was, now = _positions(before), _positions(after)
        return sum(was.get(code) != now.get(code) for code in was | now)
    moved = moved_between(placements_of(before), placements_of(after))
    if before.snapshot_id != after.snapshot_id:
        moved |= _retimed(before, before.updated, after.snapshot_id)
    return len(moved)


def _positions(timetable: Timetable) -> dict[str, tuple[str, str]]:
    """Return each event's time and allocation, in words."""
    allocation = display_of(timetable.plan).allocation
    return {
        code: (when_of(meetings), allocation.describe(meetings))
        for code, meetings in by_event(bookings_of(timetable)).items()
    }


def moved_between(was: Placements, now: Placements) -> set[str]:
    """Return the events whose slots or rooms differ."""
    return {code for code in was | now if _place(was.get(code)) != _place(now.get(code))}


def regrouped_between(was: Placements, now: Placements, cards: Iterable[Card]) -> set[str]:
    """Return the students who have left one group of a course, and joined another."""
    left: set[tuple[str, str]] = set()
    joined: set[tuple[str, str]] = set()
    for card in cards:
        before, after = _students(was, card.code), _students(now, card.code)
        for course in groups_in(card.group or card.code):
            left.update((student, course) for student in before - after)
            joined.update((student, course) for student in after - before)
    return {student for student, _ in left & joined}


def regrouped(before: Timetable, after: Timetable) -> set[str]:
    """Return the students who have changed group between two timetables."""
    display = display_for(after)
    if not display.has_groups:
        return set()
    snapshots = {before.snapshot_id, after.snapshot_id}
    cards = [card for each in snapshots for card in display.cards(problem_of(after.plan, each))]
    return regrouped_between(placements_of(before), placements_of(after), cards)


def _place(placement: Placement | None) -> tuple[str, set[str]] | None:
    return (placement.slot, {room for room, _ in placement.seats}) if placement else None


@lru_cache(maxsize=32)
def _retimed(timetable: Timetable, updated: datetime, snapshot_id: int) -> frozenset[str]:
    """Return the events that other data give another time, even if they stay in their slots."""
    was = _times(timetable, timetable.snapshot_id)
    now = _times(timetable, snapshot_id)
    return frozenset(code for code in was.keys() & now.keys() if was[code] != now[code])


def _times(timetable: Timetable, snapshot_id: int) -> dict[str, str]:
    plan = timetable.plan
    problem = problem_of(plan, snapshot_id)
    placements = kind_of(plan).parts.carry_over(problem, placements_of(timetable))
    bookings = display_of(plan).bookings(problem, placements)
    return {code: when_of(meetings) for code, meetings in by_event(bookings).items()}
