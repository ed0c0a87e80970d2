"""What a timetable does to particular people, and who is worst off."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass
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


def troubles_of(reading: Reading, name: str) -> list[Trouble]:
    """Return the broken rules and unmet wishes that name this person, the broken rules first."""
    labels = _labels(reading)
    counted = {rule.name for rule in reading.display.counted_rules}
    troubles = []
    for violation in _violations(reading):
        if name not in violation.people:
            continue
        label = _label(violation, labels)
        is_told = label or violation.hard or violation.rule in counted
        if labels and not is_told:  # such as exams a few periods apart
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


def worst_off(reading: Reading, among: Container[str]) -> list[str]:
    """Return those of these people who have any trouble, by broken rules and then by cost."""
    hard: Counter[str] = Counter()
    costs: dict[str, float] = defaultdict(float)
    for violation in _felt(reading):
        share = violation.cost / violation.headcount
        for name in violation.people:
            costs[name] += share
        if violation.hard:
            hard.update(violation.people)
    names = sorted(name for name in costs if name in among)
    return sorted(names, key=lambda name: (-hard.get(name, 0), -costs[name]))


def causes_of(reading: Reading, names: Sequence[str]) -> list[list[Cause]]:
    """Say in a few words each what these people have, the worst first."""
    labels = _labels(reading) | dict(reading.display.brief_labels)
    counts: dict[str, Counter[tuple[str, bool]]] = {name: Counter() for name in names}
    wanted = set(names)
    theirs = [each for each in _felt(reading) if not wanted.isdisjoint(each.people)]
    theirs.sort(key=lambda each: (not each.hard, -each.cost / each.headcount))
    for violation in theirs:
        for name in wanted.intersection(violation.people):
            counts[name][_label(violation, labels) or "a broken rule", violation.hard] += 1
    return [
        [Cause(words, hard, times) for (words, hard), times in counts[name].items()]
        for name in names
    ]


def _felt(reading: Reading) -> list[Violation]:
    labels = _labels(reading)
    violations = _violations(reading)
    return [each for each in violations if each.people and (each.hard or each.rule in labels)]


def _violations(reading: Reading) -> list[Violation]:
    violations = score_of(reading.timetable).violations
    return shown_violations(violations, with_private=reading.with_private)


def _labels(reading: Reading) -> dict[str, str]:
    """Return the words for each of the rules that people feel."""
    felt = (*reading.display.personal_rules, *reading.display.staff_rules)
    figures = score_of(reading.timetable).figures
    return {
        figure.rule: reading.display.personal_label(figure).removeprefix("staff with ")
        for figure in figures
        if figure.rule in felt
    }


def _label(violation: Violation, labels: dict[str, str]) -> str:
    if violation.hard:
        return "a clash" if violation.rule == CLASH else ""
    return labels.get(violation.rule, "")
