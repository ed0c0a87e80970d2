"""The reports that a kind of plan offers.

Its display lists them, from `schedules`, `violations` and `load`, or from its own package.
"""

from timetabler.timetables.displays import Display
from timetabler.timetables.reports.report import Report


def reports_of(display: Display) -> dict[str, Report]:
    """Return the kind's reports by slug, each in the kind's own words."""
    reports = [make_report(display) for make_report in display.reports]
    return {report.slug: report for report in reports}
