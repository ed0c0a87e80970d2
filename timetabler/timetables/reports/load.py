"""How unevenly a timetable's cost falls on people."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from timetabler.timetables.displays import layout_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import score_of

LEFT, WIDTH, BOTTOM, HEIGHT = 60, 660, 170, 160


def loads(timetable: Timetable) -> Iterator[tuple[str, int, str]]:
    """Each person's share of the cost of the figures that people feel, worst first."""
    felt = layout_of(timetable.plan).felt
    labels = {each.rule: each.label for each in timetable.figures if each.rule in felt}
    costs: dict[str, float] = defaultdict(float)
    causes: dict[str, Counter[str]] = defaultdict(Counter)
    for violation in score_of(timetable).violations:
        for person in violation.people if violation.rule in labels else ():
            costs[person] += violation.cost / len(violation.people)
            causes[person][labels[violation.rule]] += 1
    for person in sorted(costs, key=lambda person: (-costs[person], person)):
        words = (f"{many} \N{MULTIPLICATION SIGN} {what}" for what, many in causes[person].items())
        yield person, round(costs[person]), "; ".join(words)


def chart(worst_first: Sequence[int], everyone: int) -> dict[str, Any] | None:
    """The geometry of reports/load.html: a step down for each different load."""
    if not any(worst_first):
        return None
    most, passed, steps = worst_first[0], 0, []
    for load, people in Counter(worst_first).items():
        passed += people
        x, y = LEFT + WIDTH * passed / len(worst_first), BOTTOM - HEIGHT * load / most
        steps.append(f"V{y:.1f}H{x:.1f}")
    return {
        "path": f"M{LEFT} {BOTTOM}{''.join(steps)}V{BOTTOM}Z",
        "across": [(LEFT + WIDTH * n // 4, round(len(worst_first) * n / 4)) for n in range(5)],
        "up": [(BOTTOM - HEIGHT * n // 2, round(most * n / 2)) for n in range(3)],
        "most": most,
        "loaded": len(worst_first),
        "spared": everyone - len(worst_first),
    }
