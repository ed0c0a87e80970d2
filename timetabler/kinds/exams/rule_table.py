"""The table of an exam plan's rules, and its rows as the solver's records."""

from dataclasses import replace

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from solver.exams.choosing import ExamChoice
from solver.exams.rules import RULE_TYPES, Rule, days_in, describe, rule_type
from timetabler.kinds.exams import when
from timetabler.tables import cells, limits, lists
from timetabler.tables.records import record_of, row_of
from timetabler.tables.table import Column, Row, Table, Values, code_list
from timetabler.wording import some_of

# For each exam or pair that fails. By default, a student's two exams in a row cost 1,000.
WEIGHT_WORDS = {"must": None, "strongly prefer": 50_000, "prefer": 5_000, "slightly prefer": 500}

# The columns that choose exams, each with its field of `ExamChoice`.
CONDITIONS = {
    "department": "departments",
    "tag": "tags",
    "prefix": "prefixes",
    "min_size": "min_size",
    "max_size": "max_size",
}
CHOOSING = (*CONDITIONS, "all_exams")

# A department's name may hold spaces and commas, so only semicolons are sure to separate.
DEPARTMENTS = lists.ListOf(lists.always, with_comma=lists.always)
PREFIXES = lists.ListOf(lists.if_written_as_a_name)


def weight(cell: str) -> int | None:
    """Read a number, or one of WEIGHT_WORDS."""
    words = " ".join(cell.lower().replace("_", " ").replace("-", " ").split())
    if words in WEIGHT_WORDS:
        return WEIGHT_WORDS[words]
    try:
        return cells.Whole(0, MOST_WEIGHT)(cell)
    except ValueError as error:
        raise ValueError(f"{error}, or one of {', '.join(WEIGHT_WORDS)}") from None


def weight_in_words(number: int | None) -> str:
    for words, meant in WEIGHT_WORDS.items():
        if number == meant:
            return words.capitalize()
    return f"Wish, weight {number:,}"


def describes_exams(row: Values) -> bool:
    """Return whether the row has anything in the columns that choose exams."""
    return row["all_exams"] or any(row[name] not in (None, ()) for name in CONDITIONS)


def choice_of(row: Values) -> ExamChoice | None:
    """Return how the row chooses its exams, unless it lists them."""
    if row["exams"] or not describes_exams(row):
        return None
    return ExamChoice(**{field: row[name] for name, field in CONDITIONS.items()})


def rule_of(row: Values) -> Rule:
    """Return the rule as it is stated. `group_rules.resolved` finds what that means in a plan."""
    return record_of(Rule, RULES, row, choice=choice_of(row), when_words=when.in_words(row["when"]))


def as_stated(rule: Rule) -> Rule:
    """Return the rule without the exams and periods that were found for it."""
    return replace(
        rule, exams=() if rule.choice else rule.exams, values=() if rule.when else rule.values
    )


def rule_row(rule: Rule) -> Values:
    """Return the row that states the rule."""
    row = row_of(as_stated(rule), RULES)
    if rule.choice:
        row |= {name: getattr(rule.choice, field) for name, field in CONDITIONS.items()}
        row["all_exams"] = rule.choice == ExamChoice()
    return row


def rule_words(rule: Rule) -> str:
    """Return a short name for the rule."""
    if rule.choice or rule.when:
        return describe(rule, brief=True)
    return f"{rule_type(rule.kind).label}: {some_of(rule.exams, 4)}"


def _check_rules(rows: list[Row]) -> None:
    for row in rows:
        _check_exams(row)
        _check_values(row)


def _check_exams(row: Row) -> None:
    kind, choice = row.values["rule"], choice_of(row.values)
    if choice is None:
        if not row.values["exams"]:
            raise row.error(
                f"the exams cell is blank. List them, or fill in one of {', '.join(CHOOSING)}."
            )
        return
    if rule_type(kind).ordered:
        raise row.error(f"a {kind} rule needs its exams listed in order, in its exams cell.")
    if choice.max_size is not None and (choice.min_size or 0) > choice.max_size:
        raise row.error("min_size is above max_size, so no exam could be chosen.")


def _check_values(row: Row) -> None:
    kind, values = row.values["rule"], row.values["values"]
    listed = rule_type(kind).values_refer_to
    if row.values["when"]:
        if listed != "periods":
            raise row.error(f"a {kind} rule takes no when. Only a periods rule does.")
        if values:
            raise row.error("give the periods either in the values cell or in when, not in both.")
    elif rule_type(kind).takes_days:
        try:
            days_in(values)
        except ProblemError:
            raise row.error(f"a {kind} rule needs a number of days in its values cell.") from None
    elif listed and not values:
        or_words = ", or words such as “first week” in when" if listed == "periods" else ""
        raise row.error(f"a {kind} rule needs the allowed {listed} in its values cell{or_words}.")
    elif values and not listed:
        raise row.error(f"a {kind} rule takes no values. List all of its exams in one cell.")


def _rule_survives(before: Values, after: Values) -> bool:
    """Whether a rule that has lost some of its exams or values still says what it said."""
    described, kept = rule_type(after["rule"]), after["exams"]
    if described.values_refer_to and not after["values"] and not after["when"]:
        return False
    if kept == before["exams"]:
        return True
    if len(kept) < described.least_exams:
        return False
    if not described.chain:
        return True
    # Losing an exam from the middle must not make its neighbours follow each other.
    first = before["exams"].index(kept[0])
    return before["exams"][first : first + len(kept)] == kept


RULES = Table(
    "rules",
    (
        Column("rule", cells.choice(RULE_TYPES), required=True, record_field="kind"),
        code_list("exams", refers="exams", ordered=True, fallback_headings=("exam",)),
        code_list("values", refers=lambda row: rule_type(row["rule"]).values_refer_to),
        Column("weight", weight, short_label="Strength"),
        code_list("department", DEPARTMENTS, lists_of="departments"),
        code_list("tag", lists_of="tags", fallback_headings=("tags",)),
        code_list("prefix", PREFIXES, lists_of="prefixes"),
        Column("min_size", cells.Whole(0, limits.MOST_SEATS)),
        Column("max_size", cells.Whole(0, limits.MOST_SEATS)),
        Column("all_exams", cells.yes_or_no, default=False),
        Column("when", when.parse, default=""),
    ),
    check=_check_rules,
    describe=lambda row: f"the rule “{rule_words(rule_of(row))}”",
    survives=_rule_survives,
    about="Rules are optional. They keep exams together, apart, in order, or to certain times or "
    "rooms, as in “All Law exams in the first week”.",
)
