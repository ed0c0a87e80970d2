"""Publishing. A large plan is published in the background.

It adds to the router of the releases, since the methods of one path must share a router.
"""

from http import HTTPStatus

from ninja import Status
from pydantic import Field

from solver.core.errors import ProblemError
from timetabler.api.v1.access import SCHEDULER, Request, plan_for
from timetabler.api.v1.answers import Order, Work, url_of
from timetabler.api.v1.errors import ApiError, Detail, invalid, not_found
from timetabler.api.v1.releases import RELEASES, router
from timetabler.plans.models import Plan
from timetabler.publishing import attempts
from timetabler.timetables import store
from timetabler.timetables.affected import worst_first
from timetabler.timetables.models import Timetable

MOST_DETAILS = 100


class NewRelease(Order):
    timetable: int = Field(description="Its id, from a run, the plan's draft or a release.")
    note: str = Field(default="", max_length=300, pattern=r"^[^\x00]*$")
    notify: bool = Field(default=False, description="E-mail the people affected.")
    after: int | None = Field(
        default=None, description="Refuse unless this is the live release's number, or 0 for none."
    )
    allow_broken_rules: bool = False
    allow_outdated: bool = Field(
        default=False, description="Publish it even if the plan's data have changed since."
    )


class Publishing(Work):
    number: int = Field(description="Of the new release.")
    percent: int


@router.post(
    RELEASES, auth=SCHEDULER, response={201: Publishing, 202: Publishing}, url_name="releases"
)
def publish(request: Request, plan_id: int, body: NewRelease) -> Status[Publishing]:
    """Publish a timetable as the plan's next release."""
    plan = plan_for(request, plan_id)
    timetable = plan.timetables.filter(pk=body.timetable).first()
    if timetable is None:
        raise invalid("timetable", "The plan has no such timetable.")
    _check(timetable, body)
    after = plan.releases.count() if body.after is None else body.after
    release = attempts.publish_or_begin(
        timetable,
        request.auth.user,
        after=after,
        note=body.note,
        override=body.allow_broken_rules,
        notify=body.notify,
    )
    if release:
        return Status(HTTPStatus.CREATED, _describe(request, plan, release.number))
    return Status(HTTPStatus.ACCEPTED, _describe(request, plan, after + 1, percent=0))


@router.get(
    RELEASES + "/{int:number}/progress",
    auth=SCHEDULER,
    response={200: Publishing, 202: Publishing},
    url_name="publishing",
)
def get_publishing(request: Request, plan_id: int, number: int) -> Status[Publishing]:
    """Say how far the publishing of a release has come."""
    plan = plan_for(request, plan_id)
    attempt = attempts.latest_attempt(plan)
    if attempt and attempt.number == number and not attempts.has_succeeded(attempt):
        if attempt.error:
            raise ProblemError(f"Nothing was published. {attempt.error}")
        return Status(HTTPStatus.ACCEPTED, _describe(request, plan, number, attempt.percent))
    if not plan.releases.filter(number=number).exists():
        raise not_found("The plan has no such release, and none is being published.")
    return Status(HTTPStatus.OK, _describe(request, plan, number))


def _check(timetable: Timetable, body: NewRelease) -> None:
    """Refuse what the page has a tick box for, in words that name the option."""
    if timetable.base_id:  # which publishing refuses for its own reason
        return
    if not body.allow_outdated and not store.is_current(timetable.plan, timetable.snapshot_id):
        raise ProblemError("It was made from earlier data. Repair it, or send allow_outdated.")
    if not body.allow_broken_rules and (broken := worst_first(store.unresolved(timetable))):
        message = "It breaks hard rules. Mend them, or send allow_broken_rules."
        details = [Detail(message=each.message) for each in broken[:MOST_DETAILS]]
        raise ApiError(HTTPStatus.CONFLICT, message, details)


def _describe(request: Request, plan: Plan, number: int, percent: int = 100) -> Publishing:
    url = url_of(request, "publishing", plan.pk, number)
    return Publishing(done=percent == 100, url=url, number=number, percent=percent)
