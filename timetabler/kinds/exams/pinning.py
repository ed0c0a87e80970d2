"""Pin a whole timetable in its plan, in one step."""

from collections import defaultdict

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from solver.core.errors import ProblemError
from solver.core.words import counted
from timetabler.accounts.models import Role
from timetabler.kinds.exams.models import Pin
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.tables import PINS, period_of
from timetabler.kinds.exams.two_sittings import code_in_plan
from timetabler.plans.access import plan_view
from timetabler.plans.history.steps import recording
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import placements_of, problem_of

WHAT_IS_PINNED = {"all": "periods and rooms", "periods": "periods"}


@plan_view(Role.SCHEDULER)
def pin_timetable(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    if plan.kind != SCHEMA.kind:
        raise Http404
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    if (choice := request.POST.get("pin", "")) in WHAT_IS_PINNED:
        try:
            with recording(plan, request.user, table="pins") as step, plan.changing():
                pinned = counted(_pin_all(plan, timetable, with_rooms=choice == "all"), "exam")
                step.text = f"Pinned the {WHAT_IS_PINNED[choice]} of {pinned}, as in “{timetable}”."
        except ProblemError as error:
            messages.error(request, f"{error} Nothing was pinned.")
        else:
            edited(request, plan, step.text, step=step)
            return redirect("plans:pins", plan.pk)
    context = {
        "plan": plan,
        "tab": "timetables",
        "timetable": timetable,
        "pins": Pin.objects.filter(exam__plan=plan).count(),
    }
    return render(request, "exams/pin_timetable.html", context)


def _pin_all(plan: Plan, timetable: Timetable, *, with_rooms: bool) -> int:
    """Pin each of the plan's exams that the timetable places, and return how many those are."""
    tables = STORAGE.load(plan)
    then = {each.code: each for each in problem_of(plan, timetable.snapshot_id).periods}
    starts = {row["period"]: period_of(row).start for row in tables["periods"]}
    rooms = {row["room"] for row in tables["rooms"]}
    placements = placements_of(timetable)
    used_by: dict[str, dict[str, int]] = defaultdict(dict)  # a pin's rooms are for both sittings
    codes = {exam["exam"] for exam in tables["exams"]}
    for code, each in placements.items():
        used_by[code_in_plan(code, codes)].update(each.seats)
    pins = {}
    for exam in tables["exams"]:
        placement = placements.get(exam["exam"])
        if placement is None or exam["no_exam"] or exam["merged_into"]:
            continue
        period = then[placement.period]
        if starts.get(period.code) != period.start:
            raise ProblemError(f"The plan no longer has the period on {period.label}.")
        used = tuple(used_by[exam["exam"]]) if with_rooms else ()
        if gone := [room for room in used if room not in rooms]:
            raise ProblemError(f"The plan no longer has the room {gone[0]}.")
        pins[exam["exam"]] = PINS.defaults | {
            "exam": exam["exam"],
            "period": period.code,
            "rooms": used,
        }
    if not pins:
        raise ProblemError("The plan no longer has any of these exams.")
    sat_as = {row["exam"]: row["merged_into"] or row["exam"] for row in tables["exams"]}
    others = [pin for pin in tables["pins"] if sat_as[pin["exam"]] not in pins]
    STORAGE.store(plan, {"pins": [*others, *pins.values()]})
    return len(pins)
