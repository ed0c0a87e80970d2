"""The steps of a season, as the side bar lists them."""

from dataclasses import dataclass

from django.urls import ResolverMatch, reverse

from solver.core.words import counted
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.runs.models import ACTIVE
from timetabler.timetables.displays import display_of
from timetabler.timetables.working import working_draft

# The steps of the routes that are not a plan's tabs.
STEP_OF_NAMESPACE = {
    "runs": "solve",
    "timetables": "timetable",
    "editing": "timetable",
    "whatifs": "timetable",
    "publishing": "publish",
    "examday": "day",
    "reports": "reports",
}
STEP_OF_TAB = {
    "check": "solve",
    "solve": "solve",
    "timetables": "timetable",
    "releases": "publish",
    "day": "day",
    "reports": "reports",
}


@dataclass(frozen=True)
class State:
    words: str
    tone: str = ""  # good, warn or bad


@dataclass(frozen=True, kw_only=True)
class Step:
    name: str
    label: str
    icon: str
    url: str
    tabs: tuple[str, ...] = ()  # its pages, by their names among the plan's routes
    state: State | None = None


def steps_of(plan: Plan, *, can_schedule: bool) -> list[Step]:
    """Return the steps that this member may open, in the order of work."""
    kind = kind_of(plan)
    lists = [name for name, page in kind.lists.items() if can_schedule or not page.private]
    data = [name for name in lists if name not in kind.rule_lists]
    rules = [name for name in kind.rule_lists if name in lists]
    if can_schedule:
        data = ["upload", *data, "history"]
        rules.append("settings")

    def url(name: str) -> str:
        return reverse(f"plans:{name}", args=[plan.pk])

    steps = [
        Step(name="overview", label="Overview", icon="house", url=url("detail")),
        Step(name="data", label="Data", icon="database", url=url(data[0]), tabs=tuple(data)),
    ]
    if rules:
        steps.append(
            Step(name="rules", label="Rules", icon="scale", url=url(rules[0]), tabs=tuple(rules))
        )
    steps += [
        Step(
            name="solve",
            label="Solve",
            icon="play",
            url=url("solve"),
            tabs=("solve", "check"),
            state=_runs_state(plan),
        ),
        Step(
            name="timetable",
            label="Timetable",
            icon="calendar-days",
            url=url("timetable"),
            state=State("Draft") if working_draft(plan) else None,
        ),
        Step(
            name="publish",
            label="Publish",
            icon="send",
            url=url("releases"),
            state=State("Live", tone="good") if plan.releases.exists() else None,
        ),
    ]
    if can_schedule:
        for page in display_of(plan).scheduler_pages[:1]:
            steps.append(Step(name="day", label=page.title, icon="clipboard-list", url=url("day")))
    steps.append(Step(name="reports", label="Reports", icon="printer", url=url("reports")))
    return steps


def current_step(steps: list[Step], route: ResolverMatch, tab: str) -> Step:
    """Return the step that a page belongs to."""
    name = STEP_OF_NAMESPACE.get(route.namespace) or STEP_OF_TAB.get(tab)
    return next(
        (step for step in steps if step.name == name or (not name and tab in step.tabs)), steps[0]
    )


def _runs_state(plan: Plan) -> State | None:
    if plan.runs.filter(state__in=ACTIVE).exists():
        return State("Running")
    runs = plan.runs.count()
    return State(counted(runs, "run")) if runs else None
