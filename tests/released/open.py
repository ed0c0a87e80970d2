"""Migrate the installation in TIMETABLER_DATA_DIR, use all that it holds, and print what was found.

Each `.sql` file here is a dump of a database that a release made, and its `.txt` is that output.
Neither is ever edited.
"""

import threading

import django
from django.core.management import call_command

django.setup()
call_command("migrate", verbosity=0)

from timetabler.accounts.models import User  # noqa: E402
from timetabler.editing.drafts import Draft  # noqa: E402
from timetabler.editing.undoing import next_step, take, undoable  # noqa: E402
from timetabler.plans.kinds import kind_of  # noqa: E402
from timetabler.plans.models import Plan  # noqa: E402
from timetabler.publishing.calendars import feed  # noqa: E402
from timetabler.publishing.editions import current_edition  # noqa: E402
from timetabler.runs import queue, slices  # noqa: E402
from timetabler.timetables import store  # noqa: E402
from timetabler.timetables.displays import bookings_of  # noqa: E402
from timetabler.whatifs.branches import changes_of  # noqa: E402


def overlooked_by_the_release(plan, score):
    """It missed an instructor in two places, and a night that ends on an unavailable day."""
    if plan.kind == "sections":
        return score.count("clash")
    return sum("on the day that it ends" in each.message for each in score.violations)


for user in User.objects.order_by("pk"):
    print(user, user.member.role, user.member.institution.time_zone)
for plan in Plan.objects.order_by("pk"):
    problem = kind_of(plan).problem(plan)
    for timetable in plan.timetables.order_by("pk"):
        score, placements = store.score_of(timetable), store.placements_of(timetable)
        overlooked = overlooked_by_the_release(plan, score)
        unresolved = len(store.unresolved(timetable))
        print(plan, timetable, score.hard - overlooked, score.cost, unresolved - overlooked)
        print(" same data as the plan:", store.problem_of(plan, timetable.snapshot_id) == problem)
        print("", timetable.marked.pinned, [str(change) for change in changes_of(timetable)])
        print("", [(b.code, str(b.start), b.rooms, len(b.people)) for b in bookings_of(timetable)])
        if timetable.use == "draft" and undoable(timetable):
            edits = list(timetable.edits.values_list("pk", flat=True))
            with django.db.transaction.atomic():
                step = next_step(Draft(timetable), forward=False, user=None)
                take(step, user=None)
                print(" undone:", step.after.totals.cost, len(edits))
                django.db.transaction.set_rollback(True)
    for link in plan.links.all():
        lines = feed(link, current_edition(plan.pk)).decode().splitlines()
        # The later series of a weekly meeting add "_2" and so on to the UID of the first.
        uids = [line for line in lines if line.startswith("UID") and "_" not in line]
        print(link.get_absolute_url(), uids)
if search := queue.claim():
    before, closing = search.checkpoint.elapsed, threading.Event()
    closing.set()
    slices.work_slice(search, closing)
    search.refresh_from_db()
    print(search, search.state, search.elapsed > before > 0)
