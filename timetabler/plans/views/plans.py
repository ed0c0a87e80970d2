"""The list of plans, and making, renaming and deleting one."""

from pathlib import PurePath

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler import registry
from timetabler.accounts import audit
from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Activity, Member, Role
from timetabler.plans.access import plan_view, plans_of
from timetabler.plans.deleting import delete_plan
from timetabler.plans.forms.plans import BenchmarkForm, NameForm, NewPlanForm
from timetabler.plans.kinds import all_kinds, create_plan, kind_named
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted

PLANS_ON_A_PAGE = 25


@institution_view(Role.DEPARTMENT)
def plan_list(request: HttpRequest, member: Member) -> HttpResponse:
    """List the plans. Everybody lands here, so a department is led on to its own list."""
    if member.is_department:
        return redirect("departments:home")
    page = Paginator(plans_of(member), PLANS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"plans": page.object_list, "page": page, "kinds": all_kinds()}
    return render(request, "plans/list.html", context)


@institution_view(Role.SCHEDULER)
def new(request: HttpRequest, member: Member) -> HttpResponse:
    form = NewPlanForm(posted(request))
    if form.is_valid():
        return redirect(member.institution.plans.create(**form.cleaned_data))
    return render(request, "plans/new.html", {"form": form, "kinds": all_kinds()})


@institution_view(Role.SCHEDULER)
@require_POST
def sample(request: HttpRequest, member: Member) -> HttpResponse:
    name = request.POST.get("kind", "")
    kind = kind_named(name if name in registry.KINDS else registry.DEFAULT_KIND)
    plan = kind.create_sample(member.institution)
    messages.info(request, "This plan is made up, so try anything that you like on it.")
    return redirect(plan)


@institution_view(Role.SCHEDULER)
def benchmark(request: HttpRequest, member: Member) -> HttpResponse:
    form = BenchmarkForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            problem = form.problem()
        except ProblemError as error:
            form.add_error(None, str(error))
        else:
            plan = create_plan(member.institution, PurePath(file.name).stem[:200], problem)
            audit.record(request.user, Activity.IMPORT, f"{file.name}, as a new plan.", plan)
            return redirect(plan)
    return render(request, "plans/benchmark.html", {"form": form})


@plan_view(Role.SCHEDULER)
def rename(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = NameForm(posted(request), initial={"name": plan.name})
    if form.is_valid():
        audit.record(request.user, Activity.EDIT, f"Renamed it {form.cleaned_data['name']}.", plan)
        plan.name = form.cleaned_data["name"]
        plan.save(update_fields=["name"])
        return redirect(plan)
    return render(request, "plans/rename.html", {"plan": plan, "form": form})


@plan_view(Role.SCHEDULER)
def delete(request: HttpRequest, plan: Plan) -> HttpResponse:
    if request.method != "POST":
        return render(request, "plans/delete.html", {"plan": plan})
    delete_plan(plan, request.user)
    messages.success(request, f"“{plan.name}” has been deleted.")
    return redirect("plans:list")
