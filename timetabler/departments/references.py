"""Finding a row of a plan again, after it may have been renamed, deleted or uploaded anew.

A row keeps its id when it is renamed, and its code when it is deleted and brought back.
"""

from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan


class Rows:
    """The ids and codes of one table as it now stands."""

    def __init__(self, plan: Plan, table_name: str) -> None:
        storage = kind_of(plan).storage
        table = storage.schema.tables[table_name]
        field = storage.cell_text(table, table.columns[0])
        self.codes: dict[int | None, str] = dict(
            storage.query(plan, table).values_list("pk", field)
        )
        self.ids = {code: row_id for row_id, code in self.codes.items()}

    def code_now(self, row_id: int | None, code: str) -> str | None:
        """Return the present code of the row that had this id and code, or None if it has gone."""
        if row_id in self.codes:
            return self.codes[row_id]
        return code if code in self.ids else None
