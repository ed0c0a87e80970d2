"""Adding to a plan's history, and keeping it within its bounds."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.contrib.auth.models import AnonymousUser
from django.db import transaction

from timetabler.accounts.models import User
from timetabler.plans.history.versions import Version, current_version
from timetabler.plans.models import Plan, Step, TableCopy
from timetabler.plans.storage import in_batches

MOST_STEPS = 200
MOST_MEGABYTES = 50


@contextmanager
def recording(
    plan: Plan, user: User | AnonymousUser | None, before: Version | None = None, *, table: str = ""
) -> Iterator[Step]:
    """Wrap a `plan.changing()`, and yield its step for the caller to give a `text`.

    The step is stored with the change, and not at all if the change is refused or rolled back.
    The plan is copied before it is locked, and again inside the lock only if it changed meanwhile.
    An edit of one `table` may name it, which can spare a copy of millions of enrolments.
    """
    before = before or current_version(plan, editing=table)
    with transaction.atomic():
        if _locked_revision(plan) != before.revision:
            before = current_version(plan, editing=table)
        step = Step(plan=plan, who=user.name if isinstance(user, User) else "")
        yield step
        step.number = _locked_revision(plan)
        if step.number != before.revision:
            _add(step, before)
            _prune(plan)


@transaction.atomic
def clear(plan: Plan) -> None:
    """Forget every step, and with them whatever the plan no longer holds."""
    _locked_revision(plan)
    plan.steps.all().delete()
    plan.table_copies.all().delete()


def undone(steps: Iterable[Step]) -> set[int]:
    """Return the numbers of the steps that an undo has taken back. They are given newest first."""
    numbers = set()
    back_to = None
    for step in steps:
        if back_to is not None and step.number >= back_to:
            numbers.add(step.number)
        else:
            back_to = step.undoes
    return numbers


def _locked_revision(plan: Plan) -> int:
    return (
        Plan.objects.select_for_update(no_key=True)
        .values_list("revision", flat=True)
        .get(pk=plan.pk)
    )


def _add(step: Step, before: Version) -> None:
    plan = step.plan
    held = set(plan.table_copies.values_list("digest", flat=True))
    new = {each.digest: each.data for each in before.tables.values() if each.digest not in held}
    TableCopy.objects.bulk_create(
        TableCopy(plan=plan, digest=digest, size=len(data), data=data)
        for digest, data in new.items()
    )
    step.digests = {name: each.digest for name, each in before.tables.items()}
    step.counts = {name: each.count for name, each in before.tables.items()}
    step.save()


def _prune(plan: Plan) -> None:
    """Drop the oldest steps until the rest are within the bounds. The newest always stays."""
    copies = list(plan.table_copies.defer("data"))
    sizes = {copy.digest: copy.size for copy in copies}
    needed: set[str] = set()
    total = 0
    for kept, (number, digests) in enumerate(plan.steps.values_list("number", "digests")):
        more = set(digests.values()) - needed
        total += sum(sizes[digest] for digest in more)
        if kept and (kept >= MOST_STEPS or total > MOST_MEGABYTES * 2**20):
            plan.steps.filter(number__lte=number).delete()
            break
        needed |= more
    for ids in in_batches([copy.pk for copy in copies if copy.digest not in needed]):
        TableCopy.objects.filter(pk__in=ids).delete()
