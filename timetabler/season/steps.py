"""The steps of a season, as the side bar lists them."""

from dataclasses import dataclass

from django.urls import reverse

from solver.core.words import counted
from timetabler.departments.description import description_of
from timetabler.departments.models import Decision, consultation_of
from timetabler.plans.kinds import kind_of
from timetabler.runs.models import ACTIVE
from timetabler.season.standing import Standing
from timetabler.timetables.displays import display_of

# The steps of the pages that are no step's tabs: by their routes' namespace, or by their `tab`.
STEP_OF_NAMESPACE = {
    "departments": "departments",
    "runs": "solve",
    "timetables": "timetable",
    "editing": "timetable",
    "whatifs": "timetable",
    "publishing": "publish",
    "examday": "day",
    "reports": "reports",
}
STEP_OF_TAB = {
    "timetables": "timetable",
    "releases": "publish",
    "day": "day",
    "reports": "reports",
}


@dataclass(frozen=True)
class State:
    words: str
    tone: str = ""  # good, warn, bad or busy
    icon: str = ""  # shown in place of the words


@dataclass(frozen=True, kw_only=True)
class Step:
    name: str
    label: str
    icon: str
    url: str
    tabs: tuple[str, ...] = ()  # its pages, by their names among the plan's routes
    state: State | None = None


def steps_of(standing: Standing, *, can_schedule: bool) -> list[Step]:
    """Return the steps that this member may open, in the order of work."""
    plan = standing.plan
    kind = kind_of(plan)
    lists = [name for name, page in kind.lists.items() if can_schedule or not page.private]
    data = list(kind.data_tabs) or [name for name in lists if name not in kind.rule_lists]
    rules = [name for name in kind.rule_lists if name in lists]
    data_page = kind.main_tab or data[0]
    if can_schedule and standing.need:
        data_page = standing.need.tab
    if can_schedule:
        data = ["upload", *data, "names", "history"]
        rules.append("settings")

    def url(name: str) -> str:
        return reverse(f"plans:{name}", args=[plan.pk])

    steps = [
        Step(name="overview", label="Overview", icon="house", url=url("detail")),
        Step(
            name="data",
            label="Data",
            icon="database",
            url=url(data_page),
            tabs=tuple(data),
            state=_data_state(standing),
        ),
    ]
    if can_schedule and description_of(plan):
        steps.append(
            Step(
                name="departments",
                label="Departments",
                icon="building-2",
                url=reverse("departments:index", args=[plan.pk]),
                state=_departments_state(standing),
            )
        )
    if rules:
        steps.append(
            Step(
                name="rules",
                label="Rules",
                icon="scale",
                url=url(rules[0]),
                tabs=tuple(rules),
                state=_rules_state(standing),
            )
        )
    steps += [
        Step(
            name="solve",
            label="Solve",
            icon="play",
            url=url("solve"),
            tabs=("solve", "check"),
            state=_solve_state(standing),
        ),
        Step(
            name="timetable",
            label="Timetable",
            icon="calendar-days",
            url=url("timetable"),
            state=_timetable_state(standing),
        ),
        Step(
            name="publish",
            label="Publish",
            icon="send",
            url=url("releases"),
            state=_publish_state(standing),
        ),
    ]
    day_pages = display_of(plan).scheduler_pages
    if can_schedule and day_pages:
        steps.append(
            Step(
                name="day",
                label=day_pages[0].title,
                icon="clipboard-list",
                url=url("day"),
                state=State("Ready") if standing.live and not standing.live_is_outdated else None,
            )
        )
    steps.append(Step(name="reports", label="Reports", icon="printer", url=url("reports")))
    return steps


def current_step(steps: list[Step], *, namespace: str, tab: str) -> Step:
    """Return the step that a page belongs to."""
    name = STEP_OF_NAMESPACE.get(namespace) or STEP_OF_TAB.get(tab)
    for step in steps:
        if step.name == name or (name is None and tab in step.tabs):
            return step
    return steps[0]


def _data_state(standing: Standing) -> State:
    if standing.need:
        return State(f"No {standing.need.tables[0]}", tone="warn")
    return State("Complete", tone="good", icon="check")


def _departments_state(standing: Standing) -> State | None:
    """The side bar has room for only a short word beside this step's long name."""
    plan = standing.plan
    waiting = plan.requests.filter(decision=Decision.UNDECIDED).count()
    waiting += plan.comments.filter(resolved=None).count()
    if waiting:
        return State(f"{waiting:,} new", tone="warn")
    consultation = consultation_of(plan)
    if consultation.closes is None:
        return None
    return State("Open" if consultation.is_open else "Closed")


def _rules_state(standing: Standing) -> State | None:
    kind = kind_of(standing.plan)
    if not kind.rule_lists:
        return None
    names = kind.counted_rule_lists or kind.rule_lists[:1]
    count = sum(kind.lists[name].rows(standing.plan).count() for name in names)
    return State(f"{count:,}") if count else None


def _solve_state(standing: Standing) -> State | None:
    runs = standing.plan.runs
    if first := runs.filter(state__in=ACTIVE).only("plan", "starts").order_by("starts").first():
        return State("Waiting") if first.is_early else State("Running", tone="busy")
    count = runs.exclude(timetable__is_trial=True).count()
    return State(counted(count, "run")) if count else None


def _timetable_state(standing: Standing) -> State | None:
    if standing.draft is None:
        return None
    if standing.draft_is_broken:
        return State("Broken", tone="bad")
    return State("Old data", tone="warn") if standing.draft_is_outdated else State("Draft")


def _publish_state(standing: Standing) -> State | None:
    if standing.live is None:
        return State("Not yet") if standing.draft else None
    if standing.changes:
        return State(counted(standing.changes, "change"), tone="warn")
    if standing.live_is_outdated:
        return State("Out of date", tone="warn")
    return State("Live", tone="good")
