"""The record of who did what in an institution."""

from typing import Protocol

from django.contrib.auth.models import AnonymousUser

from timetabler.accounts.models import Activity, Entry, User


class AuditedPlan(Protocol):
    """What the log needs of a plan. Plans depend on accounts, so their model is not imported."""

    @property
    def pk(self) -> int: ...

    @property
    def name(self) -> str: ...

    @property
    def institution_id(self) -> int: ...


def record(
    user: User | AnonymousUser | None,
    activity: Activity,
    text: str,
    plan: AuditedPlan | None = None,
) -> None:
    """Add an entry to the log of the plan's institution or, without a plan, of the user's."""
    entry = Entry(activity=activity, text=text)
    if isinstance(user, User):
        entry.who = f"{user.name} <{user.email}>"
    if plan is not None:
        entry.institution_id = plan.institution_id
        entry.plan_id = plan.pk
        entry.plan_name = plan.name
    elif isinstance(user, User):
        entry.institution_id = user.member.institution_id
    else:
        raise ValueError("An entry of the audit log needs a user or a plan.")
    entry.save()


def forget(plan: AuditedPlan) -> None:
    """Erase the text of a plan's entries, which may name students. Who and when are kept."""
    Entry.objects.filter(plan_id=plan.pk).update(plan_id=None, text="Erased with the plan.")
