"""A plan as the zipped folder of tables that uploads and the command line read."""

import zipfile
from collections.abc import Iterable
from itertools import chain

from timetabler.downloads import Chunks, Outflow
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.table import Table, Values
from timetabler.tables.writer import table_chunks


def zipped(plan: Plan, folder: str, also: Iterable[tuple[Table, Iterable[Values]]] = ()) -> Chunks:
    """Yield the archive a piece at a time. A table without rows is left out."""
    kind, outflow = kind_of(plan), Outflow()
    own = [(kind.schema.tables[name], rows) for name, rows in kind.storage.export(plan).items()]
    with zipfile.ZipFile(outflow, "w", zipfile.ZIP_DEFLATED) as archive:
        for table, rows in chain(own, also):
            rest = iter(rows)
            first = next(rest, None)
            if first is None:
                continue
            with archive.open(f"{folder}/{table.name}.csv", "w") as file:
                for chunk in table_chunks(table, chain([first], rest)):
                    file.write(chunk)
                    yield outflow.drain()
    yield outflow.drain()
