"""What a run has achieved: a sentence, the main figures and the season's tiles."""

from typing import Any

from solver.core.placements import Timetable as Placements
from solver.core.score import Violation, headcount_of
from solver.core.words import counted
from timetabler.runs.models import Run
from timetabler.runs.splits import splits_of
from timetabler.timetables.affected import worst_first
from timetabler.timetables.basis import basis_of
from timetabler.timetables.displays import display_for, display_of
from timetabler.timetables.gains import knows_nobody
from timetabler.timetables.models import Timetable
from timetabler.timetables.moved import moved_between, regrouped_between
from timetabler.timetables.packing import unpack
from timetabler.timetables.picture import picture_of
from timetabler.timetables.store import breaches_shown, figures_of, placements_of, problem_of
from timetabler.timetables.templatetags.questions import open_questions

BREACHES_SHOWN = 5


def outcome_of(run: Run, *, with_private: bool) -> dict[str, Any]:
    """Return the context of runs/outcome.html and runs/best.html."""
    plan, timetable = run.plan, run.timetable
    display = display_for(timetable) if timetable else display_of(plan)
    context = {"run": run, "plan": plan, "display": display, "timetable": timetable}
    if timetable is None:
        return context
    breaches = worst_first(breaches_shown(timetable, with_private=with_private))
    return {
        **context,
        **picture_of(timetable, with_private=with_private),
        "outcome": f"{_work_done(run, timetable)}; {_verdict(timetable, breaches)}",
        "splits": splits_of(run),
        "basis": basis_of(plan, timetable),
        "breaches": breaches[:BREACHES_SHOWN],
    }


def _work_done(run: Run, timetable: Timetable) -> str:
    display = display_for(timetable)
    event, placements = display.event, placements_of(timetable)
    if not run.start:
        return f"{counted(len(placements), event)} placed"
    start = unpack(run.start, Placements)
    moved = moved_between(start, placements)
    words = f"{counted(len(moved), event)} moved" if moved else f"No {event} moved"
    if display.has_groups:
        cards = display.cards(problem_of(run.plan, timetable.snapshot_id))
        if regrouped := regrouped_between(start, placements, cards):
            words += f"; {counted(len(regrouped), display.person)} changed group"
    return words


def _verdict(timetable: Timetable, breaches: list[Violation]) -> str:
    """Say the worst of it, and that nobody has a clash only where the data could show one."""
    display = display_for(timetable)
    counts_people = bool(display.personal_rules) and not display.lists_names
    clashing = headcount_of([each for each in breaches if each.rule == display.clash_rule])
    if counts_people and clashing:
        return _have_a_clash(clashing, display.person)
    if breaches:
        places = sum(each.count for each in breaches)
        return f"hard rules are broken in {counted(places, 'place')}"
    figures = figures_of(timetable)
    if allowed := sum(each.people for each in figures if each.rule == display.clash_rule):
        if display.has_groups:  # where a clash always has a weight
            return _have_a_clash(allowed, display.person)
        return f"{_have_a_clash(allowed, display.person)}, which the plan allows"
    if counts_people and not open_questions(timetable) and not knows_nobody(timetable):
        return "nobody has a clash"
    return "no hard rule is broken"


def _have_a_clash(number: int, person: str) -> str:
    return f"{counted(number, person)} {'has' if number == 1 else 'have'} a clash"
