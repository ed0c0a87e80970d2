"""How unevenly a timetable's cost falls on people, for a kind that has personal rules."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from timetabler.timetables.displays import Display, display_of, people_in, roles_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.report import Report
from timetabler.timetables.reports.sheets import Sheet, SheetRow
from timetabler.timetables.store import figures_of, score_of

# The plotting area of reports/load.html, and how many steps each of its axes has.
LEFT = 60
WIDTH = 660
BOTTOM = 170
HEIGHT = 160
STEPS_ACROSS = 4
STEPS_UP = 2


@dataclass(frozen=True, kw_only=True)
class Chart:
    """The geometry of reports/load.html. A tick is its coordinate and its label."""

    path: str
    ticks_across: list[tuple[int, int]]
    ticks_up: list[tuple[int, int]]
    most: int
    loaded: int
    spared: int


def load_on_people(display: Display) -> Report:
    return Report(
        slug="load",
        title=f"Load on {display.people}",
        headings=(display.person, "load", "what happens"),
        rows=_rows,
        roles=roles_of,
        chart_template="reports/load.html",
        chart=_chart,
    )


def _rows(timetable: Timetable) -> Iterator[SheetRow]:
    """Yield each person's share of the cost of the personal rules, worst first."""
    rules = display_of(timetable.plan).personal_rules
    labels = {figure.rule: figure.label for figure in figures_of(timetable) if figure.rule in rules}
    costs: dict[str, float] = defaultdict(float)
    causes: dict[str, Counter[str]] = defaultdict(Counter)
    for violation in score_of(timetable).violations:
        if violation.rule not in labels:
            continue
        # Some kinds charge a cohort once, and others for each of its students.
        charged = min(violation.count, violation.headcount)
        for person in violation.people:
            costs[person] += violation.cost / charged
            causes[person][labels[violation.rule]] += 1
    for person in sorted(costs, key=lambda person: (-costs[person], person)):
        words = [
            f"{count} \N{MULTIPLICATION SIGN} {label}" for label, count in causes[person].items()
        ]
        yield person, round(costs[person]), "; ".join(words)


def _chart(timetable: Timetable, sheet: Sheet) -> Chart | None:
    """Draw a step down for each different load. There is no chart if nobody has a load."""
    roles = roles_of(timetable)
    loads = []
    for name, load, *_ in sheet.rows:
        loads += [load] * roles.headcounts.get(name, 1)
    if not any(loads):
        return None
    everyone = roles.count([*people_in(timetable), *roles.headcounts])
    most = loads[0]
    people_so_far = 0
    steps = []
    for load, people in Counter(loads).items():
        people_so_far += people
        x = LEFT + WIDTH * people_so_far / len(loads)
        y = BOTTOM - HEIGHT * load / most
        steps.append(f"V{y:.1f}H{x:.1f}")
    return Chart(
        path=f"M{LEFT} {BOTTOM}{''.join(steps)}V{BOTTOM}Z",
        ticks_across=[
            (LEFT + WIDTH * step // STEPS_ACROSS, round(len(loads) * step / STEPS_ACROSS))
            for step in range(STEPS_ACROSS + 1)
        ],
        ticks_up=[
            (BOTTOM - HEIGHT * step // STEPS_UP, round(most * step / STEPS_UP))
            for step in range(STEPS_UP + 1)
        ],
        most=most,
        loaded=len(loads),
        spared=max(everyone - len(loads), 0),
    )
