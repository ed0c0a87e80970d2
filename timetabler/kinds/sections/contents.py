"""What a plan of sections holds and lacks, and the order in which a new one is typed in."""

from dataclasses import replace

from django.urls import reverse

from solver.core.words import counted, listed
from timetabler.kinds.sections.holding import STORAGE, has_rows
from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.kinds.sections.tables.students import REQUESTS
from timetabler.plans.contents import FirstStep, Hint, Holding, Link, Need
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.overview import holding

# These stand in a menu while they are empty.
RARE = ("patterns", "closures", "travel", "enrolments", "conflicts", "pins")
RARE_BESIDE_PATTERNS = ("grid", "requests", "cohorts")
# The overview counts these in any case, and the others once they have rows.
ALWAYS_COUNTED = ("terms", "rooms", "sections")
NEEDS = {"terms": "term", "grid": "weekly grid", "sections": "courses"}


def folded_tabs(plan: Plan) -> list[str]:
    rare = [*RARE, *RARE_BESIDE_PATTERNS] if has_rows(plan, "patterns") else RARE
    return [name for name in rare if not has_rows(plan, name)]


def first_steps(plan: Plan) -> list[FirstStep]:
    """Return the steps of typing a plan in. One that lists its patterns has come from files."""
    if has_rows(plan, "patterns"):
        return []

    def step(name: str, about: str, link: Link, *tabs: str) -> FirstStep:
        done = any(has_rows(plan, "sections" if tab == "courses" else tab) for tab in tabs)
        return FirstStep(name=name, about=about, link=link, tabs=tabs, done=done)

    def link(label: str, route: str, *more: str) -> Link:
        return Link(label, reverse(f"plans:{route}", args=[plan.pk, *more]))

    has_term, has_grid = has_rows(plan, "terms"), has_rows(plan, "grid")
    return [
        step(
            "Term",
            "Its first and last days, from which the weeks are numbered.",
            link("Give the term's dates", "terms" if has_term else "terms_add"),
            "terms",
        ),
        step(
            "Weekly grid",
            "The days and hours of teaching.",
            link("See the weekly grid", "grid")
            if has_grid
            else link("Make the weekly grid", "grid_act", "weekly"),
            "grid",
        ),
        step(
            "Rooms",
            "Each with its seats, and features such as lab.",
            link("Add the rooms", "rooms"),
            "rooms",
        ),
        step(
            "Courses",
            "Each with its lectures, tutorials and labs, and the size of their groups.",
            link("Add the courses", "courses"),
            "courses",
            "sections",
        ),
        step(
            "Students or cohorts",
            "Who takes which courses, by name or as a year group. A run puts them into groups.",
            link(
                "Say who takes the courses", "cohorts" if has_rows(plan, "cohorts") else "requests"
            ),
            "requests",
            "cohorts",
        ),
        FirstStep(
            name="Rules, and then solve",
            about="When instructors can teach, daily limits, and preferred times or rooms.",
            link=link("Add any rules, and then solve", "rules"),
            tabs=(),
            done=False,
        ),
    ]


class SectionContents:
    def holdings(self, plan: Plan) -> list[Holding]:
        missing = _missing(plan)
        found = []
        kind = kind_of(plan)
        for name in (*kind.data_tabs, *kind.rule_lists):
            if name == REQUESTS.name and has_rows(plan, name):
                found.append(_students(plan))
            elif name in ALWAYS_COUNTED or name in missing or has_rows(plan, name):
                found.append(holding(plan, name, needed=name in missing))
        return found

    def need(self, plan: Plan) -> Need | None:
        missing = _missing(plan)
        if not missing:
            return None
        upload = Link("Upload files", reverse("plans:upload", args=[plan.pk]))
        step = next((step for step in first_steps(plan) if not step.done), None)
        if step is None:
            by_hand = reverse(f"plans:{missing[0]}", args=[plan.pk])
            links, tab = [upload, Link(f"Type in the {missing[0]}", by_hand)], "upload"
        else:
            links, tab = [step.link, upload], step.tabs[0]
        words = [NEEDS.get(name, name) for name in missing]
        return Need(
            tables=missing,
            heading="Fill in the plan",
            about=f"It still needs its {listed(words)}.",
            links=links,
            tab=tab,
        )

    def hints(self, plan: Plan) -> list[Hint]:
        taken = ("requests", "cohorts", "conflicts", "enrolments")
        if _missing(plan) or not first_steps(plan) or any(has_rows(plan, name) for name in taken):
            return []
        link = Link("Add students or cohorts", reverse("plans:requests", args=[plan.pk]))
        return [Hint(text="Nobody takes these courses yet, so no clash can be avoided.", link=link)]


def _students(plan: Plan) -> Holding:
    """Count the students, each of whom has a row for every course."""
    requests = holding(plan, REQUESTS.name, needed=False)
    rows = kind_of(plan).lists[REQUESTS.name].rows(plan)
    students = {STORAGE.values(REQUESTS, row)["student"] for row in rows}
    return replace(requests, count=len(students), note=f"With {counted(requests.count, 'request')}")


def _missing(plan: Plan) -> list[str]:
    if has_rows(plan, "patterns"):
        needed = ["terms", "sections"]
    elif _chooses_rooms(plan):
        needed = ["terms", "grid", "rooms", "sections"]
    else:
        needed = ["terms", "grid", "sections"]
    return [name for name in needed if not has_rows(plan, name)]


def _chooses_rooms(plan: Plan) -> bool:
    """Say whether a section's room is to be chosen by its seats, as is likely in an empty plan."""
    sections = STORAGE.query(plan, SECTIONS).alias(
        seats=STORAGE.cell_text(SECTIONS, SECTIONS.column("seats")),
        listed=STORAGE.cell_text(SECTIONS, SECTIONS.column("rooms")),
    )
    return sections.filter(listed="").exclude(seats__in=["", "0"]).exists() or not sections.exists()
