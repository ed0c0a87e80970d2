"""What a timetable does to particular people, and who is worst off."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.core.score import Violation
from timetabler.browsing.reading import Reading
from timetabler.plans.privacy import shown_violations
from timetabler.timetables.marks import CLASH
from timetabler.timetables.store import score_of


@dataclass(frozen=True, kw_only=True)
class Trouble:
    words: str
    hard: bool
    events: tuple[str, ...]
    titles: list[str]  # of its events, unless the words name them


class Cause(NamedTuple):
    words: str
    hard: bool
    times: int


@dataclass
class Burden:
    """One person's share of the broken rules and of the cost."""

    name: str
    hard: int = 0
    cost: float = 0
    violations: list[Violation] = field(default_factory=list)


def troubles_of(reading: Reading, name: str) -> list[Trouble]:
    """Return the broken rules and unmet wishes that name this person, the broken rules first."""
    labels = _labels(reading)
    troubles = []
    for violation in _violations(reading):
        if name not in violation.people:
            continue
        label = _label(violation, labels)
        if labels and not label and not violation.hard:  # such as exams a few periods apart
            continue
        cards = [reading.cards[reading.problem.index[code]] for code in violation.events]
        trouble = Trouble(
            words=label or violation.message,
            hard=violation.hard,
            events=violation.events,
            titles=[card.title or card.code for card in cards] if label else [],
        )
        troubles.append(trouble)
    return sorted(troubles, key=lambda trouble: not trouble.hard)


def burdens(reading: Reading, among: Container[str]) -> list[Burden]:
    """Return those of these people who have any trouble, the worst off first."""
    labels = _labels(reading)
    found: dict[str, Burden] = {}
    for violation in _violations(reading):
        if not violation.people or not (violation.hard or violation.rule in labels):
            continue
        share = violation.cost / violation.headcount
        for name in violation.people:
            if name not in found:
                found[name] = Burden(name)
            burden = found[name]
            burden.hard += violation.hard
            burden.cost += share
            burden.violations.append(violation)
    kept = [burden for burden in found.values() if burden.name in among]
    return sorted(kept, key=lambda each: (-each.hard, -each.cost, -len(each.violations), each.name))


def causes_of(reading: Reading, burden: Burden) -> list[Cause]:
    """Say in a few words each what somebody has, the worst first."""
    labels = _labels(reading) | dict(reading.display.brief_labels)
    worst_first = sorted(
        burden.violations, key=lambda each: (not each.hard, -each.cost / each.headcount)
    )
    counts = Counter((_label(each, labels) or "a broken rule", each.hard) for each in worst_first)
    return [Cause(words, hard, times) for (words, hard), times in counts.items()]


def _violations(reading: Reading) -> list[Violation]:
    violations = score_of(reading.timetable).violations
    return shown_violations(violations, with_private=reading.with_private)


def _labels(reading: Reading) -> dict[str, str]:
    """Return the words for each of the rules that people feel."""
    felt = (*reading.display.personal_rules, *reading.display.staff_rules)
    figures = score_of(reading.timetable).figures
    return {
        figure.rule: figure.label.removeprefix("staff with ")
        for figure in figures
        if figure.rule in felt
    }


def _label(violation: Violation, labels: dict[str, str]) -> str:
    if violation.hard:
        return "a clash" if violation.rule == CLASH else ""
    return labels.get(violation.rule, "")
