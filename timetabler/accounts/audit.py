"""The record of who did what in an institution."""

from typing import Any

from timetabler.accounts.models import Activity, Entry


def record(user: Any, activity: Activity, text: str, plan: Any = None) -> None:
    Entry.objects.create(
        institution_id=plan.institution_id if plan else user.member.institution_id,
        who=f"{user.name} <{user.email}>" if user else "",
        activity=activity,
        plan_id=plan and plan.pk,
        plan_name=plan.name if plan else "",
        text=text,
    )


def forget(plan: Any) -> None:
    """The words may name students. Who did what kind of thing, and when, is kept."""
    Entry.objects.filter(plan_id=plan.pk).update(plan_id=None, text="Erased with the plan.")
