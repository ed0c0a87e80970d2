"""What people have noted on a timetable: its own pins, and the clashes that they have resolved."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field

from solver.core.score import Violation

CLASH = "clash"  # the only rule whose violations can be marked as resolved


@dataclass(frozen=True)
class Marks:
    pinned: list[str] = field(default_factory=list)
    resolved: dict[str, str] = field(default_factory=dict)  # notes, by the violation's key

    def unresolved(self, violations: Iterable[Violation]) -> list[Violation]:
        return [each for each in violations if each.hard and key_of(each) not in self.resolved]


def key_of(violation: Violation) -> str:
    """Return a lasting name for a violation.

    It covers the people, so that a note no longer applies once somebody else joins the clash.
    """
    parts = [violation.rule, *sorted(violation.events), "", *sorted(violation.people)]
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:20]
