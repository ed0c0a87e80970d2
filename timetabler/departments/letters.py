"""The messages that departments' members are sent. Each gets one, however many they act for."""

from collections.abc import Sequence
from typing import NamedTuple

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse

from solver.core.words import counted, some
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Member, User
from timetabler.departments.models import Reminder, consultation_of
from timetabler.departments.progress import Progress
from timetabler.mail.outbox import Letter, send_later
from timetabler.plans.models import Plan
from timetabler.timetables.displays import display_of
from timetabler.wording import one_line


class Occasion(NamedTuple):
    purpose: str  # the mailing's title
    subject: str  # with {plan} and {events}
    template: str
    page: str  # of a department's, to which it leads


OPENING = Occasion(
    purpose="Opening the plan to departments",
    subject="{plan}: please confirm your {events}",
    template="departments/letters/opening.txt",
    page="events",
)
REMINDER = Occasion(
    purpose="Reminders to departments",
    subject="{plan}: your {events} are still to be confirmed",
    template="departments/letters/reminder.txt",
    page="events",
)
SHARING = Occasion(
    purpose="Sharing a draft with departments",
    subject="{plan}: a draft timetable for your comments",
    template="departments/letters/sharing.txt",
    page="timetable",
)


def write_to(plan: Plan, departments: Sequence[Progress], occasion: Occasion, by: User) -> int:
    """Put a letter for each member of these departments into the outbox, and count them."""
    acting_for: dict[Member, list[Progress]] = {}
    for department in departments:
        for member in department.members:
            acting_for.setdefault(member, []).append(department)
    if not acting_for:
        return 0
    display = display_of(plan)
    subject = one_line(occasion.subject.format(plan=plan.name, events=display.events))
    context = {"plan": plan, "display": display, "consultation": consultation_of(plan), "by": by}
    letters = []
    for member, own in acting_for.items():
        links = [(each, _link(plan, each.name, occasion.page)) for each in own]
        body = render_to_string(occasion.template, context | {"member": member, "links": links})
        letters.append(Letter(member.user.name, member.user.email, subject, body))
    # A few dozen letters should not wait behind the notices to a whole university.
    send_later(
        plan.institution, plan=plan, purpose=occasion.purpose, letters=letters, by=by, urgent=True
    )
    return len(letters)


@transaction.atomic
def remind(plan: Plan, departments: Sequence[Progress], by: User) -> int:
    count = write_to(plan, departments, REMINDER, by)
    Reminder.objects.bulk_create(
        Reminder(plan=plan, department=each.name, who=by.name) for each in departments
    )
    names = some(each.name for each in departments)
    audit.record(by, Activity.EDIT, f"Sent {counted(count, 'reminder')}, to {names}.", plan)
    return count


def _link(plan: Plan, department: str, page: str) -> str:
    path = reverse(f"departments:{page}", args=[plan.pk], query={"department": department})
    return settings.SITE_URL + path
