"""Which of a folder's files make up its plan, and why each of the others does not."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from timetabler import registry
from timetabler.tables.folder_parts import Answers, Part, entries, list_folder, own_table
from timetabler.tables.reading import contact_columns, headings
from timetabler.tables.reading.mapping import holds_enrolments
from timetabler.tables.reading.result import Option, Problem
from timetabler.tables.schema import Schema, Warn, all_schemas, schema_named
from timetabler.tables.table import ENROLMENTS, TableError
from timetabler.wording import either


def schema_in(folder: Path, answers: Answers | None = None) -> Schema:
    """Return the kind of plan that the folder's files are named for, or else that they fit best."""
    answers = answers or Answers()
    files = [path for path in entries(folder) if not answers.leaves_out(path.name, None)]
    schemas = all_schemas()
    named = {each.kind: {own_table(each, path) for path in files} for each in schemas}
    hinted = [each for each in schemas if named[each.kind] & _telling_tables(each)]
    for schema in hinted + schemas:
        if named[schema.kind].issuperset(schema.needed):
            return schema

    fits = {each.kind: _fit(each, folder, answers) for each in schemas}
    best_fit = max(fits.values())
    likeliest = [kind for kind, fit in fits.items() if fit == best_fit]
    has_needed_tables = best_fit[0] == 1
    if has_needed_tables and len(likeliest) > 1:
        cause = f"the files could make a plan of {either(likeliest)}. Say which, with --kind."
        raise TableError(str(folder), None, cause)
    if has_needed_tables:
        return schema_named(likeliest[0])
    if hinted:
        return hinted[0]
    return schema_named(registry.DEFAULT_KIND if len(likeliest) > 1 else likeliest[0])


def _telling_tables(schema: Schema) -> set[str]:
    """Return the needed tables that no other kind has."""
    others = {name for other in all_schemas() if other is not schema for name in other.tables}
    return set(schema.needed) - others


def _fit(schema: Schema, folder: Path, answers: Answers) -> tuple[float, int, int]:
    """Give the share of the needed tables that are there, then the files and columns read."""
    tables, ready, columns = set(), 0, 0
    for part in list_folder(schema, folder, answers).parts:
        if part.table not in schema.tables or (not part.is_wanted and part.is_timetable):
            continue
        if holds_enrolments(
            part.table, schema.tables
        ):  # which is slow to read, and alike in every kind
            tables.add(part.table)
            ready += part.is_wanted or _holds_students(part)
        elif part.is_recognised:
            tables.update(filter(None, part.tables), part.stands_in_for)
            ready += part.reading.ready
            columns += len(part.reading.choices.columns)
    return len(tables.intersection(schema.needed)) / len(schema.needed), ready, columns


def _holds_students(part: Part) -> bool:
    return any("student" in headings.meanings(heading) for heading in part.preview.headings)


def choose_parts(
    schema: Schema, folder: Path, warn: Warn, answers: Answers, aside: Collection[Path]
) -> list[Part]:
    """Return what is to be read, all of it ready, and name the rest.

    Files that are `aside` have another use in the command, and are passed over in silence.
    """
    listing = list_folder(schema, folder, answers)
    elsewhere = {path.resolve() for path in aside}
    others = [path for path in listing.passed_over if path.resolve() not in elsewhere]
    if others:
        names = ", ".join(path.name + ("/" if path.is_dir() else "") for path in others)
        warn(f"{folder}: these are not taken for tables, and are not read: {names}")
    for message in listing.unread:
        warn(message)

    chosen = [part for part in listing.parts if part.is_wanted]
    owners = _owners(chosen)
    enrolments = schema.likely_enrolments(lambda name: any(name == part.table for part in chosen))
    candidates = [
        _as_enrolments(part, enrolments)
        for part in listing.parts
        if not part.is_wanted and part.path.resolve() not in elsewhere
    ]
    is_old = _may_be_old(schema, listing.parts)
    chosen += _recognised(schema, candidates, chosen, owners, warn, is_old=is_old)
    for name in schema.needed:
        if any(name in part.tables for part in chosen):
            continue
        stand_in = schema.stand_ins.get(name)
        if not stand_in or not any(name in part.stands_in_for for part in chosen):
            raise _missing(schema, folder, name, chosen)
        if stand_in.words:
            warn(f"{folder}: there are no {name}, so the {stand_in.table}' {stand_in.words} count.")
    for part in chosen:
        if not part.reading.ready:
            raise _fault(part)
    return chosen


def _may_be_old(schema: Schema, parts: list[Part]) -> bool:
    """Return whether a kind has later tables, and the folder neither names one nor needs one."""
    later = schema.guesser.later_tables
    if not later:
        return False
    if any(part.table in later and (part.is_wanted or part.has_named_sheet) for part in parts):
        return False
    return all(
        any(name in part.tables and part.reading.ready for part in parts) for name in schema.needed
    )


def _as_enrolments(part: Part, table: str) -> Part:
    """Take a file of enrolments for this table, unless its sheet's name says which it holds."""
    if table == ENROLMENTS or part.table != ENROLMENTS or part.has_named_sheet:
        return part
    return replace(part, stated_table=table)


def _missing(schema: Schema, folder: Path, name: str, chosen: list[Part]) -> TableError:
    """Return the error for a needed table that no file holds."""
    stand_in = schema.stand_ins.get(name)
    for part in chosen:
        if part.preview.questions:  # about its table or its sheet, so it may yet be there
            return _fault(part)
        may_do = part.may_add_to_others or (stand_in and part.table == stand_in.table)
        if may_do and not part.reading.ready:
            return _fault(part)  # it may make up for the missing table once it is mended
    needed = " and ".join(f"{each}.csv" for each in schema.needed)
    cause = f"the file is missing. A plan needs at least {needed}."
    if stand_in and stand_in.words:
        cause += f" Without {name}, give {stand_in.words} in {stand_in.table}.csv."
    elif stand_in:
        cause += f" Without {name}, give {stand_in.table}.csv."
    return TableError(str(folder / f"{name}.csv"), None, cause)


def _owners(wanted: list[Part]) -> dict[str | None, Part]:
    """Return the part that is named after each table."""
    owners: dict[str | None, Part] = {}
    for part in wanted:
        if not part.is_named:
            continue
        first = owners.setdefault(part.table, part)
        if first.path != part.path and not part.answers.table(part.path.name, None):
            cause = f"{first.path.name} holds {part.table} too. Keep one."
            raise TableError(part.name, None, cause)
    return owners


def _recognised(
    schema: Schema,
    candidates: list[Part],
    wanted: list[Part],
    owners: dict[str | None, Part],
    warn: Warn,
    *,
    is_old: bool,
) -> list[Part]:
    """Return the parts that their contents show to be tables of the plan.

    In a folder that `is_old`, a later guess is not followed, since it would change the result.
    """
    unsure, found = [], []
    for part in candidates:
        if part.is_timetable:
            _pass_over(part, "it looks like a timetable.", warn)
        elif contact_columns.is_export(part.preview.headings):
            warn(f"{part.name} is not read: a timetable needs no names or addresses.")
        elif part.table in owners:
            # It is as likely an old copy as more rows.
            cause = f"it may hold {part.table}, but those are in {owners[part.table].path.name}."
            option = Option(f"If it has more {part.table}", table=part.table)
            _pass_over(part, cause, warn, option)
        elif is_old and part.is_later_guess and part.is_plain and part.reading.ready:
            option = Option("If it does", table=part.table)
            _pass_over(part, f"it may hold {part.table}, but is not named so.", warn, option)
        elif part.is_recognised and part.is_plain:
            # Half of a needed table is worse than none, so its faults stop the command.
            if part.reading.ready or part.table in schema.needed:
                found.append(part)
            else:
                warn(f"{part.name} holds {part.table}, but is not read: {_first_problem(part)}")
        else:
            unsure.append(part)

    lacking = set(schema.needed) - {table for part in wanted + found for table in part.tables}
    for table in sorted(lacking):  # any likely file is better than none
        likely = [part for part in unsure if part.table == table]
        found += [part for part in likely if part.is_recognised] or likely[:1]
    for part in unsure:
        if part not in found:
            _pass_over_unsure(part, warn)
    return found


def _pass_over(part: Part, cause: str, warn: Warn, option: Option | None = None) -> None:
    option = option or Option(f"If it holds {either(list(part.schema.tables))}", table="TABLE")
    warn(f"{part.name} is not read: {cause}{part.answers.how_to_give(part, [option])}")


def _pass_over_unsure(part: Part, warn: Warn) -> None:
    reading = part.reading
    # Answers that settle more than the table show that the reader has made something of the file.
    options = [option for question in reading.questions for option in question.options]
    named = own_table(part.schema, part.path)
    if named and not part.sheet:
        option = Option(f"If it holds {named} after all", table=named)
        _pass_over(part, f"its headings are not those of the {named} table.", warn, option)
    elif part.table is None and any(option.choices.columns for option in options):
        warn(f"{part.name} is not read: {_first_problem(part)}")
    elif part.table is None and reading.errors:
        _pass_over(part, str(reading.errors[0]), warn)
    else:
        _pass_over(part, "it does not show that it is a table of this plan.", warn)


def _first_problem(part: Part) -> Problem:
    """Return the first open question, with how to answer it, or else the first error."""
    if not part.reading.questions:
        return part.reading.errors[0]
    question = part.reading.questions[0]
    return Problem(question.line, question.text + part.answers.how_to_give(part, question.options))


def _fault(part: Part) -> TableError:
    problem = _first_problem(part)
    return TableError(part.name, problem.line, problem.message)
