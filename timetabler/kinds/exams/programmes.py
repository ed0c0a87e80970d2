"""Exams whose clashes are given by programme, perhaps with a row for each that sits them."""

from collections import defaultdict
from dataclasses import replace

from timetabler.kinds.exams.head_counts import sizes_of
from timetabler.tables import codes, lists
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found, best, used_columns
from timetabler.tables.table import Row, Values

MEANINGS = ("programme", "cohort", "year_group")  # of the headings that name who sits an exam
NAMES = lists.ListOf(together=lists.unless_all_are_codes)
# A key of a row whose cohorts come from a column such as Programme. That may only say who runs the
# exam, so it gives way to enrolments.
GUESSED = "cohorts_are_guessed"


def with_cohorts(frame: Frame, found: Found) -> Found:
    """Find the cohorts' columns. Law under Programme and 2 under Year group make “Law 2”."""
    if "cohorts" in found:
        return found
    programme, cohort, year = (best(frame, meaning) for meaning in MEANINGS)
    columns = cohort or programme or year
    if programme and year:
        columns = programme + year
    if columns and used_columns(found).isdisjoint(columns):
        return found | {"cohorts": columns}
    return found


def united(frame: Frame, rows: list[Row]) -> list[Row]:
    """Make one row of an exam's rows for different cohorts."""
    columns = frame.reading.choices.columns.get("cohorts")
    if not columns:
        return rows
    by_exam = defaultdict(list)
    for row in rows:
        by_exam[codes.key(row.values["exam"])].append(_with_whole_names(row))
    for_cohorts = {
        own[0].values["exam"]: _without_repeated_cohorts(frame, own)
        for own in by_exam.values()
        if len({row.values["cohorts"] for row in own}) > 1
    }
    numbers = {
        exam: [row.values["size"] for row in own if row.values["size"]]
        for exam, own in for_cohorts.items()
    }
    sizes = sizes_of(numbers, frame.reading.warn)

    found = []
    for own in by_exam.values():
        exam = own[0].values["exam"]
        if exam in for_cohorts:
            found.append(_one_row(frame, for_cohorts[exam], size=sizes.get(exam, 0)))
        else:
            found += own  # any repeats are reported as they are in every table
    if frame.headings[columns[0]].lower() == "cohorts":
        return found
    return [replace(row, values=row.values | {GUESSED: True}) for row in found]


def settled(values: Values, *, has_students: bool) -> Values:
    """Return an exam's row without the mark, and without guessed cohorts if it has students."""
    kept = {name: value for name, value in values.items() if name != GUESSED}
    if has_students and GUESSED in values:
        kept["cohorts"] = ()
    return kept


def _with_whole_names(row: Row) -> Row:
    """Spaces within a programme's name are usual, and so are no reason for a warning."""
    names = row.values["cohorts"]
    if len(names) == 1 and "," not in names[0]:
        return replace(row, values=row.values | {"cohorts": tuple(names)})
    return row


def _without_repeated_cohorts(frame: Frame, rows: list[Row]) -> list[Row]:
    kept: dict[tuple[str, ...], Row] = {}
    for row in rows:
        first = kept.setdefault(row.values["cohorts"], row)
        what = f"the exam {row.values['exam']} is already on line {first.line} for this cohort"
        if first.values != row.values:
            frame.reading.error(row.line, f"{what}, with other details.")
        elif first is not row:
            frame.reading.warn(row.line, f"{what}, and counts once.")
    return list(kept.values())


def _one_row(frame: Frame, rows: list[Row], *, size: int) -> Row:
    first, *others = rows
    values, blank = dict(first.values), set(first.blank)
    for row in others:
        for name in sorted(row.values.keys() - row.blank - {"exam", "cohorts", "size"}):
            if name in blank:
                values[name] = row.values[name]
                blank.remove(name)
            elif values[name] != row.values[name]:
                what = f"the exam {values['exam']} is already on line {first.line}"
                frame.reading.error(row.line, f"{what}, where its {name} cell differs.")
    cohorts = tuple(dict.fromkeys(name for row in rows for name in row.values["cohorts"]))
    values |= {"cohorts": cohorts, "size": size}
    blank -= {name for name in ("cohorts", "size") if values[name]}
    return replace(first, values=values, blank=frozenset(blank))
