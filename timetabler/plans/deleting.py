"""Deleting a plan, with every trace of its people."""

from typing import Any

from django.db import connection

from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.plans.models import Plan


def delete_plan(plan: Plan, user: Any) -> None:
    with plan.changing():
        audit.forget(plan)
        audit.record(user, Activity.EDIT, f"Deleted the plan “{plan.name}”.")
        plan.delete()
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        # Freed pages are zeroed, but the log would keep their earlier contents.
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA busy_timeout=3000")
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
