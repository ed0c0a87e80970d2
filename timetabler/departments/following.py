"""What a request means in its plan today, whatever has been renamed or deleted since."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

from timetabler.departments.description import described
from timetabler.departments.models import RuleRequest
from timetabler.departments.references import Rows
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables import edits
from timetabler.tables.table import Table, Values
from timetabler.tables.writer import values_of


@dataclass(frozen=True, kw_only=True)
class Followed:
    """A request with its rule, which has the weight that was accepted or else that asked for."""

    asked: RuleRequest
    rule: Values | None  # None if what is left of it would say nothing
    rule_as_asked: Values  # in the codes of that time
    lost: list[str]  # the codes that are no longer in the plan
    asked_weight: int | None


class Follower:
    """Follows a plan's requests, and reads each table that they name only once."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.description = described(plan)
        self.storage = kind_of(plan).storage
        self._rows: dict[str, Rows] = {}
        self._plan_rules: dict[str, dict[Hashable, list[Values]]] = {}

    def rows(self, table_name: str) -> Rows:
        if table_name not in self._rows:
            self._rows[table_name] = Rows(self.plan, table_name)
        return self._rows[table_name]

    def row_ids(self, rule: Values) -> dict[str, dict[str, int | None]]:
        """Return the id of each code that a rule names, by table."""
        found: dict[str, dict[str, int | None]] = {}
        for column in self.description.table_of(rule).columns:
            if (target := column.target(rule)) and not column.may_be_unlisted:
                ids = self.rows(target).ids
                found.setdefault(target, {}).update(
                    {code: ids.get(code) for code in column.codes(rule)}
                )
        return found

    def follow(self, asked: RuleRequest) -> Followed:
        as_asked = values_of(self.description.table_of(asked.cells), asked.cells)
        asked_weight = as_asked[self.description.weight_column]
        if asked.is_accepted:
            as_asked[self.description.weight_column] = asked.weight
        rule: Values | None = as_asked
        lost = []
        for target, ids in asked.row_ids.items():
            now = {code: self.rows(target).code_now(row_id, code) for code, row_id in ids.items()}
            lost += [code for code, new in now.items() if new is None]
            if rule is not None:
                rule = self._with_codes(rule, target, now)
        return Followed(
            asked=asked, rule=rule, rule_as_asked=as_asked, lost=lost, asked_weight=asked_weight
        )

    def without(self, rule: Values, events: Iterable[str]) -> Values | None:
        """Return the rule as it would be if these events were deleted."""
        return self._with_codes(rule, self.description.events.name, dict.fromkeys(events))

    def sentence(self, followed: Followed) -> str:
        if followed.rule is None:
            return followed.asked.words
        return self.description.sentence(self.plan, followed.rule)

    def in_plan(self, rule: Values) -> list[Values]:
        """Return the plan's rules that say the same, at any weight."""
        table = self.description.table_of(rule)
        if table.name not in self._plan_rules:
            self._plan_rules[table.name] = self._rules_of(table)
        return self._plan_rules[table.name].get(self._apart_from_weight(rule), [])

    @cached_property
    def not_held(self) -> list[str]:
        """The events that timetables are to leave out."""
        table = self.description.events
        rows = (self.storage.values(table, each) for each in self.storage.query(self.plan, table))
        return [row[table.columns[0].name] for row in rows if not self.description.is_held(row)]

    def _rules_of(self, table: Table) -> dict[Hashable, list[Values]]:
        found: dict[Hashable, list[Values]] = {}
        for stored in self.storage.query(self.plan, table):
            rule = self.storage.values(table, stored)
            found.setdefault(self._apart_from_weight(rule), []).append(rule)
        return found

    def _apart_from_weight(self, rule: Values) -> Hashable:
        return self.description.table_of(rule).key_of(rule | {self.description.weight_column: None})

    def _with_codes(self, rule: Values, target: str, codes: edits.NewCodes) -> Values | None:
        name = self.description.table_of(rule).name
        left = edits.follow(self.storage.schema, {name: [rule]}, target, codes).tables[name]
        return left[0] if left else None
