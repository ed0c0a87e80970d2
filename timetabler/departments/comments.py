"""Departments' comments: making and resolving them, and the events on which they sit."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.departments.access import Department
from timetabler.departments.description import described
from timetabler.departments.models import Comment
from timetabler.departments.references import Rows
from timetabler.plans.cell_words import titled
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.timetables.bookings import Booking, by_event, when_of
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.frames import Card, groups_in
from timetabler.timetables.models import Timetable

MOST_COMMENTS = 1000  # of one department in one plan


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One of a department's events in a timetable. It says nothing of who attends."""

    code: str  # in the timetable
    own_code: str  # in the plan, which differs where it is held together with another
    row_id: int | None
    title: str
    codes: str
    when: str
    rooms: str
    comments: list[Comment]


class Threads:
    """Some of a plan's comments, found by any code that their events have had."""

    def __init__(self, plan: Plan, comments: Iterable[Comment]) -> None:
        self.description = described(plan)
        self.rows = Rows(plan, self.description.events.name)
        self._by_code: dict[str, list[Comment]] = {}
        for comment in comments:
            for code in {comment.code, self.rows.code_now(comment.row_id, comment.code)}:
                if code is not None:
                    self._by_code.setdefault(code, []).append(comment)

    def codes_in_plan(self, event: Card | Booking) -> list[str]:
        codes = (event.code, *event.other_codes)
        return [self.description.code_in_plan(code, self.rows.ids) for code in codes]

    def on(self, event: Card | Booking) -> list[Comment]:
        found = {each for code in self.codes_in_plan(event) for each in self._by_code.get(code, ())}
        return sorted(found, key=lambda comment: comment.pk)


def entries_of(department: Department, timetable: Timetable, own: Collection[str]) -> list[Entry]:
    """Return the department's part of a timetable in time order. `own` has its events' codes."""
    threads = Threads(department.plan, department.own(department.plan.comments.all()))
    entries = []
    for meetings in by_event(bookings_of(timetable)).values():
        first = meetings[0]
        codes = threads.codes_in_plan(first)
        own_codes = [code for code in codes if code in own]
        # The timetable's own data say whose an event is that the plan has renamed or deleted.
        is_unknown = codes[0] not in threads.rows.ids
        if is_unknown and any(map(department.is_called, groups_in(first.group))):
            own_codes.append(codes[0])
        if own_codes:
            entries.append(
                Entry(
                    code=first.code,
                    own_code=own_codes[0],
                    row_id=threads.rows.ids.get(own_codes[0]),
                    title=first.title,
                    codes=first.codes,
                    when=when_of(meetings),
                    rooms=first.rooms,
                    comments=threads.on(first),
                )
            )
    return entries


@transaction.atomic
def add(department: Department, entry: Entry, text: str) -> None:
    plan, user = lock_plan(department.plan.pk), department.member.user
    if len(department.own(plan.comments.all())) >= MOST_COMMENTS:
        raise ProblemError(f"A department can make at most {MOST_COMMENTS:,} comments.")
    event = titled(entry.codes, entry.title)
    plan.comments.create(
        department=department.name,
        who=user.name,
        row_id=entry.row_id,
        code=entry.own_code,
        event=event,
        held=", ".join(filter(None, (entry.when, entry.rooms))),
        text=text,
    )
    audit.record(user, Activity.EDIT, f"{department.name} commented on {event}.", plan)


@transaction.atomic
def resolve(comment: Comment, user: User, reply: str) -> None:
    comment.resolved, comment.resolved_by, comment.reply = timezone.now(), user.name, reply
    comment.save()
    text = f"Resolved a comment of {comment.department} on {comment.event}."
    audit.record(user, Activity.EDIT, text, comment.plan)


@transaction.atomic
def reopen(comment: Comment, user: User) -> None:
    comment.resolved, comment.resolved_by, comment.reply = None, "", ""
    comment.save()
    text = f"Reopened a comment of {comment.department} on {comment.event}."
    audit.record(user, Activity.EDIT, text, comment.plan)
