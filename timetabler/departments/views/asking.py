"""A department's requests, and the form with which it makes and changes them."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler.departments import asking
from timetabler.departments.access import Department, department_view, departments_open_to
from timetabler.departments.consulting import shared_draft
from timetabler.departments.events import events_of
from timetabler.departments.following import Follower
from timetabler.departments.forms.asking import RequestForm
from timetabler.departments.models import RuleRequest
from timetabler.departments.summaries import summary_of
from timetabler.departments.verdicts import Examiner
from timetabler.departments.views.frames import own_page, too_late
from timetabler.plans.kinds import MOST_SUGGESTED, Suggestions, kind_of
from timetabler.plans.views.forms import posted
from timetabler.searching import Query
from timetabler.tables.table import without_place
from timetabler.timetables.working import live_timetable


@department_view
def own_requests(request: HttpRequest, department: Department) -> HttpResponse:
    plan = department.plan
    follower = Follower(plan)
    seen = {
        "the shared draft": shared_draft(department.consultation),
        "the published timetable": live_timetable(plan),
    }
    examiners = [Examiner(follower, each, where) for where, each in seen.items() if each]
    rows = [
        {
            "summary": summary_of(follower, asked, examiners if asked.is_accepted else []),
            "change_url": department.url("change", asked.pk),
            "withdraw_url": department.url("withdraw", asked.pk),
        }
        for asked in department.own(plan.requests.order_by("-pk"))
    ]
    context = {"rows": rows, "ask_url": department.url("ask")}
    return own_page(request, department, "requests", context, tab="own_requests")


@department_view
def ask(request: HttpRequest, department: Department) -> HttpResponse:
    form = _form(request, department)
    if request.GET.get("about", "") in form.own:
        form.begin_from_event(request.GET["about"])
    return _answer(request, department, form, asked=None)


@department_view
def change(request: HttpRequest, department: Department, request_id: int) -> HttpResponse:
    asked = department.own_or_404(department.plan.requests.filter(pk=request_id))
    if not asked.is_undecided:
        messages.error(request, f"This request has been {asked.decision}, and so stays as it is.")
        return redirect(department.url("own_requests"))
    followed = Follower(department.plan).follow(asked)
    form = _form(request, department)
    form.begin_from_rule(followed.rule or followed.rule_as_asked)
    form.initial["reason"] = asked.reason
    return _answer(request, department, form, asked=asked)


@department_view
@require_POST
def withdraw(request: HttpRequest, department: Department, request_id: int) -> HttpResponse:
    asked = department.own_or_404(department.plan.requests.filter(pk=request_id))
    if not department.may_answer:
        return too_late(request, department, "own_requests")
    try:
        asking.withdraw(department, asked)
    except ProblemError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"The request “{asked.words}” is withdrawn.")
    return redirect(department.url("own_requests"))


@department_view
def suggest(request: HttpRequest, department: Department, source: str) -> HttpResponse:
    """Offer what a request may name. The member's own events come before the others."""
    plan, description = department.plan, department.description
    if source not in description.suggested:
        raise Http404
    typed = request.GET.get("q", "").replace("\0", "").strip()[:100]
    found: Suggestions = []
    if source == description.events.name and department.member.is_department:
        query = Query(typed, unfinished=True)
        for each in departments_open_to(department.member, plan):
            own = events_of(plan, each.name)
            found += [(one.code, one.title) for one in own if query.matches([one.code, one.title])]
    found += kind_of(plan).suggest(plan, source, typed)
    return JsonResponse({"suggestions": list(dict(found).items())[:MOST_SUGGESTED]})


def _form(request: HttpRequest, department: Department) -> RequestForm:
    own = {event.code for event in events_of(department.plan, department.name)}
    return department.description.request_form(
        posted(request), department.plan, department=department.name, own=own
    )


def _answer(
    request: HttpRequest, department: Department, form: RequestForm, *, asked: RuleRequest | None
) -> HttpResponse:
    if not department.may_answer:
        return too_late(request, department, "own_requests")
    back = department.url("own_requests")
    if form.is_valid():
        try:
            reason = form.cleaned_data["reason"]
            saved = asking.ask(department, form.rule_values(), reason, instead_of=asked)
        except ProblemError as error:
            form.add_error(None, without_place(error))
        else:
            messages.success(request, f"You have asked for this: {saved.words}.")
            return redirect(back)
    context = {"form": form, "asked": asked, "back": back}
    return own_page(request, department, "ask", context, tab="own_requests")
