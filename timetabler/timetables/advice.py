"""Whether a timetable's own data allow every hard rule to be kept."""

from django.core.cache import cache

from solver.core.findings import Finding
from timetabler.plans.checking import KEPT_SECONDS
from timetabler.plans.kinds import kind_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import problem_of


def certain_findings(timetable: Timetable) -> list[Finding]:
    """Check the data that the timetable was made from, which the plan may since have left."""
    plan = timetable.plan
    digest = plan.snapshots.values_list("digest", flat=True).get(pk=timetable.snapshot_id)
    key = f"snapshot-check:{digest}"
    if (findings := cache.get(key)) is None:
        diagnosis = kind_of(plan).parts.diagnose(problem_of(plan, timetable.snapshot_id))
        findings = [finding for finding in diagnosis.findings if finding.certain]
        cache.set(key, findings, KEPT_SECONDS)
    return findings
