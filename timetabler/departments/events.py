"""A plan's events as their departments see them, each with whether it is confirmed."""

import hashlib
from dataclasses import dataclass

from solver.core.words import name_key
from timetabler.departments.description import described
from timetabler.departments.models import Confirmation
from timetabler.departments.names import events_with_owners, spellings_in
from timetabler.plans.cell_words import titled
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.table import Values
from timetabler.tables.writer import stored_text


@dataclass(frozen=True, kw_only=True)
class Event:
    row_id: int
    code: str
    title: str
    department: str
    values: Values  # its whole row
    cells: dict[str, str]  # of the columns that its department confirms
    confirmation: Confirmation | None

    @property
    def name(self) -> str:
        return titled(self.code, self.title)

    @property
    def is_confirmed(self) -> bool:
        return self.confirmation is not None and self.confirmation.cells == self.cells

    @property
    def digest(self) -> str:
        """What a form sends back, to show which cells its user saw."""
        return hashlib.sha256(repr(self.cells).encode()).hexdigest()[:16]


def events_of(plan: Plan, department: str | None = None) -> list[Event]:
    """Return one department's events, or all of them, in the order of their codes."""
    description, storage = described(plan), kind_of(plan).storage
    table, columns = description.events, description.columns
    stored = events_with_owners(plan)
    if department is not None:
        spellings = [name for name in spellings_in(plan) if name_key(name) == name_key(department)]
        stored = stored.filter(owner__in=spellings)
    confirmations = list(plan.confirmations.order_by("pk"))
    by_id = {each.row_id: each for each in confirmations}
    by_code = {each.code: each for each in confirmations}

    events = []
    for row in stored:
        values = storage.values(table, row)
        code, owner = values[table.columns[0].name], values[description.department_column]
        confirmation = by_id.get(row.pk) or by_code.get(code)
        if confirmation and name_key(confirmation.department) != name_key(owner):
            confirmation = None  # it has passed to another department since
        events.append(
            Event(
                row_id=row.pk,
                code=code,
                title=values["title"],
                department=owner,
                values=values,
                cells={each.name: stored_text(values[each.name], each) for each in columns},
                confirmation=confirmation,
            )
        )
    return sorted(events, key=lambda event: event.code)
