"""Rules between sections, preferences for times and rooms, and pins."""

import re

from solver.core.placements import MOST_WEIGHT
from solver.sections.records import EACH
from solver.sections.rules import RULE_TYPES, RuleType
from solver.teaching import WEEKDAYS
from timetabler.kinds.sections import cells as own_cells
from timetabler.kinds.sections.tables.times import HOURS, check_hours, has_hours
from timetabler.tables import cells, lists
from timetabler.tables.table import Column, Reporter, Row, Table, Values, code, code_list

_MOST_LIKELY_HOURS = 12  # a limit of so few minutes was probably meant in hours
_MOST_BREAKS = 24


def _name_or_each(cell: str) -> str:
    return EACH if cell.lower() == EACH else cells.code(cell)


def _one_or_each(name: str) -> Column:
    return Column(
        name,
        _name_or_each,
        default="",
        refers=f"{name}s",
        may_be_unlisted=True,
        about=f"Only this {name}'s sections. Write {EACH} for every {name} in turn.",
    )


# The columns that choose sections. A section must fit all that are filled in.
CHOOSERS = (
    code_list("sections", refers="sections", about="Only these, in this order."),
    _one_or_each("course"),
    code_list("parts", lists.NAMES, lists_of="parts", about="Only these parts, in this order."),
    _one_or_each("instructor"),
    _one_or_each("cohort"),
)
WEIGHT = Column(
    "weight",
    cells.Whole(0, MOST_WEIGHT),
    about="Blank means that it must hold. Otherwise, the higher, the more it matters.",
    fallback_headings=("penalty",),
    if_blank="this must hold",
)


def _words_for(rule: RuleType) -> list[str]:
    """Return what a cell may call a rule, in the form in which `cells.Worded` compares it."""
    label = rule.label.partition(", such as")[0]
    said = (rule.name, rule.label, label, rule.competition_name)
    return [" ".join(re.findall(r"[^\s_-]+", each.lower())) for each in said]


RULE = cells.Worded(
    labels={name: rule.label for name, rule in RULE_TYPES.items()},
    words={name: _words_for(rule) for name, rule in RULE_TYPES.items()},
)


def _check_rules(rows: list[Row]) -> None:
    for row in rows:
        rule = RULE_TYPES[row.values["rule"]]
        if not any(row.values[column.name] for column in CHOOSERS):
            raise row.error(
                "say which sections the rule is about: list them, or give a course, parts, an "
                "instructor or a cohort."
            )
        if fault := _fault_in_numbers(rule, row.values["limit"], row.values["gap"]):
            raise row.error(f"the rule “{rule.label}” {fault}.")


def _fault_in_numbers(rule: RuleType, limit: int | None, gap: int | None) -> str:
    if gap and not rule.takes_gap:
        return "takes no gap"
    if not rule.limit_unit:
        if limit:
            return "takes no limit"
        return "needs a gap, such as 30 min" if rule.takes_gap and gap is None else ""
    if rule.limit_unit == "minute":
        return "needs a limit, such as 4h" if limit is None else ""
    most = len(WEEKDAYS) if rule.limit_unit == "day" else _MOST_BREAKS
    if limit is None or limit > most:
        return f"needs a limit of up to {most} {rule.limit_unit}s"
    return ""


def _doubt_short_limits(rows: list[Row], reporter: Reporter) -> list[Row]:
    for row in rows:
        limit = row.values["limit"]
        in_minutes = RULE_TYPES[row.values["rule"]].limit_unit == "minute"
        if in_minutes and limit and limit <= _MOST_LIKELY_HOURS:
            reporter.warn(row.line, f"the limit is {limit} minutes. For hours, write {limit}h.")
    return rows


def _still_chooses(before: Values, after: Values) -> bool:
    """A column that is emptied would choose every section, where it chose a few."""
    return all(after[column.name] for column in CHOOSERS if before[column.name])


def _rule_survives(before: Values, after: Values) -> bool:
    is_between_two = RULE_TYPES[after["rule"]].holds is not None
    return _still_chooses(before, after) and not (is_between_two and len(after["sections"]) == 1)


def _subject(values: Values) -> str:
    """Return words for the sections that a row is about."""
    for name in ("course", "instructor", "cohort"):
        if values[name]:
            return f"each {name}" if values[name] == EACH else values[name]
    named = values["sections"] or values["parts"]
    if not named:
        return "every section"
    return named[0] if len(named) == 1 else f"{named[0]} and {len(named) - 1:,} more"


RULES = Table(
    "rules",
    (
        Column("rule", RULE, required=True, record_field="kind"),
        *CHOOSERS,
        Column("limit", own_cells.amount, about="A length such as 4h, or so many days or breaks."),
        Column("gap", own_cells.amount, about="A length, such as 30 min."),
        WEIGHT,
    ),
    counts_repeats=True,
    check=_check_rules,
    interpret=_doubt_short_limits,
    survives=_rule_survives,
    describe=lambda row: f"the rule “{RULE.labels[row['rule']]}” for {_subject(row)}",
    about="Rules between sections, such as on different days, or at most four hours a day.",
)


def _names_anything(values: Values) -> bool:
    return has_hours(values) or bool(values["patterns"] or values["rooms"])


def _check_preferences(rows: list[Row]) -> None:
    check_hours(rows)
    for row in rows:
        if not _names_anything(row.values):
            raise row.error("give the days, hours, weeks, patterns or rooms that it is about.")


PREFERENCES = Table(
    "preferences",
    (
        *CHOOSERS,
        *HOURS,
        code_list("patterns", refers="patterns"),
        code_list(
            "rooms", lists.ROOMS, refers="rooms", may_be_unlisted=True, about="Or buildings."
        ),
        Column(
            "wanted",
            cells.yes_or_no,
            default=False,
            about="Keep to these times and rooms. Otherwise they are avoided.",
        ),
        WEIGHT,
    ),
    counts_repeats=True,
    check=_check_preferences,
    most=500_000,  # since an imported problem has several for each section
    survives=lambda before, after: _still_chooses(before, after) and _names_anything(after),
    describe=lambda row: f"a preference for {_subject(row)}",
    about="Times and rooms to avoid or to keep to, and when instructors are not available.",
)


PINS = Table(
    "pins",
    (
        code(
            "section", refers="sections", record_field="event", fallback_headings=("exam", "code")
        ),
        code(
            "pattern",
            refers="patterns",
            may_be_unlisted=True,
            record_field="slot",
            fallback_headings=("period", "slot"),
            about="Or a time of the weekly grid, such as @M-0900-1000.",
        ),
        code_list(
            "rooms",
            lists.ROOMS,
            refers="rooms",
            may_be_unlisted=True,
            fallback_headings=("room",),
            about="Leave it empty if any room will do.",
        ),
    ),
    key=("section",),
    describe=lambda row: f"the pin on {row['section']}",
    blocks_what_ifs=True,
    per_term=True,
    about="A pin holds a section at a time, and perhaps in a room, in every run.",
)
