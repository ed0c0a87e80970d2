"""The forms that change some columns of one row or of many, and leave their other cells alone."""

import hashlib
from collections.abc import Sequence
from typing import Any

from django import forms

from solver.core.errors import ProblemError
from solver.core.words import listed
from timetabler import wording
from timetabler.plans.cell_words import titled, value_in_words
from timetabler.plans.descriptions import ChangeForm, DataList
from timetabler.plans.forms.rows import RowForm
from timetabler.plans.models import Plan
from timetabler.tables import codes, edits, matching
from timetabler.tables.table import Table, Values

ADD, REMOVE, REPLACE = "add", "remove", "replace"
MOST_NAMED = 5


class CellsForm(ChangeForm):
    """It borrows the fields of these `columns`, and their checks, from the list's own form."""

    def __init__(
        self, data: Any, plan: Plan, *, page: DataList, rows: Sequence[Any], columns: Sequence[str]
    ) -> None:
        super().__init__(data, plan, table=page.noun, rows=rows)
        self.page, self.columns = page, columns
        self.unmatched: list[str] = []
        self.whole = page.form(None, plan, table=page.noun, rows=rows)
        for column in columns:
            self.fields[column], self.initial[column] = self.whole.cell(column)

    def warnings(self) -> list[str]:
        return super().warnings() + self.unmatched

    def changed(self, row: Values) -> Values:
        """Return the row's new cells."""
        assert isinstance(self.whole, RowForm)
        return self.whole.cell_values({name: self.cleaned_data[name] for name in self.columns})

    def save(self) -> str:
        whole = self.whole
        if not isinstance(whole, RowForm):
            return self._save_whole_form()
        storage, table = whole.storage, whole.table
        before = storage.load(self.plan)
        wanted = [storage.values(table, row) for row in self.rows]
        after, rows = edits.change(storage.schema, before, table.name, wanted, self.changed)
        storage.store_changes(self.plan, before, after)
        self.unmatched = matching.unmatched(storage.schema.matches, after, before)
        for row in rows:
            self.unmatched += whole.check_stored(row)
        headings = listed(f"“{table.column(name).short_heading}”" for name in self._named())
        if len(rows) > 1 or self.page.private:
            what = wording.count(len(rows), self.page.plural)
        elif title := rows[0].get("title"):
            what = titled(rows[0][table.columns[0].name], title)
        else:
            what = table.name_of_row(rows[0])
        return f"Changed {headings}{self._new_value(table, rows[0])} for {what}."

    def _new_value(self, table: Table, row: Values) -> str:
        """Return words such as " to Law", if what was set is one plain value and no secret."""
        column = table.column(self.columns[0])
        if len(self.columns) > 1 or column.is_list or column.refers or self.page.private:
            return ""
        words = value_in_words(row[column.name], column)
        return f" to {words}" if words and column.name not in ("title", *table.key) else ""

    def _named(self) -> Sequence[str]:
        """Return the columns that the history names."""
        if len(self.columns) == 1:
            return self.columns
        assert isinstance(self.whole, RowForm) and self.whole.old
        new, old = self.changed(self.whole.old), self.whole.old
        return [name for name in self.columns if new[name] != old[name]] or self.columns

    def _save_whole_form(self) -> str:
        """Send the list's own form as it stands but for these fields. It has no table of rows."""
        data = {field.name: field.value() for field in self.whole}
        for name in self.columns:
            data[name] = self.data.get(name, "")
        form = self.page.form(data, self.plan, table=self.page.noun, rows=self.rows)
        if not form.is_valid():
            raise ProblemError(" ".join(str(each[0]) for each in form.errors.values()))
        return form.save()


class OneCellForm(CellsForm):
    """The cell of a list. It is refused once if a colleague has changed that very cell."""

    def seen(self) -> str:
        """Return a digest of what the cell holds, which the page sends back."""
        held = [self.initial[name] for name in self.columns]
        return hashlib.sha256(repr(held).encode()).hexdigest()[:16]

    def clean(self) -> dict[str, Any]:
        if self.data.get("seen") != self.seen():
            [column] = [each for each in self.page.columns if each.edits == tuple(self.columns)]
            raise forms.ValidationError(
                f"A colleague has just changed this to “{column.text(self.rows[0])}”. "
                "Save again to replace that."
            )
        return self.cleaned_data


class ManyRowsForm(CellsForm):
    """One column of the ticked rows. A list of names may be added to or taken from."""

    def __init__(
        self, data: Any, plan: Plan, *, page: DataList, rows: Sequence[Any], column: str
    ) -> None:
        super().__init__(data, plan, page=page, rows=rows, columns=[column])
        self.column = column
        self.button = f"Change {wording.count(len(rows), page.plural)}"
        self.intro = "; ".join(page.names_of(rows[:MOST_NAMED]))
        if len(rows) > MOST_NAMED:
            self.intro += f" and {len(rows) - MOST_NAMED:,} more"
        if isinstance(self.whole, RowForm):
            table = self.whole.table
            held = {self.whole.storage.values(table, row)[column] for row in rows}
            if table.column(column).is_list:
                self._offer_to_add_or_remove()
            elif len(held) > 1:
                del self.initial[column]
        elif len(rows) > 1:
            del self.initial[column]

    def changed(self, row: Values) -> Values:
        values = super().changed(row)
        how = self.cleaned_data.get("how", REPLACE)
        if how == REPLACE:
            return values
        held, given = row[self.column], values[self.column]
        if how == ADD:
            keys = set(map(codes.key, held))
            kept = (*held, *(name for name in given if codes.key(name) not in keys))
        else:
            keys = set(map(codes.key, given))
            kept = tuple(name for name in held if codes.key(name) not in keys)
        return values | {self.column: kept}

    def _offer_to_add_or_remove(self) -> None:
        del self.initial[self.column]
        self.fields["how"] = forms.ChoiceField(
            label="What each has now",
            choices=[(ADD, "Add to it"), (REMOVE, "Take from it"), (REPLACE, "Replace it")],
            initial=ADD,
            widget=forms.RadioSelect,
        )
