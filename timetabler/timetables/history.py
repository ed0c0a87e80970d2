"""A plan's timetables by their standing: live, being worked on, tried out, or past."""

from dataclasses import dataclass

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.displays import Headline, display_for
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.moved import changes_since_live
from timetabler.timetables.store import copy_timetable, delete_timetable, figures_of
from timetabler.timetables.working import choose, live_timetable, open_what_ifs, working_draft

PAGE_SIZE = 20
HEADLINES_SHOWN = 3


@dataclass(frozen=True, kw_only=True)
class History:
    live: Timetable | None
    working: Timetable | None
    what_ifs: list[Timetable]
    past: list[Timetable]  # newest first

    @property
    def present(self) -> Timetable | None:
        return self.working or self.live


@dataclass(frozen=True)
class Entry:
    """A timetable with the figures that a list shows of it."""

    timetable: Timetable
    headlines: list[Headline]
    numbers: list[int | None]  # under the list's headings


class NameForm(forms.ModelForm):
    class Meta:
        model = Timetable
        fields = ["name"]


def history_of(plan: Plan) -> History:
    live, working = live_timetable(plan), working_draft(plan)
    what_ifs = list(open_what_ifs(plan))
    # A what-if's later timetables are reached from its page.
    listed = plan.timetables.exclude(base__isnull=False, parent__base__isnull=False)
    past = [
        timetable
        for timetable in listed.filter(is_trial=False).defer("placements").order_by("-updated")
        if timetable not in (live, working, *what_ifs)
    ]
    return History(live=live, working=working, what_ifs=what_ifs, past=past)


def standing_of(timetable: Timetable, history: History) -> str:
    """Return what a timetable is called at the head of its page."""
    if timetable == history.working:
        return "Working draft"
    if timetable == history.live:
        return "Live release"
    if timetable.base_id:
        return timetable.name if timetable.name.startswith("What if") else f"What if: {timetable}"
    return f"History: {timetable}"


def usual_before(after: Timetable) -> Timetable | None:
    """Return the live release or, failing that, whatever came before this timetable."""
    others = after.plan.timetables.filter(is_trial=False).exclude(pk=after.pk).order_by("pk")
    return others.filter(use=Use.RELEASE).last() or after.parent or others.last()


@plan_view(Role.VIEWER)
def index(request: HttpRequest, plan: Plan) -> HttpResponse:
    history = history_of(plan)
    page = Paginator(history.past, PAGE_SIZE).get_page(request.GET.get("page"))
    by_id = {str(each.pk): each for each in (*history.what_ifs, *history.past)}
    after = by_id.get(request.GET.get("after", "")) or history.present
    headings = _headings(history.present or next(iter(history.past), None))
    context = {
        "plan": plan,
        "tab": "timetables",
        "headings": headings,
        "history": history,
        "live": _entry(history.live, headings) if history.live else None,
        "working": _entry(history.working, headings) if history.working else None,
        "changes": changes_since_live(plan),
        "page": page,
        "entries": [_entry(timetable, headings) for timetable in page],
        "before": usual_before(after) if after else None,
        "after": after,
    }
    return render(request, "timetables/list.html", context)


@plan_view(Role.SCHEDULER)
def manage(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Rename a draft, or delete it."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id, use=Use.DRAFT)
    form = NameForm(request.POST or None, initial={"name": timetable.name})
    if request.POST.get("delete"):
        delete_timetable(timetable)
    elif form.is_valid():
        plan.timetables.filter(pk=timetable_id).update(name=form.cleaned_data["name"])
    else:
        context = {"plan": plan, "tab": "timetables", "timetable": timetable, "form": form}
        return render(request, "timetables/manage.html", context)
    return redirect("plans:timetables", plan.pk)


@plan_view(Role.SCHEDULER)
@require_POST
def work_on(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Make a timetable the working draft. For the live release, that is to have no draft."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id, base=None)
    displaced = working_draft(plan)
    if timetable == live_timetable(plan):
        choose(plan, None, by_hand=False)
        text = "Went back to the live release."
    else:
        if timetable.use == Use.RELEASE:
            timetable = copy_timetable(timetable, Use.DRAFT, f"Draft of {timetable}")
        choose(plan, timetable)
        text = f"“{timetable}” is now the working draft."
    if displaced and displaced != timetable:
        text += f" “{displaced}” stays in the history."
    audit.record(request.user, Activity.EDIT, text, plan)
    messages.success(request, text)
    return redirect(timetable)


def _headings(timetable: Timetable | None) -> dict[str, str]:
    """Return the words of a timetable's first figures, by their rules."""
    if timetable is None:
        return {}
    display = display_for(timetable)
    figures = {figure.rule: figure for figure in figures_of(timetable)}
    subject = f"{display.people} with " if display.personal_rules else ""
    headlines = display.headlines(list(figures.values()))[:HEADLINES_SHOWN]
    return {each.rule: subject + figures[each.rule].label for each in headlines}


def _entry(timetable: Timetable, headings: dict[str, str]) -> Entry:
    headlines = display_for(timetable).headlines(figures_of(timetable))
    numbers = {headline.rule: headline.number for headline in headlines}
    return Entry(timetable, headlines[:HEADLINES_SHOWN], [numbers.get(rule) for rule in headings])
