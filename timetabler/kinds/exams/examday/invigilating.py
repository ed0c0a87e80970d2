"""Making a roster from an exam timetable, and keeping it in step."""

from collections.abc import Sequence

from django.db import transaction

from solver.core.settings import Settings
from solver.rosters import invigilation
from solver.rosters.records import Person, RosterProblem
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.kinds.exams.examday.models import Invigilation
from timetabler.kinds.exams.seating import seating_of
from timetabler.kinds.rosters.kind import STORAGE as ROSTERS
from timetabler.kinds.rosters.schema import duty_rows
from timetabler.plans.history.steps import recording
from timetabler.plans.kinds import create_plan
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.runs.control import RunRequest, start_run
from timetabler.runs.models import Run
from timetabler.tables.table import Values
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import problem_of

SECONDS = 10


class RosterExistsError(Exception):
    """Another request has just made the plan's roster."""


def invigilation_of(plan: Plan) -> Invigilation | None:
    return Invigilation.objects.filter(exams=plan).first()


def make_roster(
    timetable: Timetable,
    people: Sequence[Person],
    students_each: int,
    least: int,
    user: User | None,
) -> Run | Plan:
    """Make a roster, and return the run that fills it or, if it has nobody yet, its plan."""
    plan = timetable.plan
    duties = invigilation.duties(seating_of(timetable), students_each, least)
    problem = RosterProblem(people=tuple(people), duties=duties, weights=invigilation.WEIGHTS)
    with transaction.atomic():
        lock_plan(plan.pk)
        if invigilation_of(plan):
            raise RosterExistsError
        roster = create_plan(plan.institution, f"Invigilation of {plan.name}"[:200], problem)
        _keep_arrangements_private(roster, timetable)
        Invigilation.objects.create(
            exams=plan, roster=roster, students_each=students_each, least=least
        )
        audit.record(user, Activity.EDIT, f"Made from {timetable} of {plan}.", roster)
        if not people:
            return roster
        return start_run(roster, Settings(SECONDS), user)


def duties_for(link: Invigilation, timetable: Timetable) -> list[Values]:
    return duty_rows(invigilation.duties(seating_of(timetable), link.students_each, link.least))


def update_roster(
    link: Invigilation, timetable: Timetable, user: User | None, *, rows: list[Values] | None = None
) -> Run | Plan:
    """Give the roster this timetable's duties, and repair it with as few changes as possible.

    `rows` are those duties, if they have been worked out already.
    """
    roster = link.roster
    _keep_arrangements_private(roster, timetable)
    if rows is None:
        rows = duties_for(link, timetable)
    tables = ROSTERS.load(roster)
    if rows == tables["duties"] or not rows:
        return roster
    with recording(roster, user) as step, roster.changing():
        ROSTERS.store(roster, {"duties": rows})
        step.text = f"Took the duties of {timetable} of {link.exams}."
        audit.record(user, Activity.EDIT, step.text, roster)
        if not tables["people"]:
            return roster
        source = roster_in_use(roster)
        run_request = RunRequest(source=source, refresh=True)
        return start_run(roster, Settings(SECONDS, minimal=source is not None), user, run_request)


def _keep_arrangements_private(roster: Plan, timetable: Timetable) -> None:
    """Close the roster to viewers, as its longer duties and side rooms trace a student's exams."""
    if problem_of(timetable.plan, timetable.snapshot_id).arrangements:
        roster.schedulers_only = True
        roster.save(update_fields=["schedulers_only"])


def roster_in_use(roster: Plan) -> Timetable | None:
    """Return the current release, since that is what people have been told, or else the newest."""
    if release := roster.releases.first():
        return release.timetable
    return roster.timetables.filter(base=None).order_by("updated").last()
