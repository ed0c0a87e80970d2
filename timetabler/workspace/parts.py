"""The parts of the workspace, each of which can be drawn again without the others."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.core.score import Violation
from timetabler.accounts.access import signed_in_user
from timetabler.editing.rows import Row
from timetabler.editing.undoing import redoable, undoable
from timetabler.people.contacts import names_of
from timetabler.plans.privacy import sees_private
from timetabler.runs.splits import splits_of
from timetabler.timetables.basis import basis_of
from timetabler.timetables.gains import gain_of, knows_nobody
from timetabler.timetables.marks import key_of
from timetabler.timetables.store import figures_of
from timetabler.wording import natural
from timetabler.workspace.desk import Desk
from timetabler.workspace.switcher import chosen_view, views_of

BREACHES_SHOWN = 30
EVENTS_OF_A_BREACH = 6
ROWS_SHOWN = 200  # in a list that no tile bounds

Context = Mapping[str, object]


class Breach(NamedTuple):
    violation: Violation
    key: str
    note: str  # how it is resolved, if it is
    rows: list[Row]


def context_of(desk: Desk, parts: Collection[str]) -> dict[str, object]:
    """Return the context of workspace/parts.html for these of the `PARTS`.

    The part "hints" stands for the view, if that shows any.
    """
    views = views_of(desk)
    view = chosen_view(desk, views)
    wanted = set(parts)
    if "hints" in wanted and view.shows_hints:
        wanted.add("view")
    context: dict[str, object] = {
        "desk": desk,
        "plan": desk.plan,
        "timetable": desk.timetable,
        "display": desk.display,
        "editor": desk.editor,
        "views": views,
        "view": view,
        "parts": wanted,
    }
    for name, part in PARTS.items():
        if name in wanted:
            context |= part(desk)
    return context


def _bar(desk: Desk) -> Context:
    user = signed_in_user(desk.request)
    return {"undo": undoable(desk.timetable, user), "redo": redoable(desk.timetable, user)}


def _status(desk: Desk) -> Context:
    notes = desk.timetable.marked.resolved
    keyed = [(violation, key_of(violation)) for violation in desk.breaches]
    keyed.sort(key=lambda each: each[1] in notes)
    breaches = []
    for violation, key in keyed[:BREACHES_SHOWN]:
        codes = [code for code in violation.events if code in desk.layout.cards]
        rows = desk.rows(codes[:EVENTS_OF_A_BREACH])
        breaches.append(Breach(violation, key, note=notes.get(key, ""), rows=rows))
    return {
        "basis": basis_of(desk.plan, desk.timetable),
        "breaches": breaches,
        "breach_count": len(keyed),
        "open_count": sum(key not in notes for _, key in keyed),
    }


def _figures(desk: Desk) -> Context:
    figures = figures_of(desk.timetable)
    labels = {figure.rule: desk.display.personal_label(figure) for figure in figures}
    labels.update(desk.display.brief_labels)
    headlines = desk.display.headlines(figures)
    if rules := desk.display.personal_rules:  # gravest first, as the last may not fit
        personal = [each for each in headlines if each.rule in rules]
        personal.sort(key=lambda each: (not each.number, rules.index(each.rule)))
        headlines = personal + [each for each in headlines if each.rule not in rules]
    return {"headlines": [(headline, labels[headline.rule]) for headline in headlines]}


def _view(desk: Desk) -> Context:
    return chosen_view(desk, views_of(desk)).context(desk)


def _sitting(desk: Desk) -> Context:
    if desk.sitting:
        codes = desk.events_by_tile[desk.sitting.code]
        shown = [code for code in codes if desk.matching is None or code in desk.matching]
        rows = desk.rows(shown)
        if desk.sitting.events:  # each of which is a place to drop on
            rows = [replace(row, hint=desk.places.get(row.code)) for row in rows]
        return {
            "sitting_rows": _worst_first(rows),
            "sitting_summary": desk.editor.summary(desk.sitting, codes),
            "filtered_out": len(codes) - len(shown),
        }
    if desk.matching is not None:
        rows = desk.rows(sorted(desk.matching)[:ROWS_SHOWN])
        return {"sitting_rows": _worst_first(rows)}
    if desk.in_hand:
        return {}
    return _about(desk)


def _about(desk: Desk) -> Context:
    """Return what the panel says of the whole timetable while nothing is open."""
    timetable = desk.timetable
    figures = figures_of(timetable)
    return {
        **_status(desk),
        "about": True,
        "figures": figures,
        "staff_headlines": desk.display.staff_headlines(figures),
        "has_clashes": any(each.rule == desk.display.clash_rule and each.count for each in figures),
        "gain": gain_of(timetable, with_private=sees_private(desk.request)),
        "knows_nobody": timetable.uploaded and knows_nobody(timetable),
        "splits": splits_of(timetable.run) if hasattr(timetable, "run") else [],
        "palette": desk.editor.palette()[:ROWS_SHOWN],
    }


def _hand(desk: Desk) -> Context:
    if len(desk.in_hand) != 1:
        return {"hand_rows": desk.rows(desk.in_hand)}
    template, context = desk.editor.panel(desk.in_hand[0], with_moves=desk.can_edit)
    students = _students(desk, desk.in_hand[0]) if desk.display.has_groups else {}
    return {"hand_template": template, **context, **students}


def _students(desk: Desk, code: str) -> Context:
    """Return an event's students, and the other groups of the one who is chosen."""
    students = desk.layout.cards[code].people
    names = names_of(desk.plan.pk, students) if sees_private(desk.request) else {}
    context: dict[str, object] = {
        "class_list": [(each, names.get(each, "")) for each in sorted(students, key=natural)]
    }
    student = desk.request.GET.get("student", "")
    if desk.can_edit and student in students:
        context["student"] = student
        context["student_name"] = names.get(student, "")
        context["other_groups"] = desk.editor.other_groups(code, student)
    return context


def _worst_first(rows: list[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (not row.broken, -row.size, row.code))


# By the name that `?parts=` has for each.
PARTS: dict[str, Callable[[Desk], Context]] = {
    "bar": _bar,
    "status": _status,
    "figures": _figures,
    "view": _view,
    "sitting": _sitting,
    "hand": _hand,
}
