"""Where schedulers share a draft, and find and resolve the comments on it."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from solver.core.words import counted
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.departments import comments, consulting, letters
from timetabler.departments.description import described
from timetabler.departments.forms.office import ResolvingForm
from timetabler.departments.models import Comment, consultation_of
from timetabler.departments.progress import survey
from timetabler.departments.views.frames import office_page
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import problem_of
from timetabler.timetables.working import present_timetable, working_draft

COMMENTS_ON_A_PAGE = 50


@plan_view(Role.SCHEDULER)
def comment_list(request: HttpRequest, plan: Plan) -> HttpResponse:
    show_resolved = "resolved" in request.GET
    listed = plan.comments.filter(resolved__isnull=not show_resolved)
    page = Paginator(listed, COMMENTS_ON_A_PAGE).get_page(request.GET.get("page"))
    present = present_timetable(plan)
    codes = _codes_in(present, list(page)) if present else {}
    context = {
        "shared": consulting.shared_draft(consultation_of(plan)),
        "working": working_draft(plan),
        "present": present,
        "page": page,
        "rows": [(comment, codes.get(comment)) for comment in page],
        "show_resolved": show_resolved,
        "resolved_count": plan.comments.exclude(resolved=None).count(),
    }
    return office_page(request, plan, "comments", context, tab="comments")


@plan_view(Role.SCHEDULER)
@require_POST
def share(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Share the working draft, if it is still the one that the form names, or `stop` sharing."""
    described(plan)
    user, draft = signed_in_user(request), working_draft(plan)
    if request.POST.get("stop"):
        consulting.stop_sharing(plan, user)
        messages.success(request, "Departments no longer see the draft. Their comments are kept.")
    elif draft is None or request.POST.get("timetable") != str(draft.pk):
        messages.error(request, "The working draft has just changed, so nothing was shared.")
    else:
        said = "Each department now sees its own part of the draft, and can comment."
        with transaction.atomic():
            consulting.share(draft, user)
            if request.POST.get("tell") and settings.MAIL_CONFIGURED:
                count = letters.write_to(plan, survey(plan).departments, letters.SHARING, user)
                said += f" {counted(count, 'person')} will be told by e-mail."
        messages.success(request, said)
    return redirect("departments:comments", plan.pk)


@plan_view(Role.SCHEDULER)
@require_POST
def resolve(request: HttpRequest, plan: Plan, comment_id: int) -> HttpResponse:
    """Resolve a comment or `reopen` it, and answer with the comment as it then is."""
    comment = get_object_or_404(plan.comments, pk=comment_id)
    form, refusal = ResolvingForm(request.POST), ""
    if request.POST.get("reopen"):
        comments.reopen(comment, signed_in_user(request))
    elif comment.resolved:
        refusal = f"{comment.resolved_by} had resolved this already."
    elif form.is_valid():
        comments.resolve(comment, signed_in_user(request), form.cleaned_data["reply"])
    else:
        refusal = str(form.errors["reply"][0])
    context = {"comment": comment, "may_resolve": True, "refusal": refusal}
    response = render(request, "departments/comment.html", context)
    return trigger_client_event(response, "stale", {"target": "#states"})  # the side bar's count


def _codes_in(timetable: Timetable, listed: list[Comment]) -> dict[Comment, str]:
    """Return the code of each comment's event in the timetable, if it is there."""
    if not listed:
        return {}
    plan = timetable.plan
    threads = comments.Threads(plan, listed)
    codes: dict[Comment, str] = {}
    for card in display_of(plan).cards(problem_of(plan, timetable.snapshot_id)):
        for comment in threads.on(card):
            codes.setdefault(comment, card.code)
    return codes
