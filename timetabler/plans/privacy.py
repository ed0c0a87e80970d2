"""Keeping from viewers whatever comes of somebody's special arrangements.

They are still told that something is wrong, but not what, where or how often.
"""

from collections.abc import Iterable

from django.http import HttpRequest

from solver.core.findings import Finding
from solver.core.score import Violation
from timetabler.accounts.access import signed_in_user

WITHHELD_VIOLATION = Violation(
    "withheld", hard=True, message="A rule is broken that only schedulers can see.", events=()
)
WITHHELD_FINDING = Finding(
    "There is a problem that only schedulers can see.", "Ask a scheduler to open the check."
)


def sees_private(request: HttpRequest) -> bool:
    return signed_in_user(request).member.can_schedule


def shown_violations(violations: Iterable[Violation], *, with_private: bool) -> list[Violation]:
    """Return the violations, with one that says nothing in place of all the private ones."""
    found = list(violations)
    if with_private or not any(each.private for each in found):
        return found
    return [*(each for each in found if not each.private), WITHHELD_VIOLATION]


def shown_findings(findings: Iterable[Finding], *, with_private: bool) -> list[Finding]:
    """Return the findings, with one that says nothing in place of all the private ones."""
    found = list(findings)
    if with_private or not any(each.private for each in found):
        return found
    return [*(each for each in found if not each.private), WITHHELD_FINDING]
