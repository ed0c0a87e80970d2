"""Ordering a release's notices, and ordering some of them again. `notices.py` writes them."""

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.mail import control, outbox
from timetabler.mail.models import UNREACHED, LetterState, Mailing, MailingState
from timetabler.mail.progress import NO_SERVER
from timetabler.people.contacts import has_addresses
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.publishing.models import Announcement, Release

NO_ADDRESSES = "The plan has no e-mail addresses. Upload them, and tick them in the preview."
OVERTAKEN = "A newer release has been published, so these notices would be out of date."


def obstacle(plan: Plan) -> str:
    """Return a sentence on why the plan's people cannot be e-mailed, or nothing if they can."""
    if not settings.MAIL_CONFIGURED:
        return NO_SERVER
    return "" if has_addresses(plan.pk) else NO_ADDRESSES


def check(plan: Plan) -> None:
    if reason := obstacle(plan):
        raise ProblemError(f"Nobody can be e-mailed. {reason}")


@transaction.atomic
def announce(release: Release, user: User | None) -> Mailing:
    """Have the people whom the live release affects e-mailed. Asking twice sends nothing twice.

    Raises ProblemError if the release is not live, or there is an `obstacle`.
    """
    plan = lock_plan(release.plan_id)
    check(plan)
    if not is_live(release):
        raise ProblemError(OVERTAKEN)
    return mailing_of(release) or order_notices(release, user)


def order_notices(release: Release, user: User | None) -> Mailing:
    """Make the mailing that a worker will fill. The caller holds the plan's lock."""
    plan = release.plan
    mailing = plan.mailings.create(
        institution_id=plan.institution_id,
        purpose=f"Notices of release {release.number}",
        by=user,
        is_written=False,
    )
    Announcement.objects.create(release=release, mailing=mailing)
    audit.record(user, Activity.RELEASE, f"Ordered the notices of {release}.", plan)
    return mailing


def overtake_earlier(release: Release) -> None:
    """Stop the notices of earlier releases for good, in the transaction that makes this one."""
    outbox.lock(release.plan.mailings.filter(announcement__isnull=False))
    unfinished(release.plan).update(state=MailingState.REPLACED)


def unfinished(plan: Plan) -> QuerySet[Mailing]:
    return plan.mailings.filter(announcement__isnull=False, state__in=control.UNFINISHED)


def mailing_of(release: Release) -> Mailing | None:
    return Mailing.objects.filter(announcement__release=release).first()


def release_of(mailing: Mailing) -> Release | None:
    """Return the release that the mailing tells of, if it is one of notices."""
    return Release.objects.filter(announcement__mailing=mailing).defer("seating").first()


def is_live(release: Release) -> bool:
    return not Release.objects.filter(plan_id=release.plan_id, number__gt=release.number).exists()


@transaction.atomic
def resume(mailing: Mailing) -> bool:
    """Go on with a paused mailing. Notices are written again, to the present addresses."""
    if not control.resume(mailing):
        return False
    if release_of(mailing):
        _write_again(mailing, states=(LetterState.WAITING,))
    return True


@transaction.atomic
def retry(mailing: Mailing) -> int:
    """Try again for those who were not reached, and count them. Notices use present addresses."""
    release = release_of(mailing)
    if release is None:
        return control.retry(mailing)
    outbox.lock(Mailing.objects.filter(pk=mailing.pk))
    if not is_live(release):
        raise ProblemError(OVERTAKEN)
    return _write_again(mailing, states=UNREACHED)


def _write_again(mailing: Mailing, states: tuple[LetterState, ...]) -> int:
    """Throw some letters away, so that a worker finds them missing."""
    count, _ = mailing.letters.filter(state__in=states).delete()
    if count:
        same = Mailing.objects.filter(pk=mailing.pk)
        same.update(is_written=False)
        same.filter(state=MailingState.DONE).update(state=MailingState.SENDING)
    return count
