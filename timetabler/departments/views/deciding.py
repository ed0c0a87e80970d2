"""The schedulers' list of requests, and the page on which one is weighed and decided."""

from typing import NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import Truncator
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.departments import costs, deciding
from timetabler.departments.costs import Cost, Stage
from timetabler.departments.following import Follower
from timetabler.departments.forms.office import DecisionForm
from timetabler.departments.models import Decision, RuleRequest
from timetabler.departments.summaries import Summary, summary_of
from timetabler.departments.verdicts import Examiner
from timetabler.departments.views.frames import office_page
from timetabler.listing import Column, RowListing
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.runs import health
from timetabler.runs.models import State
from timetabler.tables.table import without_place
from timetabler.timetables.differences import Differences
from timetabler.timetables.displays import present_display
from timetabler.timetables.models import Use
from timetabler.timetables.working import present_timetable

LONGEST_REASON_LISTED = 160


class Line(NamedTuple):
    sentence: str
    department: str
    reason: str
    asked_as: str
    decision: str
    verdict: str


@plan_view(Role.SCHEDULER)
def requests(request: HttpRequest, plan: Plan) -> HttpResponse:
    follower = Follower(plan)
    examiners = _examiners(follower)
    stored = sorted(plan.requests.all(), key=lambda asked: not asked.is_undecided)
    summaries = [summary_of(follower, asked, examiners) for asked in stored]
    lines = [_line(summary) for summary in summaries]
    # By identity, since two requests may read alike.
    urls = {id(line): asked.get_absolute_url() for line, asked in zip(lines, stored, strict=True)}
    columns = [
        Column(
            "Request",
            lambda line: line.sentence,
            order=("sentence",),
            wraps=True,
            link=lambda line: urls[id(line)],
        ),
        Column("Department", lambda line: line.department, order=("department",), wraps=True),
        Column("Reason", lambda line: _shortened(line.reason), wraps=True),
        Column("Asked as", lambda line: line.asked_as, order=("asked_as",)),
        Column("Decision", lambda line: line.decision, order=("decision",), wraps=True),
    ]
    if examiners:
        heading = f"In {examiners[0].where}"
        columns.append(Column(heading, lambda line: line.verdict, order=("verdict",)))
    listing = RowListing(noun="requests", columns=columns, search=()).page(lines, request.GET)
    context = {"listing": listing, "count": len(lines), "first": stored[0] if stored else None}
    return office_page(request, plan, "requests", context, tab="requests")


@plan_view(Role.SCHEDULER)
def detail(request: HttpRequest, plan: Plan, request_id: int) -> HttpResponse:
    asked = get_object_or_404(plan.requests, pk=request_id)
    follower = Follower(plan)
    asked_weight = follower.follow(asked).asked_weight
    form = DecisionForm(posted(request), follower.description, asked=asked_weight)
    if form.is_bound and not asked.is_undecided:
        messages.error(request, f"{asked.decided_by} has {asked.decision} this request already.")
        return redirect(asked)
    if form.is_valid():
        try:
            _check_version(request, asked)
            return _decide(request, asked, form)
        except ProblemError as error:
            form.add_error(None, without_place(error))
            asked = get_object_or_404(plan.requests, pk=request_id)
    later = plan.requests.filter(decision=Decision.UNDECIDED, pk__gt=asked.pk).first()
    context = {
        "asked": asked,
        "summary": summary_of(follower, asked, _examiners(follower)),
        "form": form,
        "later": later,
    }
    return office_page(request, plan, "request", context, tab="requests")


@plan_view(Role.SCHEDULER)
def cost(request: HttpRequest, plan: Plan, request_id: int) -> HttpResponse:
    """Say what meeting the request would cost. A post starts the run that finds out, if need be."""
    asked = get_object_or_404(plan.requests, pk=request_id)
    found = costs.cost_of(asked)
    may_start = found.stage == Stage.UNTRIED or (
        found.stage in (Stage.FAILED, Stage.TRIED) and "again" in request.POST
    )
    if request.method == "POST" and may_start:
        try:
            costs.start_trial(asked, signed_in_user(request))
        except ProblemError as error:
            found = Cost(stage=Stage.FAILED, reason=without_place(error))
        else:
            found = costs.cost_of(asked)
    context: dict[str, object] = {
        "plan": plan,
        "display": present_display(plan),
        "asked": asked,
        "cost": found,
    }
    if found.stage == Stage.TRIED and found.before and found.after:
        context["differences"] = Differences(found.before, found.after)
    if found.run and found.run.state == State.QUEUED:
        context["no_worker"] = not health.check()["worker"]
    response = render(request, "departments/cost.html", context)
    if found.stage == Stage.TRYING:
        return response
    return trigger_client_event(response, "stale", {"target": "#states"})  # its run has ended


@plan_view(Role.SCHEDULER)
@require_POST
def reopen(request: HttpRequest, plan: Plan, request_id: int) -> HttpResponse:
    asked = get_object_or_404(plan.requests, pk=request_id)
    try:
        _check_version(request, asked)
        had_rule = deciding.reopen(asked, signed_in_user(request))
    except ProblemError as error:
        messages.error(request, without_place(error))
    else:
        outcome = ", and its rule is taken out of the plan" if had_rule else ""
        messages.success(request, f"The request is undecided again{outcome}.")
    return redirect(asked)


def _decide(request: HttpRequest, asked: RuleRequest, form: DecisionForm) -> HttpResponse:
    """Store the decision, and lead on to the next request that waits for one."""
    plan, user, given = asked.plan, signed_in_user(request), form.cleaned_data
    if given["decision"] == Decision.ACCEPTED:
        deciding.accept(asked, user, weight=given["weight"], reply=given["reply"])
        said = f"You accepted “{asked.words}”, which is now one of the plan's rules."
    else:
        deciding.decline(asked, user, reply=given["reply"])
        said = f"You declined “{asked.words}”."
    later = plan.requests.filter(decision=Decision.UNDECIDED, pk__gt=asked.pk).first()
    if later:
        said += " Here is the next request."
    messages.success(request, said)
    return redirect(later or reverse("departments:requests", args=[plan.pk]))


def _check_version(request: HttpRequest, asked: RuleRequest) -> None:
    if request.POST.get("version") != str(asked.version):
        raise ProblemError(deciding.CHANGED)


def _examiners(follower: Follower) -> list[Examiner]:
    timetable = present_timetable(follower.plan)
    if timetable is None:
        return []
    where = "the live release" if timetable.use == Use.RELEASE else "the working draft"
    return [Examiner(follower, timetable, where)]


def _line(summary: Summary) -> Line:
    asked = summary.asked
    decision = asked.get_decision_display()
    if summary.strength:
        decision += f": {summary.strength.lower()}"
    if summary.warning:
        decision += f". {summary.warning}"
    return Line(
        sentence=summary.sentence,
        department=asked.department,
        reason=asked.reason,
        asked_as=summary.asked_strength,
        decision=decision,
        verdict=summary.verdicts[0].outcome if summary.verdicts else "",
    )


def _shortened(text: str) -> str:
    return Truncator(text).chars(LONGEST_REASON_LISTED)
