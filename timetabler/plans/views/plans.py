"""The list of plans, and making, viewing, renaming and deleting one."""

from pathlib import PurePath

from django import forms
from django.contrib import messages
from django.db.models import Count, Max, Min, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from solver.core.words import listed
from timetabler.accounts import audit
from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Activity, Member, Role
from timetabler.plans.access import plan_view
from timetabler.plans.deleting import delete_plan
from timetabler.plans.forms.plans import BenchmarkForm, NameForm
from timetabler.plans.importing import read_benchmark
from timetabler.plans.kinds import KINDS, create_plan, kind_of
from timetabler.plans.models import Enrolment, Pin, Plan
from timetabler.plans.views.forms import posted
from timetabler.tables.schemas import SCHEMAS


class NewPlanForm(NameForm):
    kind = forms.ChoiceField(
        label="What it schedules",
        choices=[(kind.name, kind.label) for kind in KINDS.values()],
        initial="exams",
        required=False,
        widget=forms.RadioSelect,
    )


@institution_view(Role.VIEWER)
def plan_list(request: HttpRequest, member: Member) -> HttpResponse:
    plans = member.institution.plans.order_by("-changed")
    return render(
        request, "plans/list.html", {"plans": plans, "other_kinds": list(KINDS.values())[1:]}
    )


@institution_view(Role.SCHEDULER)
def new(request: HttpRequest, member: Member) -> HttpResponse:
    form = NewPlanForm(posted(request))
    if form.is_valid():
        name, kind = form.cleaned_data["name"], form.cleaned_data["kind"] or "exams"
        return redirect(member.institution.plans.create(name=name, kind=kind))
    return render(request, "plans/new.html", {"form": form})


@institution_view(Role.SCHEDULER)
@require_POST
def sample(request: HttpRequest, member: Member) -> HttpResponse:
    kind = KINDS.get(request.POST.get("kind", ""), KINDS["exams"])
    name = "Sample university" if kind.name == "exams" else f"Sample {kind.label.lower()}"
    plan = kind.create(member.institution, name, kind.sample())
    messages.info(request, "This university is made up, so try anything that you like on it.")
    return redirect(plan)


@institution_view(Role.SCHEDULER)
def benchmark(request: HttpRequest, member: Member) -> HttpResponse:
    form = BenchmarkForm(posted(request), request.FILES or None)
    if form.is_valid():
        file, periods, seats = (form.cleaned_data[name] for name in ("file", "periods", "seats"))
        try:
            problem = read_benchmark(file.name, file.read(), periods, seats)
        except ProblemError as error:
            form.add_error(None, str(error))
        else:
            plan = create_plan(member.institution, PurePath(file.name).stem[:200], problem)
            audit.record(request.user, Activity.IMPORT, f"{file.name}, as a new plan.", plan)
            return redirect(plan)
    return render(request, "plans/benchmark.html", {"form": form})


@plan_view(Role.VIEWER)
def detail(request: HttpRequest, plan: Plan) -> HttpResponse:
    if plan.kind in SCHEMAS:
        return _records(request, plan)
    sat = plan.exams.filter(no_exam=False, merged_into="")
    held = {
        "exams": sat.count(),
        "not_sat": plan.exams.exclude(no_exam=False, merged_into="").count(),
        "unlisted": sat.filter(listed=False).count(),
        "students": plan.students.count(),
        "enrolments": Enrolment.objects.filter(exam__plan=plan).count(),
        "periods": plan.periods.count(),
        **plan.periods.aggregate(first_day=Min("date"), last_day=Max("date")),
        "rooms": plan.rooms.count(),
        **plan.rooms.aggregate(seats=Sum("seats")),
        "rules": plan.rules.count(),
        "pins": Pin.objects.filter(exam__plan=plan).count(),
    }
    return render(request, "plans/detail.html", {"plan": plan, "held": held})


def _records(request: HttpRequest, plan: Plan) -> HttpResponse:
    counts = dict(plan.records.order_by().values_list("table").annotate(Count("pk")))
    # Enrolments can stand in for the classes that they name.
    needed = (*SCHEMAS[plan.kind].needed, "terms", *["classes"] * ("enrolments" not in counts))
    if plan.kind == "sections":  # a pattern may take several rows
        patterns = plan.records.filter(table="patterns").values_list("cells", flat=True)
        counts["patterns"] = len({cells["pattern"] for cells in patterns})
    held = [(name, counts.get(name, 0), name in needed) for name in kind_of(plan).tables]
    missing = [name for name, many, needs in held if needs and not many]
    not_ready = (
        missing and f"It still needs its {listed(missing)}. Upload them, or add them on their tabs."
    )
    return render(
        request, "plans/records.html", {"plan": plan, "held": held, "not_ready": not_ready}
    )


@plan_view(Role.SCHEDULER)
def rename(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = NameForm(posted(request), initial={"name": plan.name})
    if form.is_valid():
        audit.record(request.user, Activity.EDIT, f"Renamed it {form.cleaned_data['name']}.", plan)
        plan.name = form.cleaned_data["name"]
        plan.save(update_fields=["name"])
        return redirect(plan)
    return render(request, "plans/rename.html", {"plan": plan, "tab": "settings", "form": form})


@plan_view(Role.SCHEDULER)
def delete(request: HttpRequest, plan: Plan) -> HttpResponse:
    if request.method != "POST":
        return render(request, "plans/delete.html", {"plan": plan, "tab": "settings"})
    delete_plan(plan, request.user)
    messages.success(request, f"“{plan.name}” has been deleted.")
    return redirect("plans:list")
