"""How a kind of plan describes itself to the data pages. Its `kind.py` holds one as KIND."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Protocol

from django.core.exceptions import ValidationError

from solver.core.findings import Finding
from solver.kinds import PARTS
from solver.search.parts import Parts
from timetabler import registry
from timetabler.accounts.models import Institution
from timetabler.plans.contents import Contents, FirstStep, MenuLink
from timetabler.plans.descriptions import DataList
from timetabler.plans.models import Plan
from timetabler.plans.storage import Storage
from timetabler.tables.schema import P, Schema, schema_of

MOST_SUGGESTED = 12

Suggestions = list[tuple[str, str]]  # each code, and what describes it


class CopyingForm(Protocol):
    """A subclass of `forms.copying.CopyForm`, as the page uses it."""

    def __init__(self, data: Any, plan: Plan) -> None: ...

    def is_valid(self) -> bool: ...

    def choices_made(self) -> dict[str, object]: ...

    def save(self, report: Callable[[float, str], None] = ...) -> Plan: ...

    def add_error(self, field: None, error: ValidationError | str) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[P]):
    label: str
    about: str = ""  # what it schedules and what it begins from, for "New plan"
    icon: str = "calendar"  # by its name in Lucide
    storage: Storage[P]
    lists: Mapping[str, DataList]  # its data pages, in the order of their tabs

    # What a kind may have beyond its tables.
    sample_name: str = ""
    rule_lists: tuple[str, ...] = ()  # the lists that say what is wanted, not what there is
    suggestions: Mapping[str, Callable[[Plan, str], Suggestions]] = field(default_factory=dict)
    questions_page: Callable[[Plan], str] | None = None  # where its open questions are answered
    copy_form: type[CopyingForm] | None = None
    contents: Contents | None = None  # if its overview says more than its tables' sizes
    menu_links: Sequence[MenuLink] = ()  # to its own pages about the plan as a whole

    # For a kind with many tables. Its data tabs may include pages that are no table's list.
    data_tabs: tuple[str, ...] = ()
    main_tab: str = ""  # to which the side bar leads, if not to the first
    folded_tabs: Callable[[Plan], Collection[str]] = lambda plan: ()  # which stand in a menu
    counted_rule_lists: tuple[str, ...] = ()  # in the side bar, if more than the first
    first_steps: Callable[[Plan], Sequence[FirstStep]] = lambda plan: ()  # of typing a plan in

    # Its own check page: a template, and what that needs to know.
    check_template: str = "plans/check.html"
    finding_links: Callable[[Plan, Sequence[Finding]], Sequence[Mapping[str, Any]]] | None = None

    @property
    def schema(self) -> Schema[P]:
        return self.storage.schema

    def suggest(self, plan: Plan, source: str, typed: str) -> Suggestions:
        """Return what a picker offers: the kind's own suggestions, or names from its tables."""
        if source in self.suggestions:
            return self.suggestions[source](plan, typed)
        typed = typed.casefold()
        found = [name for name in self.storage.names(plan, source) if typed in name.casefold()]
        found.sort(key=lambda name: not name.casefold().startswith(typed))
        return [(name, "") for name in found[:MOST_SUGGESTED]]

    @property
    def name(self) -> str:
        return self.schema.kind

    @property
    def problem_type(self) -> type[P]:
        return self.schema.problem_type

    @property
    def parts(self) -> Parts[P]:
        return PARTS[self.problem_type]

    def problem(self, plan: Plan) -> P:
        """Raises ProblemError, fit to show, for a plan that is not ready."""
        return self.storage.problem(plan)

    @property
    def sample_words(self) -> str:
        """What a button offers to try, such as "a sample university"."""
        if self.sample_name:
            return f"a {self.sample_name.lower()}"
        return f"sample {self.label.lower()}"

    def create_sample(self, institution: Institution) -> Plan:
        name = self.sample_name or f"Sample {self.label.lower()}"
        return self.storage.create(institution, name, self.schema.sample())


def kind_named(name: str) -> Kind[Any]:
    return registry.part_of(name, "kind:KIND", Kind)


def kind_of(plan: Plan) -> Kind[Any]:
    return kind_named(plan.kind)


def all_kinds() -> list[Kind[Any]]:
    return [kind_named(name) for name in registry.KINDS]


def create_plan(institution: Institution, name: str, problem: P) -> Plan:
    """Make a plan, of whatever kind, that loads as this problem."""
    return kind_named(schema_of(problem).kind).storage.create(institution, name, problem)
