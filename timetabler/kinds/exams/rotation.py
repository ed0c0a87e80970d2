"""Taking turns at the last days: which departments had them, and the rules that spare them."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Max, Min

from solver.core.placements import Timetable as Placements
from solver.core.words import name_key
from solver.exams.choosing import ExamChoice
from solver.exams.records import ExamProblem
from timetabler.kinds.exams import when
from timetabler.kinds.exams.rule_table import RULES, choice_of
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.suggestions import departments_in
from timetabler.plans.models import Plan
from timetabler.tables import edits
from timetabler.tables.table import Values
from timetabler.timetables.models import Timetable, Use

MOST_OF_ONE_PLAN = 5
# The last days must still be filled, so only about this share of the exams is proposed.
MOST_SPARED = 1 / 3

_NOT_THE_LAST_DAYS = re.compile(r"not last (day|\d+ days)")


@dataclass(frozen=True)
class Share:
    """A department's exams in a timetable, and how many of them were in its last days."""

    department: str
    exams: int
    late: int

    @property
    def fraction(self) -> float:
        return self.late / self.exams


def sources(plan: Plan) -> list[tuple[Timetable, str]]:
    """Return the timetables to go by, each with its name. The likeliest last term comes first.

    A plan offers its live release, and then its newest timetables that are no what-ifs.
    """
    begins = plan.periods.aggregate(first=Min("date"))["first"] or date.max
    plans = plan.institution.plans.filter(kind=plan.kind).annotate(ends=Max("periods__date"))

    alike = _plans_sharing_a_department(plan)

    def likelihood(other: Plan) -> tuple[bool, bool, bool, date]:
        ends = getattr(other, "ends", None) or date.min
        return other.pk in alike, other != plan, ends < begins, ends

    found = []
    for other in sorted(plans, key=likelihood, reverse=True):
        if release := other.releases.defer("seating").first():
            found.append((release.timetable, f"{other.name}: the live release"))
        newest = other.timetables.filter(base=None).exclude(use=Use.RELEASE).order_by("-updated")
        for timetable in newest.defer("placements", "summary")[:MOST_OF_ONE_PLAN]:
            found.append((timetable, f"{other.name}: {timetable.name}"))
    return found


def can_follow_earlier_term(plan: Plan) -> bool:
    """Return whether a plan that has no timetable yet follows one that has, of its departments."""
    begins = plan.periods.aggregate(first=Min("date"))["first"]
    if not begins or plan.timetables.exists():
        return False
    plans = Plan.objects.filter(pk__in=_plans_sharing_a_department(plan), periods__date__lt=begins)
    return Timetable.objects.filter(plan__in=plans).exists()


def _plans_sharing_a_department(plan: Plan) -> set[int]:
    """Return the ids of the institution's plans that have one of this plan's departments."""
    own = set(map(name_key, departments_in(plan)))
    plans = plan.institution.plans.filter(kind=plan.kind, exams__department__gt="")
    named = plans.values_list("pk", "exams__department").order_by().distinct()
    return {pk for pk, department in named if name_key(department) in own}


def last_periods(problem: ExamProblem, days: int) -> tuple[str, ...]:
    """Return the periods of the last days that have any."""
    return when.periods_in(when.parse(f"last {days} days"), problem.periods)


def shares(problem: ExamProblem, placements: Placements, days: int) -> list[Share]:
    """Return each department's share of the last days, the largest first."""
    last = set(last_periods(problem, days))
    exams: Counter[str] = Counter()
    late: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for exam in problem.exams:
        if exam.code not in placements or exam.sitting == 2:
            continue
        for name in problem.departments_of(exam):
            department = spellings.setdefault(name_key(name), name)
            exams[department] += 1
            late[department] += placements[exam.code].slot in last
    found = [Share(name, exams=exams[name], late=late[name]) for name in exams]
    return sorted(found, key=lambda share: (-share.fraction, -share.late, share.department))


def worst_off(found: Sequence[Share]) -> list[str]:
    """Return the departments that had more than the usual share, while they are not too many."""
    total = sum(share.exams for share in found)
    late = sum(share.late for share in found)
    chosen: list[str] = []
    spared = 0
    for share in found:
        spared += share.exams
        if share.late * total <= late * share.exams or (chosen and spared > MOST_SPARED * total):
            break
        chosen.append(share.department)
    return chosen


def spared_now(plan: Plan) -> set[str]:
    """Return the key of each department that one of the plan's rules spares the last days."""
    rows = (STORAGE.values(RULES, stored) for stored in plan.rules.all())
    return {key for row in rows if (key := _spared_by(row))}


def spare(
    plan: Plan, departments: Sequence[str], *, among: Collection[str], days: int, weight: int
) -> None:
    """Give these departments a rule each, in place of any that spared those `among` them."""
    before = STORAGE.load(plan)
    replaced = set(map(name_key, among))
    tables = before | {"rules": [row for row in before["rules"] if _spared_by(row) not in replaced]}
    rule = {"rule": "periods", "when": when.parse(f"not last {days} days"), "weight": weight}
    for department in departments:
        values = rule | {"department": (department,)}
        tables = edits.put(STORAGE.schema, tables, "rules", values, old=None)
    STORAGE.store_changes(plan, before, tables)


def _spared_by(row: Values) -> str:
    """Return the key of the one department that this wish keeps off the last days, or a blank."""
    if row["weight"] is None or not _NOT_THE_LAST_DAYS.fullmatch(row["when"]):
        return ""
    if len(row["department"]) != 1 or choice_of(row) != ExamChoice(departments=row["department"]):
        return ""
    return name_key(row["department"][0])
