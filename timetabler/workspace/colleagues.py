"""Working beside colleagues: hearing of their changes, and undoing around them."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.editing import undoing
from timetabler.editing.drafts import Draft, Outdated
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.working import present_timetable
from timetabler.workspace.desk import Desk
from timetabler.workspace.parts import PARTS
from timetabler.workspace.views import render_parts

MOST_DIGITS = 9


@plan_view(Role.VIEWER)
def news(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Say what has happened since a page was drawn. Every open page asks this once a second.

    The query has the page's `revision`, and `present` if it showed the plan's present timetable.
    """
    light = plan.timetables.only("plan", "use", "revision")
    timetable = get_object_or_404(light, pk=timetable_id)
    seen = request.GET.get("revision", "")
    if timetable.use == Use.DRAFT and seen.isdecimal() and len(seen) <= MOST_DIGITS:
        missed = timetable.revision - int(seen)
        if missed > 0:
            return JsonResponse({"said": _last_edit(timetable, missed)})
    present = present_timetable(plan) if request.GET.get("present") else None
    if present and present != timetable:
        return JsonResponse(_successor(timetable, present))
    return JsonResponse({})


def undo_or_redo(request: HttpRequest, draft: Draft, *, forward: bool) -> HttpResponse:
    """Take back the user's own edit, or first ask if that touches a colleague's work.

    The first release's form lacks the field `own`. It undoes the last edit, whoever made it.
    """
    user = signed_in_user(request)
    own = bool(request.POST.get("own"))
    if not own and request.POST.get("revision") != str(draft.timetable.revision):
        raise Outdated(draft.timetable)
    step = undoing.next_step(draft, forward=forward, user=user if own else None)
    theirs = [edit for edit in step.edits if edit.user != user]
    later = [edit for edit in step.overtaken_by if edit.user != user]
    broken = draft.newly_broken(step.after) if later else []
    # The answer names the edits, so that it cannot agree to one that was made after the question.
    terms = " ".join(str(edit.pk) for edit in (*step.edits, *later))
    if own and (theirs or broken) and request.POST.get("agreed") != terms:
        context = {
            "plan": draft.timetable.plan,
            "timetable": draft.timetable,
            "step": step,
            "verb": "redo" if forward else "undo",
            "colleagues": undoing.names_of(theirs or later),
            "broken": broken,
            "terms": terms,
        }
        return render(request, "workspace/undo_question.html", context)
    said = undoing.take(step, user)
    return render_parts(Desk(request, step.after), PARTS, {"said": said})


def _last_edit(timetable: Timetable, missed: int) -> str:
    edit = timetable.edits.select_related("user").defer("before", "after").last()
    if edit is None:
        return "This draft has changed."
    said = f"{edit.author}: {edit.text}."
    return f"{said} That is the last of {missed:,} new changes." if missed > 1 else said


def _successor(shown: Timetable, present: Timetable) -> dict[str, object]:
    """Tell of the timetable that has taken over. A page follows a draft that was begun from it."""
    began_here = present.use == Use.DRAFT and present.parent_id == shown.pk
    if began_here and shown.use != Use.DRAFT and present.snapshot_id == shown.snapshot_id:
        said = _last_edit(present, missed=1) if present.revision > 1 else "This is now a draft."
        return {"said": said, "follow": present.get_absolute_url()}
    standing = "live" if present.use == Use.RELEASE else "the working draft"
    return {"said": f"“{present}” is now {standing}.", "link": present.get_absolute_url()}
