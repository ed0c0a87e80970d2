"""The form that makes a weekly grid of slots."""

import calendar

from django import forms

from solver.classes.records import MOST_IN_A_DAY
from solver.core.errors import ProblemError
from timetabler.kinds.classes.schema import SCHEMA, slot_rows
from timetabler.kinds.classes.slots import weekly_slots
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.kinds import kind_of
from timetabler.tables.linking import relink


class GridForm(ChangeForm):
    intro = "This replaces every slot. They are named Mon1, Mon2 and so on."

    days = forms.TypedMultipleChoiceField(
        coerce=int,
        choices=list(enumerate(calendar.day_abbr)),
        initial=[0, 1, 2, 3, 4],
        widget=forms.CheckboxSelectMultiple,
    )
    first = forms.TimeField(
        label="The first starts at", initial="09:00", widget=forms.TimeInput({"type": "time"})
    )
    many = forms.IntegerField(
        label="Slots in a day", min_value=1, max_value=MOST_IN_A_DAY, initial=9
    )
    minutes = forms.IntegerField(label="Minutes in each", min_value=1, initial=50)
    gap = forms.IntegerField(label="Minutes between them", min_value=0, initial=10)

    def save(self) -> str:
        given = self.cleaned_data
        taught = given["many"] * (given["minutes"] + given["gap"]) - given["gap"]
        if 60 * given["first"].hour + given["first"].minute + taught >= 24 * 60:
            raise ProblemError("The last slot must end before midnight.")
        slots = weekly_slots(**given)
        storage = kind_of(self.plan).storage
        before = storage.load(self.plan)
        after = relink(SCHEMA, before | {"slots": slot_rows(slots)})
        storage.store_changes(self.plan, before, after)
        return f"The plan now has {len(slots)} slots."
