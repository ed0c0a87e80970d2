"""The lists of a plan of sections. Rules, preferences and conflicts are shown as sentences."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from django.db.models import Max
from django.utils.text import capfirst

from solver.core.words import counted
from timetabler.kinds.sections import words
from timetabler.kinds.sections.forms import rows as forms
from timetabler.kinds.sections.holding import STORAGE, patterns_in
from timetabler.kinds.sections.tables.rooms import CLOSURES, ROOMS, TRAVEL
from timetabler.kinds.sections.tables.rules import PINS, PREFERENCES, RULES
from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.kinds.sections.tables.students import COHORTS, CONFLICTS, ENROLMENTS, REQUESTS
from timetabler.kinds.sections.tables.times import GRID, PATTERNS
from timetabler.listing import Column, Text
from timetabler.plans.cell_words import titled
from timetabler.plans.descriptions import Action, ChangeForm, DataList, PlanColumn
from timetabler.plans.forms.rows import MOST_TIMES_TICKED
from timetabler.plans.lists import data_list, data_lists, plain_column
from timetabler.plans.models import Plan, Record
from timetabler.tables.table import Table, Values

MAKE_GRID = Action("weekly", "Make a weekly grid", forms.WeeklyGridForm, ticked=False)
AVAILABILITY = Action(
    "availability", "Say when an instructor can teach", forms.AvailabilityForm, ticked=False
)


def _of_row(table: Table, text: Callable[[Values], object]) -> Text:
    return lambda record: text(STORAGE.values(table, record))


def _plain(table: Table, *names: str) -> list[Column]:
    return [plain_column(STORAGE, table, table.column(name)) for name in names]


def _unused(table: Table, sources: dict[str, Sequence[str]], plan: Plan) -> list[str]:
    """Return the keys of the list's columns of which no row fills any of the `sources`."""
    names = {name for columns in sources.values() for name in columns}
    greatest = STORAGE.query(plan, table).aggregate(
        **{f"top_{name}": Max(STORAGE.cell_text(table, table.column(name))) for name in names}
    )
    return [
        key for key, columns in sources.items() if not any(greatest[f"top_{n}"] for n in columns)
    ]


def _hiding_unused(page: DataList, table: Table, **more: Sequence[str]) -> DataList:
    """Leave out the columns that a plan does not use. `more` has the sources of worded ones."""
    sources = {column.key: column.edits for column in page.columns[1:] if column.edits}
    return replace(page, unused=partial(_unused, table, sources | more))


def _patterns_in_words(plan: Plan) -> Text:
    """Among thousands of patterns, a section's own make no short phrase, and are only counted."""
    column = SECTIONS.column("patterns")
    if STORAGE.query(plan, PATTERNS).count() > MOST_TIMES_TICKED:
        return _of_row(SECTIONS, lambda row: counted(len(row["patterns"]), "pattern"))
    usual = plain_column(STORAGE, SECTIONS, column)
    assert isinstance(usual, PlanColumn)
    return usual.text_in(plan)


def _section_list() -> DataList:
    span = _of_row(SECTIONS, lambda row: capfirst(words.span_in_words(row)))
    columns = [
        *_plain(SECTIONS, "section", "instructor"),
        PlanColumn(
            "Patterns",
            text_in=_patterns_in_words,
            order=("cells__patterns",),
            wraps=True,
            edits=("patterns",),
        ),
        *_plain(SECTIONS, "rooms", "title", "course", "part", "limit", "minutes", "day_sets"),
        *_plain(SECTIONS, "seats", "features", "merged_into"),
        Column("Weeks", span, wraps=True, opens_form=True),
    ]
    page = data_list(
        STORAGE,
        SECTIONS,
        columns=columns,
        replacing=SECTIONS.defaults,
        filter_by=("course", "part", "department"),
        form=forms.SectionForm,
        links=[("Add a course", "plans:courses_add")],
    )
    return _hiding_unused(page, SECTIONS, weeks=words.SPAN)


def _stated_list(table: Table, form: type[ChangeForm], actions: Sequence[Action] = ()) -> DataList:
    def strength(row: Values) -> str:
        return "Must" if row["weight"] is None else f"Should, weight {row['weight']:,}"

    columns = [
        Column(capfirst(table.one), _of_row(table, words.sentence), wraps=True, opens_form=True),
        Column("Matters", _of_row(table, strength), order=("padded_weight",), edits=("weight",)),
    ]
    filter_by = [name for name in ("rule", "course", "instructor") if name in table.defaults]
    page = data_list(
        STORAGE,
        table,
        columns=columns,
        replacing=table.defaults,
        filter_by=filter_by,
        to_set=["weight"],
        searches_words=True,
    )
    return replace(page, form=form, actions=actions)


def _grid_list() -> DataList:
    days = Column(
        "Days", _of_row(GRID, lambda row: words.days_in_words(row["days"])), opens_form=True
    )
    return data_list(
        STORAGE,
        GRID,
        columns=[days],
        replacing={"days"},
        to_set=(),
        form=forms.GridRowForm,
        actions=[MAKE_GRID],
        label="Weekly grid",
    )


def _closure_list() -> DataList:
    when = _of_row(CLOSURES, lambda row: capfirst(words.hours_in_words(row)))
    return data_list(
        STORAGE,
        CLOSURES,
        columns=[*_plain(CLOSURES, "room"), Column("Closed", when, wraps=True, opens_form=True)],
        replacing=CLOSURES.defaults,
        to_set=(),
        form=forms.ClosureForm,
    )


def _pinned_times(plan: Plan) -> Text:
    patterns = patterns_in(plan)

    def when(record: Record) -> str:
        code = record.cells["pattern"]
        return patterns[code].label if code in patterns else code

    return when


def _pin_list() -> DataList:
    columns = [
        Column("Section", lambda record: record.cells["section"], order=("cells__section",)),
        PlanColumn("When", text_in=_pinned_times, wraps=True, opens_form=True),
    ]
    return data_list(
        STORAGE,
        PINS,
        columns=columns,
        replacing={"section", "pattern"},
        filter_by=(),
        to_set=["rooms"],
        form=forms.PinForm,
    )


def _conflict_list() -> DataList:
    sentence = PlanColumn(
        "Conflict",
        text_in=_conflict_sentences,
        order=("cells__section_a", "cells__section_b"),
        wraps=True,
        edits=("section_a", "section_b"),
    )
    return data_list(
        STORAGE,
        CONFLICTS,
        columns=[sentence],
        replacing={"section_a", "section_b"},
        searches_words=True,
    )


def _conflict_sentences(plan: Plan) -> Text:
    sections = STORAGE.query(plan, SECTIONS).values_list("cells", flat=True)
    names = {row["section"]: titled(row["section"], row.get("title", "")) for row in sections}

    def sentence(record: Record) -> str:
        first, second = record.cells["section_a"], record.cells["section_b"]
        return f"{names.get(first, first)} and {names.get(second, second)} should not overlap"

    return sentence


LISTS = data_lists(
    STORAGE,
    _section_list(),
    _grid_list(),
    _hiding_unused(data_list(STORAGE, PATTERNS), PATTERNS),
    _hiding_unused(data_list(STORAGE, ROOMS, form=forms.RoomForm), ROOMS),
    _closure_list(),
    data_list(STORAGE, TRAVEL, form=forms.JourneyForm),
    data_list(
        STORAGE,
        REQUESTS,
        form=forms.RequestsForm,
        filter_by=["course"],
        label="Students",
        links=[("Add a cohort", "plans:cohorts_add")],
    ),
    data_list(STORAGE, COHORTS, form=forms.CohortForm),
    _stated_list(RULES, form=forms.RuleForm),
    _stated_list(PREFERENCES, form=forms.PreferenceForm, actions=[AVAILABILITY]),
    _pin_list(),
    _conflict_list(),
    data_list(STORAGE, ENROLMENTS, label="Past enrolments"),
)
