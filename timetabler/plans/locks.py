"""The locks on a plan's row, which last until the transaction ends.

A transaction locks the plan first, then a run, and then the rest, so that no two can deadlock.
`Plan.changing` is one way to do so. On SQLite, writing transactions take turns anyway.
"""

from django.db import connection

from timetabler.plans.models import Plan


def keep_plan(plan_id: int) -> None:
    """Keep the plan from being deleted. Unlike the other locks, it waits for no import."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            query = f"SELECT 1 FROM {Plan._meta.db_table} WHERE id = %s FOR KEY SHARE"
            cursor.execute(query, [plan_id])


def lock_plan(plan_id: int) -> Plan:
    """Take turns with whoever changes the plan, and return it as it then is."""
    return Plan.objects.select_for_update(no_key=True).get(pk=plan_id)


def lock_for_deletion(plan_id: int) -> None:
    """Wait for everybody who is writing to a part of the plan, and keep all others out."""
    Plan.objects.select_for_update().get(pk=plan_id)
