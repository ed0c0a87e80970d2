"""Making a release, and revoking the links to it."""

import re
import time
from collections.abc import Callable
from itertools import chain

from django.db import connection, transaction
from django.db.models import QuerySet

from solver.core.errors import ProblemError
from solver.core.words import counted
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.mail import outbox
from timetabler.plans.locks import keep_plan, lock_plan
from timetabler.plans.models import Plan
from timetabler.publishing import announcing
from timetabler.publishing.models import PersonalLink, Publication, Release, new_token
from timetabler.publishing.publishers import publisher_of
from timetabler.timetables import store
from timetabler.timetables.displays import readers_of
from timetabler.timetables.models import Timetable, Use

LINKS_AT_ONCE = 15_000
ROWS_IN_A_STATEMENT = 5000
# SQLite's waiting writers look again ten times a second, and would miss a shorter pause.
PAUSE_SECONDS = 0.11
JUST_PUBLISHED = "Somebody else has just published. Look at the changes again."
CHANGED = "The timetable has changed since you looked. Check it again."
TOKEN = re.compile("[0-9a-f]{32}")

Progress = Callable[[str, int], None]  # takes the step in words, and the percentage that is done


def check(source: Timetable, *, after: int, override: bool, notify: bool = False) -> int:
    """Refuse what cannot be published, and return how many broken rules are overridden."""
    broken = len(store.unresolved(source))
    if source.base_id:
        raise ProblemError("Adopt this what-if first, so that the plan agrees with the release.")
    if broken and not override:
        raise ProblemError("It breaks hard rules. Mend them, or tick the box to publish anyway.")
    if source.plan.releases.count() != after:
        raise ProblemError(JUST_PUBLISHED)
    if notify:
        announcing.check(source.plan)
    return broken


def publish(
    source: Timetable,
    user: User | None,
    *,
    after: int,
    note: str,
    override: bool,
    notify: bool = False,
    progress: Progress = lambda step, percent: None,
) -> Release:
    """Copy a timetable into a new release, and give a link to each person who has none.

    `after` is the number of the release that the user compared it with, or 0. All that is slow
    comes first and shows nobody anything. One short transaction then makes the release
    and, with `notify`, orders e-mails to the people whom it affects.
    """
    plan = source.plan
    broken = check(source, after=after, override=override, notify=notify)
    progress("Preparing everybody's timetable", 5)
    prepared = publisher_of(plan).prepare(source)
    store.verdict_to_copy(source)  # which may score it, and is kept
    earlier_data = "" if store.is_current(plan, source.snapshot_id) else ", on earlier data"
    make_links(plan, readers_of(source), progress)
    with transaction.atomic():
        lock_plan(plan.pk)
        progress("Going live", 95)
        if plan.releases.count() != after:
            raise ProblemError(JUST_PUBLISHED)
        if not plan.timetables.filter(pk=source.pk, revision=source.revision).exists():
            raise ProblemError(CHANGED)
        release = plan.releases.create(
            number=after + 1,
            timetable=store.copy_timetable(source, Use.RELEASE, f"Release {after + 1}"),
            seating=prepared.seating,
            note=note,
            overridden=broken,
            by=user,
        )
        overridden = f", with {counted(broken, 'broken rule')} overridden" if broken else ""
        text = f"Published {source} as {release}{earlier_data}{overridden}."
        audit.record(user, Activity.RELEASE, text, plan)
        Publication.objects.update_or_create(plan=plan, defaults={"has_all_links": True})
        prepared.after_release(release)
        announcing.overtake_earlier(release)
        if notify:
            announcing.order_notices(release, user)
    return release


def make_links(
    plan: Plan, people: set[str], progress: Progress = lambda step, percent: None
) -> None:
    """Add the missing links in short transactions. Nobody is told one before it is in a release."""
    newcomers = sorted(people.difference(plan.links.order_by().values_list("person", flat=True)))
    for done in range(0, len(newcomers), LINKS_AT_ONCE):
        progress("Making personal links", 50 + 45 * done // len(newcomers))
        began = time.monotonic()
        rows = [(plan.pk, person, new_token()) for person in newcomers[done : done + LINKS_AT_ONCE]]
        if done:
            time.sleep(max(0, began + PAUSE_SECONDS - time.monotonic()))
        _insert_links(plan, rows)


@transaction.atomic
def _insert_links(plan: Plan, rows: list[tuple[int, str, str]]) -> None:
    """Making a model of each row would take longer than storing it."""
    keep_plan(plan.pk)
    with connection.cursor() as cursor:
        for at in range(0, len(rows), ROWS_IN_A_STATEMENT):
            part = rows[at : at + ROWS_IN_A_STATEMENT]
            cursor.execute(
                f"INSERT INTO {PersonalLink._meta.db_table} (plan_id, person, token) "
                f"VALUES {', '.join(['(%s, %s, %s)'] * len(part))} "
                "ON CONFLICT (plan_id, person) DO NOTHING",
                list(chain.from_iterable(part)),
            )


@transaction.atomic
def revoke(plan: Plan, links: QuerySet[PersonalLink]) -> int:
    """Give each of these links a new token, in unsent letters too, and count them."""
    keep_plan(plan.pk)
    outbox.lock(plan.mailings.all())  # so that no letter is written with an old token meanwhile
    old_tokens = dict(links.values_list("person", "token"))
    fresh = [PersonalLink(plan=plan, person=person, token=new_token()) for person in old_tokens]
    PersonalLink.objects.bulk_create(
        fresh, update_conflicts=True, unique_fields=["plan", "person"], update_fields=["token"]
    )
    new_tokens = {old_tokens[link.person]: link.token for link in fresh}

    def with_new_tokens(body: str) -> str:
        return TOKEN.sub(lambda found: new_tokens.get(found[0], found[0]), body)

    outbox.amend_unsent(plan.pk, with_new_tokens)
    return len(fresh)
