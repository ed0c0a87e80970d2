"""Which of a plan's timetables is live, and which is being worked on. The rest are history."""

from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable, Use


def live_timetable(plan: Plan) -> Timetable | None:
    """Return the timetable of the newest release."""
    return plan.timetables.filter(use=Use.RELEASE).defer("placements").order_by("pk").last()


def working_draft(plan: Plan) -> Timetable | None:
    """Return the newest draft or result of a run that is no what-if, unless a release is newer."""
    newest = plan.timetables.filter(base=None).defer("placements").order_by("pk").last()
    return None if newest is None or newest.use == Use.RELEASE else newest


def present_timetable(plan: Plan) -> Timetable | None:
    """Return the working draft or, without one, the live release's timetable."""
    return working_draft(plan) or live_timetable(plan)
