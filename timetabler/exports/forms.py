"""The form of a layout. Its columns are a list that buttons add to and rearrange."""

from dataclasses import dataclass
from datetime import date, time
from itertools import zip_longest
from typing import Any

from django import forms
from django.db import IntegrityError, transaction
from django.http import QueryDict

from solver.core.words import listed
from timetabler.exports.columns import FIXED, Column, columns_of, units_of
from timetabler.exports.downloading import layouts_of
from timetabler.exports.formats import DATES, DELIMITERS, TIMES
from timetabler.exports.models import Layout, Unit
from timetabler.plans.models import Plan
from timetabler.timetables.displays import present_display

MOST_COLUMNS = 60
LONGEST_TEXT = 100
NAME_TAKEN = "Another layout has this name."
EXAMPLE_DATE = date(2030, 1, 27)
EXAMPLE_MORNING = time(9)
EXAMPLE_AFTERNOON = time(14, 30)


@dataclass
class Chosen:
    """A column of the layout. `focus` names the control of it that the keyboard is to be on."""

    column: Column
    heading: str = ""
    text: str = ""
    focus: str = ""

    @property
    def is_fixed(self) -> bool:
        return self.column.name == FIXED


class LayoutForm(forms.ModelForm):
    """Until it is `saving`, it only feeds the preview, and so needs no name."""

    unit = forms.ChoiceField(label="A row for each", widget=forms.RadioSelect)
    date_format = forms.ChoiceField(
        label="Dates",
        choices=[(name, write(EXAMPLE_DATE)) for name, write in DATES.items()],
    )
    time_format = forms.ChoiceField(
        label="Times",
        choices=[
            (name, f"{write(EXAMPLE_MORNING)}, {write(EXAMPLE_AFTERNOON)}")
            for name, write in TIMES.items()
        ],
    )
    delimiter = forms.ChoiceField(choices=[(name, name.capitalize()) for name in DELIMITERS])

    class Meta:
        model = Layout
        fields = [
            "name",
            "unit",
            "date_format",
            "time_format",
            "delimiter",
            "has_headings",
            "byte_order_mark",
        ]
        labels = {
            "has_headings": "Start with a row of headings",
            "byte_order_mark": "Add a byte-order mark",
        }
        help_texts = {"byte_order_mark": "Excel needs one to show accents. Most systems do not."}

    def __init__(self, data: QueryDict | None, plan: Plan, layout: Layout, *, saving: bool) -> None:
        super().__init__(data, instance=layout)
        self.plan = plan
        self.saving = saving
        self.focus_on_adding = False
        display = present_display(plan)
        self.offered = columns_of(display)
        self.units = units_of(display)
        self.fields["unit"].choices = self.units.items()  # type: ignore[attr-defined]
        self.fields["name"].required = saving
        if data is None:
            given = [(each["name"], each["heading"], each["text"]) for each in layout.columns]
        else:
            posted = data.getlist("column"), data.getlist("heading"), data.getlist("text")
            given = list(zip_longest(*posted, fillvalue=""))
        self.chosen = [
            Chosen(self.offered[name], heading.strip(), text.strip())
            for name, heading, text in given
            if name in self.offered
        ]

    @property
    def to_add(self) -> dict[str, list[Column]]:
        """The columns on offer, under their headings. One may be added twice."""
        columns = self.offered.values()
        personal = f"With a row for each {present_display(self.plan).person}"
        return {
            "In any layout": [column for column in columns if not column.personal],
            personal: [column for column in columns if column.personal],
        }

    @property
    def names_nobody(self) -> bool:
        """Whether there is a row for each person, and no column says who that is."""
        naming = {"person", "name", "surname", "email", "link"}
        chosen = {each.column.name for each in self.chosen}
        return self["unit"].value() == Unit.PERSON and not chosen & naming

    def press(self, button: str) -> None:
        """Do what a button such as "add" or "up 2" asks, and keep the keyboard near it."""
        verb, _, number = button.partition(" ")
        positions = {str(at): at for at in range(len(self.chosen))}
        if verb == "add" and self.data.get("new") in self.offered:
            self.chosen.append(Chosen(self.offered[self.data["new"]], focus="heading"))
        elif verb == "remove" and number in positions:
            self._remove(positions[number])
        elif verb in ("up", "down") and number in positions:
            at = positions[number]
            moved = self.chosen.pop(at)
            moved.focus = verb
            self.chosen.insert(max(at - 1, 0) if verb == "up" else at + 1, moved)

    def _remove(self, at: int) -> None:
        del self.chosen[at]
        if self.chosen:
            self.chosen[min(at, len(self.chosen) - 1)].focus = "remove"
        else:
            self.focus_on_adding = True

    def store(self) -> bool:
        """Save the layout and say so, unless somebody has taken its name since it was checked."""
        try:
            with transaction.atomic():
                self.save()
        except IntegrityError:
            self.add_error("name", NAME_TAKEN)
            return False
        return True

    def clean_name(self) -> str:
        name = self.cleaned_data["name"]
        others = layouts_of(self.plan).exclude(pk=self.instance.pk)
        if self.saving and others.filter(name=name).exists():
            raise forms.ValidationError(NAME_TAKEN)
        return name

    def clean(self) -> dict[str, Any]:
        if not 1 <= len(self.chosen) <= MOST_COLUMNS:
            raise forms.ValidationError(f"A layout has from 1 to {MOST_COLUMNS} columns.")
        for number, each in enumerate(self.chosen, 1):
            for text in (each.heading, each.text):
                if len(text) > LONGEST_TEXT or not text.isprintable():
                    raise forms.ValidationError(
                        f"Column {number}: write up to {LONGEST_TEXT} characters on one line, "
                        "without tabs."
                    )
        personal = [f"“{each.column.label}”" for each in self.chosen if each.column.personal]
        if personal and self.cleaned_data.get("unit") != Unit.PERSON:
            raise forms.ValidationError(
                f"To have {listed(personal)}, choose a row for each "
                f"{self.units[Unit.PERSON].lower()}."
            )
        self.instance.columns = [
            {"name": each.column.name, "heading": each.heading, "text": each.text}
            for each in self.chosen
        ]
        return self.cleaned_data
