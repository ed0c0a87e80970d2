"""Reports that list the rules that a timetable breaks, and who suffers from them."""

from collections.abc import Iterator
from functools import partial

from timetabler.timetables.affected import times_of, worst_first
from timetabler.timetables.displays import Display, bookings_of, roles_of
from timetabler.timetables.marks import CLASH, key_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.report import Report
from timetabler.timetables.reports.sheets import SheetRow
from timetabler.timetables.reports.sorting import in_order
from timetabler.timetables.store import breaches_shown, score_of


def clashes(display: Display) -> Report:
    return people_affected(display, slug="clashes", title="Clashes", rule=CLASH)


def people_affected(display: Display, *, slug: str, title: str, rule: str) -> Report:
    """Return a report with a row for each person in each violation of one rule."""
    headings = [display.person, display.events]
    if rule == CLASH:
        headings.append("note")

    def rows(timetable: Timetable) -> Iterator[SheetRow]:
        times = times_of(bookings_of(timetable))
        notes = timetable.marked.resolved
        for violation in score_of(timetable).violations:
            if violation.rule != rule:
                continue
            cells = ["; ".join(f"{code} on {times[code]}" for code in violation.events)]
            if rule == CLASH:
                cells.append(notes.get(key_of(violation), ""))
            for person in violation.people:
                yield person, *cells

    return Report(
        slug=slug,
        title=title,
        headings=headings,
        rows=lambda timetable: in_order(rows(timetable)),
        roles=roles_of,
        long_columns=[display.events],
    )


def broken_rules(display: Display, *, wishes: tuple[str, ...] | None = None) -> Report:
    """Return a report of the broken hard rules, followed by the unmet wishes.

    `wishes` names the soft rules to list, for a kind where some are broken too often to list all.
    """

    def rows(timetable: Timetable, *, with_private: bool) -> Iterator[SheetRow]:
        notes = timetable.marked.resolved
        violations = score_of(timetable).violations
        for violation in worst_first(breaches_shown(timetable, with_private=with_private)):
            note = notes.get(key_of(violation), "")
            yield "Hard rule", violation.message, violation.headcount, note
        unmet = [each for each in violations if not each.hard]
        if wishes is not None:
            unmet = [each for each in unmet if each.rule in wishes]
        for violation in worst_first(unmet):
            yield "Wish", violation.message, violation.headcount, ""

    return Report(
        slug="broken-rules",
        title="Broken rules",
        headings=("kind", "what happens", display.people, "note"),
        on_page={display.people.capitalize(): "Affected"},  # some of whom may be staff
        rows=partial(rows, with_private=False),
        private_rows=partial(rows, with_private=True),
    )
