"""What an exam plan holds and lacks, as its overview says it."""

from django.db.models import Exists, Max, Min, OuterRef, QuerySet, Sum
from django.urls import reverse
from django.utils.dateformat import format as format_date

from solver.core.words import counted
from solver.exams.records import DEFAULT_MINUTES
from timetabler import wording
from timetabler.kinds.exams.enrolling import enrolments_of
from timetabler.kinds.exams.models import Enrolment, Pin
from timetabler.kinds.exams.rotation import can_follow_earlier_term, spared_now
from timetabler.plans.contents import Hint, Holding, Link, Need
from timetabler.plans.models import Plan


class ExamContents:
    def holdings(self, plan: Plan) -> list[Holding]:
        return [_exams(plan), _students(plan), _periods(plan), _rooms(plan), _rules(plan)]

    def need(self, plan: Plan) -> Need | None:
        upload = _address(plan, "upload")
        if not _knows_who_shares(plan) and not _has_sizes(plan):
            return Need(
                tables=["enrolments"],
                heading="Upload your enrolments",
                about="A file that says which student takes which exam is enough to begin. Add "
                "whatever else you have, such as rooms or your present timetable. Without "
                "enrolments, list the size and programmes of each exam.",
                links=[Link("Upload files", upload)],
            )
        if not plan.periods.exists():
            return Need(
                tables=["periods"],
                heading="Say when exams can be held",
                about="Give the first and last day and the times of the sittings. Then the plan "
                "is ready to run.",
                links=[
                    Link("Make periods", _address(plan, "make_periods")),
                    Link("Upload a table of periods", upload),
                ],
            )
        return None

    def hints(self, plan: Plan) -> list[Hint]:
        hints = []
        if not _knows_who_shares(plan) and _has_sizes(plan):
            text = "Nothing says which exams share students, so no clash can be seen."
            link = Link("Upload the enrolments or cohorts", _address(plan, "upload"))
            hints.append(Hint(text=text, link=link, warning=True))
        if can_follow_earlier_term(plan) and not spared_now(plan):
            text = "Some departments had the last days in the term before."
            link = Link("See which, and spare them this time", _address(plan, "rotation"))
            hints.append(Hint(text=text, link=link))
        return hints


def _address(plan: Plan, name: str) -> str:
    return reverse(f"plans:{name}", args=[plan.pk])


def _sat(plan: Plan) -> QuerySet:
    return plan.exams.filter(no_exam=False, merged_into="")


def _knows_who_shares(plan: Plan) -> bool:
    return enrolments_of(plan).exists() or _sat(plan).exclude(cohorts=[]).exists()


def _has_sizes(plan: Plan) -> bool:
    return _sat(plan).filter(seats__gt=0).exists()


def _exams(plan: Plan) -> Holding:
    sat = _sat(plan)
    count = sat.count()
    untaken = _untaken(plan).count() if plan.students.exists() or _has_sizes(plan) else 0
    if untaken:
        note = f"{untaken:,} with no students"
    elif not_sat := plan.exams.count() - count:
        note = f"{not_sat:,} more merged, or with no exam"
    elif assumed := sat.filter(listed=False, minutes=DEFAULT_MINUTES).count():
        note = f"{assumed:,} assumed to last 2 hours"
    else:
        note = _lengths(sat) if count else "From the enrolments"
    url = _address(plan, "exams")
    return Holding(label="Exams", count=count, url=url, note=note, doubtful=untaken > 0)


def _untaken(plan: Plan) -> QuerySet:
    """Return the exams that have no students, no size and no course merged into them."""
    taken = Exists(Enrolment.objects.filter(exam=OuterRef("pk")))
    empty = _sat(plan).filter(~taken, seats=0, cohorts=[])
    return empty.exclude(code__in=plan.exams.values("merged_into"))


def _lengths(exams: QuerySet) -> str:
    minutes = exams.aggregate(least=Min("minutes"), most=Max("minutes"))
    shortest, longest = wording.length(minutes["least"]), wording.length(minutes["most"])
    if shortest == longest:
        return f"All last {longest}"
    return f"From {shortest} to {longest} long"


def _students(plan: Plan) -> Holding:
    """Count the students or, where only sizes and cohorts stand for them, the cohorts."""
    enrolments = enrolments_of(plan).count()
    if not enrolments:
        stated = list(_sat(plan).values_list("seats", "cohorts"))
        cohorts = len({name for _, names in stated for name in names})
        entries = sum(size for size, _ in stated)
        if cohorts or entries:
            note = f"{counted(entries, 'exam entry', 'exam entries')}, no enrolments"
            return Holding(label="Cohorts", count=cohorts, url=_address(plan, "exams"), note=note)
    return Holding(
        label="Students",
        count=plan.students.count(),
        url=_address(plan, "students"),
        note=counted(enrolments, "enrolment") if enrolments else "Needed",
    )


def _periods(plan: Plan) -> Holding:
    days = plan.periods.aggregate(first=Min("date"), last=Max("date"))
    note = "Needed"
    if days["first"]:
        note = f"{format_date(days['first'], 'j M')} to {format_date(days['last'], 'j M Y')}"
    url = _address(plan, "periods")
    return Holding(label="Periods", count=plan.periods.count(), url=url, note=note)


def _rooms(plan: Plan) -> Holding:
    count = plan.rooms.count()
    if count:
        note = counted(plan.rooms.aggregate(seats=Sum("seats"))["seats"], "seat")
    elif plan.seat_limit:
        note = f"At most {plan.seat_limit:,} seats a period"
    else:
        note = "Optional"
    return Holding(label="Rooms", count=count, url=_address(plan, "rooms"), note=note)


def _rules(plan: Plan) -> Holding:
    count = plan.rules.count()
    if pins := Pin.objects.filter(exam__plan=plan).count():
        note = f"And {counted(pins, 'pinned exam')}"
    else:
        note = "No pinned exams" if count else "Optional"
    return Holding(label="Rules", count=count, url=_address(plan, "rules"), note=note)
