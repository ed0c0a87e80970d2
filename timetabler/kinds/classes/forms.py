"""The forms that make a weekly grid of slots, and that say how courses are attended."""

import calendar

from django import forms

from solver.classes.cohorts import ALL, ONE, cohorts_of
from solver.classes.records import MOST_IN_A_DAY
from solver.core.errors import ProblemError
from solver.core.words import counted, some
from timetabler.kinds.classes.schema import SCHEMA, classes_of, slot_rows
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


class AttendanceForm(ChangeForm):
    """It asks about each course of which a cohort has several classes, where the plan is silent."""

    def prepare(self) -> None:
        self.storage = kind_of(self.plan).storage
        events = classes_of(self.storage.load(self.plan))
        self.asked: dict[str, list[str]] = {}  # each field's classes
        for cohort in cohorts_of(events):
            for course, classes in cohort.unstated.items():
                name = f"{cohort.name}: {course}"
                self.asked[name] = [events[at].code for at in classes]
                self.fields[name] = forms.ChoiceField(
                    label=name,
                    help_text=f"{some(self.asked[name])}.",
                    choices=[(ALL, "All are attended"), (ONE, "Each student attends one")],
                    widget=forms.RadioSelect,
                    required=False,
                )
        if self.asked:
            self.intro = (
                "Does the cohort attend all of these classes, or are they alternatives? For a "
                "course that has both, edit each class."
            )
        else:
            self.intro = "The plan says this of every course. To change it, edit the classes."

    def save(self) -> str:
        answers = {name: self.cleaned_data[name] for name in self.asked if self.cleaned_data[name]}
        attendance = {code: answer for name, answer in answers.items() for code in self.asked[name]}
        before = self.storage.load(self.plan)
        classes = [
            row | {"attendance": attendance.get(row["class"], row["attendance"])}
            for row in before["classes"]
        ]
        self.storage.store_changes(self.plan, before, before | {"classes": classes})
        return f"Set the attendance of {counted(len(answers), 'course')}."
