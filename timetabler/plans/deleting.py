"""Deleting a plan, with every trace of its people."""

from typing import Any

from django.db import transaction

from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.erasing import erase_deleted_data
from timetabler.plans.locks import lock_for_deletion
from timetabler.plans.models import Plan


def delete_plan(plan: Plan, user: Any) -> None:
    """Raises Plan.DoesNotExist if somebody else has just deleted it."""
    with transaction.atomic():
        lock_for_deletion(plan.pk)
        audit.forget(plan)
        audit.record(user, Activity.EDIT, f"Deleted the plan “{plan.name}”.")
        plan.delete()
    erase_deleted_data()
