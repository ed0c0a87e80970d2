"""The part of a file's preview in which its names and addresses are ticked, or left alone."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django import forms

from solver.core.words import listed
from timetabler.imports.sources import ReadFile
from timetabler.tables.contacts import Keep
from timetabler.tables.reading.contact_columns import EMAIL, LABELS, NAME_FIELDS

PREFIX = "contact_"  # of these fields among a column's uses, since a table may have a `name` too


class Tick(NamedTuple):
    box: forms.BoundField
    headings: str
    about: str


class ContactTicks:
    """Adds a box to the form for names, and one for addresses, if the file has any."""

    def __init__(self, form: forms.Form, file: ReadFile) -> None:
        self.form, self.file = form, file
        self.found = file.reading.contacts
        self.ticks: list[Tick] = []
        self._add_box(
            "keep_names",
            "Keep the names",
            NAME_FIELDS,
            ticked=file.source.keep.names,
            about="Schedulers can then find people by name.",
        )
        self._add_box(
            "keep_addresses",
            "Keep the e-mail addresses",
            (EMAIL,),
            ticked=file.source.keep.addresses,
            about="People can then be told of changes by e-mail.",
        )

    def options(self) -> dict[str, str]:
        """Return the uses that a column can be given besides those of its table."""
        return {PREFIX + field: label for field, label in LABELS.items()} if self.found else {}

    def use_of(self, column: int) -> str:
        """Return a column's use, which is blank until it is ticked."""
        kept = self.found.kept if self.found else {}
        return next((PREFIX + field for field, columns in kept.items() if column in columns), "")

    def keep(self, changed: Mapping[str, Any]) -> Keep:
        """Return what is now to be kept. Giving a column one of these uses ticks its box."""
        before = self.file.source.keep
        uses = {value for name, value in changed.items() if name.startswith("column_")}
        chosen = {field for field in LABELS if PREFIX + field in uses}
        return Keep(
            names=changed.get("keep_names", before.names) or bool(chosen - {EMAIL}),
            addresses=changed.get("keep_addresses", before.addresses) or EMAIL in chosen,
        )

    def remapped(self, moved: Mapping[int, str]) -> dict[str, list[int]]:
        """Return the columns of each field that has gained or lost one."""
        before = self.found.columns if self.found else {}
        changes = {}
        for field in LABELS:
            gained = [at for at, use in moved.items() if use == PREFIX + field]
            staying = [at for at in before.get(field, []) if at not in moved]
            # The parts of a name are joined, but a person has only one address.
            columns = gained if gained and field == EMAIL else sorted(staying + gained)
            if gained or columns != before.get(field, []):
                changes[field] = columns
        return changes

    def _add_box(
        self, name: str, label: str, fields: tuple[str, ...], *, ticked: bool, about: str
    ) -> None:
        columns = self.found.columns if self.found else {}
        headings = [
            self.file.reading.headings[at] for field in fields for at in columns.get(field, ())
        ]
        if headings:
            box = forms.CheckboxInput({"data-previews": True})
            self.form.fields[name] = forms.BooleanField(
                label=label, initial=ticked, required=False, widget=box
            )
            self.ticks.append(Tick(self.form[name], listed(headings), about))
