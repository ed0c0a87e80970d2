"""Reading an upload's files, with what their user has settled and the institution remembers."""

from collections.abc import Callable
from dataclasses import dataclass, field

import msgspec

from timetabler.imports.models import Mapping
from timetabler.tables.contacts import CONTACTS, KEEP_NEITHER, Keep
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.guesser import REPORT, TIMETABLE
from timetabler.tables.reading.inspection import inspect_file, preview_file
from timetabler.tables.reading.mapping import holds_enrolments, named_table
from timetabler.tables.reading.result import Reading
from timetabler.tables.schema import Schema
from timetabler.tables.table import ENROLMENTS


@dataclass(frozen=True)
class Source:
    """A file, and what its user has said of it. `adds` is None until they choose."""

    name: str
    size: int
    table: str | None = None
    choices: Choices = field(default_factory=Choices)
    adds: bool | None = None
    left_out: bool = False
    keep: Keep = KEEP_NEITHER  # which is never remembered for another upload
    offers: dict[str, bool] = field(default_factory=dict)  # those that they have ticked or unticked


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
    schema: Schema,
    source: Source,
    data: bytes,
    *,
    institution_id: int,
    progress: Callable[[float], None],
    enrolments: str = ENROLMENTS,
) -> ReadFile:
    """Read a table. A timetable is only recognised, since it is read against its plan.

    A file of enrolments goes to the table `enrolments`, unless its name or its user says otherwise.
    """
    if source.left_out:
        return ReadFile(source, Reading(source.name))
    table, choices, recalled = source.table, source.choices, None
    as_timetable = ReadFile(source, Reading(source.name, TIMETABLE, choices))
    if table == TIMETABLE or schema.benchmark_of(data):
        return as_timetable
    seen = preview_file(schema, data, source.name, table=table, choices=choices, with_contacts=True)
    topics = [question.topic for question in seen.questions]
    memory = _recall(institution_id, seen.signature)
    # A report can have the headings of a table that was uploaded before.
    if memory and REPORT not in topics and _applies(memory, schema, source, seen):
        table, choices, recalled = memory.table, memory.choices.updated(choices), memory.choices
    elif TIMETABLE in topics:
        return as_timetable
    if holds_enrolments(table or seen.table, schema.tables):
        table = source.table or _named_enrolments(schema, seen) or enrolments
    reading = inspect_file(
        schema, data, source.name, table=table, choices=choices, progress=progress, keep=source.keep
    )
    return ReadFile(source, reading, recalled)


def _named_enrolments(schema: Schema, seen: Reading) -> str | None:
    """Return the table of enrolments that a file or its sheet is named after."""
    for name in (seen.name, seen.choices.sheet or ""):
        if holds_enrolments(table := named_table(name, schema.tables), schema.tables):
            return table
    return None


def _applies(memory: _Memory, schema: Schema, source: Source, seen: Reading) -> bool:
    """Whether it was for this kind of plan, and the user has said nothing against it."""
    # A list of staff only names them in one kind of plan, and is a table of another.
    lists_people = memory.table == CONTACTS.name and seen.table in (None, ENROLMENTS, memory.table)
    stated = ENROLMENTS if holds_enrolments(source.table, schema.tables) else source.table
    return (
        (memory.table in schema.tables or lists_people)
        and stated in (None, memory.table)
        and source.choices.shape in (None, memory.choices.shape)
    )


def remember(institution_id: int, file: ReadFile) -> None:
    """What was decided about a status value is kept even while the files do not have it."""
    reading = file.reading
    if reading.signature and reading.table and reading.table != TIMETABLE:
        earlier = Choices(counted=file.recalled.counted if file.recalled else {})
        # Two terms' enrolments have the same headings, so those do not tell whose a file is.
        table = ENROLMENTS if reading.choices.shape else reading.table
        memory = _Memory(table, earlier.updated(reading.choices).remembered())
        Mapping.objects.update_or_create(
            institution_id=institution_id,
            signature=reading.signature,
            defaults={"remembered": msgspec.to_builtins(memory)},
        )


def _recall(institution_id: int, signature: str) -> _Memory | None:
    mapping = Mapping.objects.filter(institution_id=institution_id, signature=signature).first()
    return msgspec.convert(mapping.remembered, _Memory) if mapping else None
