"""A plan as the zipped folder of tables that uploads and the command line read."""

import io
import zipfile
from itertools import chain

from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.writer import write_table


def zipped(plan: Plan, folder: str) -> bytes:
    """A table without rows is left out."""
    kind, packed = kind_of(plan), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in kind.storage.export(plan).items():
            rest = iter(rows)
            if first := next(rest, None):
                data = write_table(kind.schema.tables[name], chain([first], rest))
                archive.writestr(f"{folder}/{name}.csv", data)
    return packed.getvalue()
