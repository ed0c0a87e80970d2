"""Reading an upload's files, with what their user has settled and the institution remembers."""

from collections import abc
from collections.abc import Callable
from dataclasses import dataclass, field

import msgspec

from timetabler.imports.models import Mapping
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.inspection import inspect_file, preview_file
from timetabler.tables.reading.result import Reading
from timetabler.tables.table import Table


@dataclass(frozen=True)
class Source:
    """A file, and what its user has said of it. With `adds`, it does not replace its table."""

    name: str
    size: int
    table: str | None = None
    choices: Choices = field(default_factory=Choices)
    adds: bool = False
    left_out: bool = False


@dataclass(frozen=True)
class ReadFile:
    """`recalled` is how a file with the same headings was read before, if one was."""

    source: Source
    reading: Reading
    recalled: Choices | None = None


class _Memory(msgspec.Struct):
    table: str
    choices: Choices
    format: int = 1


def read(
    institution_id: int,
    source: Source,
    data: bytes,
    progress: Callable[[float], None],
    tables: abc.Mapping[str, Table],
) -> ReadFile:
    if source.left_out:
        return ReadFile(source, Reading(source.name))
    table, choices = source.table, source.choices
    memory = _recall(
        institution_id, preview_file(data, source.name, table, choices, tables).signature
    )
    if memory and memory.table not in tables:  # it was for another kind of plan
        memory = None
    if memory and table in (None, memory.table) and choices.layout in (None, memory.choices.layout):
        choices = memory.choices.updated(choices)
        reading = inspect_file(data, source.name, memory.table, choices, progress, tables)
        return ReadFile(source, reading, memory.choices)
    return ReadFile(source, inspect_file(data, source.name, table, choices, progress, tables))


def remember(institution_id: int, file: ReadFile) -> None:
    """What was decided about a status value is kept even while the files do not have it."""
    reading = file.reading
    if reading.signature and reading.table:
        earlier = Choices(counted=file.recalled.counted if file.recalled else {})
        memory = _Memory(reading.table, earlier.updated(reading.choices).remembered())
        Mapping.objects.update_or_create(
            institution_id=institution_id,
            signature=reading.signature,
            defaults={"remembered": msgspec.to_builtins(memory)},
        )


def _recall(institution_id: int, signature: str) -> _Memory | None:
    mapping = Mapping.objects.filter(institution_id=institution_id, signature=signature).first()
    return msgspec.convert(mapping.remembered, _Memory) if mapping else None
