"""Opening a plan to departments, and sharing a draft with them."""

from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.departments.models import Consultation
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable
from timetabler.timetables.working import live_timetable


def open_until(plan: Plan, user: User, *, closes: date, note: str) -> None:
    text = f"Opened the plan to departments until {closes.day} {closes:%b %Y}."
    _change(plan, user, text, closes=closes, note=note)


def close_now(plan: Plan, user: User) -> None:
    yesterday = timezone.localdate() - timedelta(days=1)
    _change(plan, user, "Closed the plan to departments' answers.", closes=yesterday)


def hide(plan: Plan, user: User) -> None:
    """Take the plan off departments' pages. What they have said is kept."""
    _change(plan, user, "Hid the plan from departments.", closes=None, shared=None, shared_at=None)


def share(timetable: Timetable, user: User) -> None:
    text = f"Shared “{timetable}” with departments."
    _change(timetable.plan, user, text, shared=timetable, shared_at=timezone.now())


def stop_sharing(plan: Plan, user: User) -> None:
    _change(plan, user, "Stopped sharing a draft with departments.", shared=None)


def shared_draft(consultation: Consultation) -> Timetable | None:
    """Return the draft that is out for comment. The next release ends that."""
    if consultation.shared is None or consultation.shared_at is None:
        return None
    live = live_timetable(consultation.plan)
    return consultation.shared if live is None or live.updated < consultation.shared_at else None


@transaction.atomic
def _change(plan: Plan, user: User, text: str, **values: object) -> None:
    lock_plan(plan.pk)
    Consultation.objects.update_or_create(plan=plan, defaults=values)
    audit.record(user, Activity.ACCESS, text, plan)
