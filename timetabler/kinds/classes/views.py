"""The page that makes a plan of course sections from one of weekly classes."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.kinds.classes.conversion import Conversion
from timetabler.kinds.classes.kind import KIND
from timetabler.plans.access import plan_view
from timetabler.plans.forms.plans import NameForm
from timetabler.plans.kinds import create_plan, kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.tables.table import without_place
from timetabler.timetables import store
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.working import choose, present_timetable


@plan_view(Role.SCHEDULER)
def convert(request: HttpRequest, plan: Plan) -> HttpResponse:
    if plan.kind != KIND.name:
        raise Http404
    form = NameForm(posted(request), initial={"name": f"{plan.name} as sections"[:200]})
    source = present_timetable(plan)
    context = {"plan": plan, "form": form, "timetable": source}
    try:
        conversion = Conversion(KIND.problem(plan))
        context["losses"] = conversion.losses()
        if form.is_valid():
            with transaction.atomic():
                new = create_plan(plan.institution, form.cleaned_data["name"], conversion.problem())
                if source:
                    _carry_timetable(conversion, source, new)
                audit.record(request.user, Activity.EDIT, f"Converted from {plan}.", new)
            messages.success(request, f"This plan was made from {plan}, which stays as it is.")
            return redirect(new)
    except ProblemError as error:
        context["obstacle"] = without_place(error)
    return render(request, "classes/convert.html", context)


def _carry_timetable(conversion: Conversion, source: Timetable, new: Plan) -> None:
    """Give the new plan the timetable as its working draft."""
    kind = kind_of(new)
    problem = kind.problem(new)
    held, marks = store.carried(source, conversion.classes, store.placements_of(source))
    placements = conversion.timetable(held)
    draft = Timetable(plan=new, use=Use.DRAFT, name=f"From {source.plan}"[:200], marks=marks)
    draft.snapshot = store.take_snapshot(new, problem)
    store.save_placements(draft, placements, kind.parts.score(problem, placements))
    choose(new, draft)
