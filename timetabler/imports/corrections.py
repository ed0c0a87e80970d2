"""The form with which a user corrects how one file is read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

import msgspec
from django import forms
from django.forms.boundfield import BoundWidget

from timetabler.imports.contacts.ticks import PREFIX, ContactTicks
from timetabler.imports.offers import Offer
from timetabler.imports.sources import ReadFile, Source
from timetabler.imports.uses import Use
from timetabler.tables.contacts import CONTACTS
from timetabler.tables.reading.choices import DATE_ORDERS, ENCODINGS, SEPARATORS, SHAPES, Choices
from timetabler.tables.reading.guesser import TIMETABLE
from timetabler.tables.reading.mapping import fields, holds_enrolments
from timetabler.tables.reading.result import Option, Question, Value
from timetabler.tables.schema import Schema
from timetabler.wording import count, some_of

LEAVE_OUT = "-"
USES = {"add": "Add", "replace": "Replace"}
MARKS = "marks"  # a column that is an exam of the matrix layout
MOST_COLUMNS = 300  # that can be corrected, which keeps the form within what Django will take
# Changing one of these changes what the columns are.
FRAMING = ("sheet", "encoding", "separator", "header_row")


class _KeptUnlessSent(forms.ChoiceField):
    """A program may post the form of an earlier release, which lacked this choice."""

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool(data) and super().has_changed(initial, data)


class CorrectionForm(forms.Form):
    """Only what the user changes is settled. The rest is guessed again."""

    def __init__(
        self, data: Any, number: int, file: ReadFile, schema: Schema, use: Use | None = None
    ) -> None:
        super().__init__(data, prefix=f"f{number}")
        self.file, self.reading, self.number = file, file.reading, number
        self.schema = schema
        self.offered_use = use
        self.offers: list[tuple[Offer, forms.BoundField]] = []
        source, reading = file.source, file.reading
        self.contacts = ContactTicks(self, file)
        tables = {name: name.capitalize() for name in schema.tables}
        tables[CONTACTS.name] = "Only names and addresses"
        tables[TIMETABLE] = "A timetable, to become a draft"
        tables[LEAVE_OUT] = "Leave this file out"
        self._select("table", "Holds", tables, LEAVE_OUT if source.left_out else reading.table)
        if source.left_out:
            return
        adds = use.adds if use else source.adds
        self._select("use", "In the plan", USES, "add" if adds else "replace")
        self._add_whose()
        self._add_shape()
        if reading.table == TIMETABLE:
            self._add_columns(list(reading.choices.columns))
        elif reading.table == CONTACTS.name:
            self._add_columns(["person"])
        elif reading.table:
            self._add_columns(fields(schema.tables[reading.table]))
        for name, values in reading.values.items():
            for at, value in enumerate(values):
                self.fields[f"{name}_{at}"] = _value_field(value)
        for at, question in self._open_questions():
            self.fields[f"question_{at}"] = _question_field(question)

    def add_offers(self, offers: Iterable[Offer]) -> None:
        for offer in offers:
            box = forms.CheckboxInput({"data-previews": True})
            name = f"offer_{offer.name}"
            self.fields[name] = forms.BooleanField(initial=offer.taken, required=False, widget=box)
            self.offers.append((offer, self[name]))

    def _label(self, field: str) -> str:
        return self.schema.own_name(field).replace("_", " ").capitalize()

    def _select(self, name: str, label: str, options: Mapping[Any, str], now: str | None) -> None:
        choices = list(options.items())
        if now not in options:
            choices.insert(0, (now or "", now or "Choose…"))
        self.fields[name] = forms.ChoiceField(
            label=label, choices=choices, initial=now, required=False
        )

    def _add_whose(self) -> None:
        """Where a kind has two tables of enrolments, ask in plain view which this file holds."""
        tables = self.schema.tables
        own = tables.get(self.reading.table or "")
        if own and own.enrolments_of:
            choices = [
                (name, each.enrolments_of) for name, each in tables.items() if each.enrolments_of
            ]
            self.fields["whose"] = _KeptUnlessSent(
                choices=choices,
                initial=self.reading.table,
                required=False,
                widget=forms.RadioSelect({"data-previews": True}),
            )

    def whose_options(self) -> list[tuple[BoundWidget, str]]:
        """Each button of that choice, with what its table is for."""
        buttons = self["whose"].subwidgets if "whose" in self.fields else []
        return [(each, self.schema.tables[each.data["value"]].about) for each in buttons]

    def _add_shape(self) -> None:
        reading, choices = self.reading, self.reading.choices
        if len(reading.sheets) > 1:
            self._select("sheet", "Sheet", {each: each for each in reading.sheets}, choices.sheet)
        if not reading.sheets:
            self._select("encoding", "Characters", ENCODINGS, choices.encoding)
            names = {name: name.capitalize() for name in SEPARATORS.values()}
            self._select("separator", "Separator", names, SEPARATORS.get(choices.separator or ""))
        self.fields["header_row"] = forms.IntegerField(
            label="Line of the headings",
            help_text="0 if there are none.",
            initial=choices.header_row,
            min_value=0,
            required=False,
        )
        if holds_enrolments(reading.table, self.schema.tables):
            layouts = {shape: reading.layout(shape) for shape in SHAPES}
            self._select("layout", "Layout", layouts, choices.shape)
        if choices.date_order:
            self._select("date_order", "Dates", DATE_ORDERS, choices.date_order)
        if choices.first_day:
            self.fields["first_day"] = _first_day_field(choices.first_day)

    def _add_columns(self, names: list[str]) -> None:
        choices = self.reading.choices
        options = {"": "Not kept"} | {name: self._label(name) for name in names}
        if choices.shape == "matrix":
            options[MARKS] = options.pop("exam")
        options |= self.contacts.options()
        for at, heading in enumerate(self.reading.headings[:MOST_COLUMNS]):
            uses = [name for name in names if at in choices.columns.get(name, ())]
            now = MARKS if at in (choices.matrix or ()) else "+".join(uses)
            now = now or self.contacts.use_of(at)
            offered = dict(options)
            if len(uses) > 1:
                offered[now] = " and ".join(uses).capitalize()
            self._select(f"column_{at}", heading, offered, now)
            self.fields[f"column_{at}"].widget.attrs["aria-label"] = f"Read {heading} as"

    def _open_questions(self) -> Iterator[tuple[int, Question]]:
        """One about status values is answered in their own list."""
        undecided = any(
            value.counted is None for values in self.reading.values.values() for value in values
        )
        for at, question in enumerate(self.reading.questions):
            if question.topic != "counted" or not undecided:
                yield at, question

    @property
    def unfolded(self) -> bool:
        """The rows and mapping are in view when the file is of a new sort, or in trouble."""
        reading = self.reading
        own = all(heading == field.initial for heading, field in self.columns() if field)
        familiar = own or self.file.recalled is not None
        return bool(self.errors) or not reading.ready or not familiar or not reading.table

    def counts(self) -> list[str]:
        return [
            count(number, self.schema.own_name(what))
            for what, number in self.reading.counts.items()
        ]

    def mapping(self) -> list[tuple[str, str]]:
        """What each field is read from. The product's own headings need no explaining."""
        headings, choices = self.reading.headings, self.reading.choices
        columns = dict(choices.columns)
        if choices.matrix:
            columns["exam"] = choices.matrix
        named = {
            name: [headings[at] for at in each if at < len(headings)]
            for name, each in columns.items()
        }
        if all(each in ([name], []) for name, each in named.items()):
            return []
        return [(self._label(name), some_of(each, 4)) for name, each in named.items() if each]

    def questions(self) -> list[tuple[Question, forms.BoundField]]:
        return [(question, self[f"question_{at}"]) for at, question in self._open_questions()]

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("table", "sheet") if name in self.fields]

    def shape_fields(self) -> list[forms.BoundField]:
        names = (*FRAMING[1:], "date_order", "first_day", "layout")
        return [self[name] for name in names if name in self.fields]

    def columns(self) -> list[tuple[str, forms.BoundField | None]]:
        """Each heading, with its field once the table is known."""
        columns = []
        for at, heading in enumerate(self.reading.headings[:MOST_COLUMNS]):
            name = f"column_{at}"
            columns.append((heading, self[name] if name in self.fields else None))
        return columns

    def samples(self) -> Iterator[tuple[int, list[tuple[str, bool]]]]:
        """Each row's line, and its cells with whether they are kept."""
        kept = [bool(field and field.initial) for _, field in self.columns()]
        for line, cells in self.reading.samples:
            padded = cells + [""] * (len(kept) - len(cells))
            yield line, list(zip(padded, kept, strict=False))

    def values(self) -> Iterator[tuple[str, list[tuple[Value, forms.BoundField, bool]]]]:
        """For each of status, role and term: its values, and whether each is new here."""
        recalled = self.file.recalled.counted if self.file.recalled else {}
        for name, values in self.reading.values.items():
            rows = []
            for at, value in enumerate(values):
                is_new = name in recalled and value.text not in recalled[name]
                rows.append((value, self[f"{name}_{at}"], is_new))
            yield name, rows

    def corrected(self) -> Source:
        """Return the file's source, with what the user has changed or answered."""
        source = self.file.source
        changed = {name: self.cleaned_data[name] for name in self.changed_data}
        ticks = {each.name: changed[box.name] for each, box in self.offers if box.name in changed}
        source = replace(source, offers=source.offers | ticks, keep=self.contacts.keep(changed))
        if changed.get("use"):
            source = replace(source, adds=changed["use"] == "add")
        elif "table" in changed:
            source = replace(source, adds=None)  # it was said of another table
        if changed.get("table") == LEAVE_OUT:
            return replace(source, left_out=True)
        if changed.keys() & {"table", *FRAMING}:
            return _reframed(source, changed)
        if changed.get("whose"):
            source = replace(source, table=changed["whose"], adds=None)
        if changed.get("layout"):
            choices = msgspec.structs.replace(
                source.choices, shape=changed["layout"], columns={}, matrix=None
            )
            return replace(source, choices=choices)
        return self._answered(source, changed)

    def _answered(self, source: Source, changed: dict[str, Any]) -> Source:
        """Apply the changes that leave the file's framing and shape as they are."""
        table = source.table
        choices = source.choices.updated(self._remapped(changed))
        choices = choices.updated(
            Choices(
                counted=self._counted(changed),
                date_order=changed.get("date_order") or None,
                first_day=changed.get("first_day"),
            )
        )
        for at, question in self._open_questions():
            answer = changed.get(f"question_{at}")
            if not answer:
                continue
            option = _option(question, answer)
            if option.leaves_out:
                return replace(source, left_out=True)
            table = option.table or table
            choices = choices.updated(option.choices)
        if choices.columns:  # which make sense only for the table that they were chosen for
            table = table or self.reading.table
        return replace(source, table=table, choices=choices)

    def _remapped(self, changed: dict[str, Any]) -> Choices:
        """Return every field's columns if the user has changed the use of any column."""
        moved = {
            at: changed[f"column_{at}"]
            for at in range(len(self.reading.headings))
            if f"column_{at}" in changed
        }
        if not moved:
            return Choices()
        now = self.reading.choices
        before = now.columns | {MARKS: now.matrix or []}
        columns = {name: [at for at in each if at not in moved] for name, each in before.items()}
        for at, name in moved.items():
            if name and not name.startswith(PREFIX):
                columns[name] = sorted([*columns.get(name, []), at])
        marks = columns.pop(MARKS)
        matrix = marks if now.shape == "matrix" else None
        contacts = self.contacts.remapped(moved)
        return Choices(shape=now.shape, columns=columns, matrix=matrix, contacts=contacts)

    def _counted(self, changed: dict[str, Any]) -> dict[str, dict[str, bool]]:
        return {
            name: {
                value.text: changed[f"{name}_{at}"] in (True, "yes")
                for at, value in enumerate(values)
                if f"{name}_{at}" in changed
            }
            for name, values in self.reading.values.items()
        }


def _reframed(source: Source, changed: dict[str, Any]) -> Source:
    """Start afresh from another table or framing, since the choices of columns no longer hold."""
    framing: dict[str, Any] = {}
    for name in FRAMING:
        value = changed.get(name, getattr(source.choices, name))
        framing[name] = None if value == "" else value
    if "separator" in changed:
        signs = {word: sign for sign, word in SEPARATORS.items()}
        framing["separator"] = signs.get(changed["separator"])
    table = changed.get("table", source.table) or None
    return replace(source, table=table, choices=Choices(**framing), left_out=False)


def _question_field(question: Question) -> forms.Field:
    if question.topic == "first_day":
        return _first_day_field(None)
    options = [(number, option.label) for number, option in enumerate(question.options)]
    return forms.ChoiceField(choices=options, required=False, widget=forms.RadioSelect)


def _option(question: Question, answer: str | date) -> Option:
    """Return what was answered in the field that `_question_field` made."""
    if isinstance(answer, date):
        return Option("", Choices(first_day=answer))
    return question.options[int(answer)]


def _first_day_field(initial: date | None) -> forms.Field:
    widget = forms.DateInput({"type": "date", "aria-label": "First day"}, format="%Y-%m-%d")
    return forms.DateField(label="First day", initial=initial, required=False, widget=widget)


def _value_field(value: Value) -> forms.Field:
    """An empty tick box would decide a value that nobody has looked at."""
    if value.counted is None:
        answers = [("yes", "Count"), ("no", "Leave out")]
        return forms.ChoiceField(choices=answers, required=False, widget=forms.RadioSelect)
    return forms.BooleanField(initial=value.counted, required=False)
