"""The forms that make a weekly grid of slots, say how courses are attended, and pin a class."""

import calendar

from django import forms

from solver.classes.cohorts import ALL, ONE, cohorts_of
from solver.classes.records import MOST_IN_A_DAY, lacks
from solver.core.errors import ProblemError
from solver.core.words import counted, listed, some, titled
from timetabler.kinds.classes.schema import SCHEMA, SLOTS, build, classes_of, slot_rows
from timetabler.kinds.classes.slots import weekly_slots
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.forms.rows import RowForm
from timetabler.plans.forms.time_picker import OneTimePicker
from timetabler.plans.kinds import kind_of
from timetabler.tables.linking import relink
from timetabler.tables.table import Values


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


class PinForm(RowForm):
    """It refuses a pin that no timetable could obey."""

    def prepare(self) -> None:
        storage = kind_of(self.plan).storage
        events = classes_of(storage.load(self.plan))
        choices = [("", "Choose…"), *((event.code, titled(event)) for event in events)]
        self.fields["class"] = forms.ChoiceField(choices=choices)
        picker = OneTimePicker()
        picker.times = storage.times(self.plan, SLOTS)
        slots = [(slot.code, slot.code) for slot in picker.times]
        self.fields["slot"] = forms.ChoiceField(label="When", choices=slots, widget=picker)
        super().prepare()

    def save(self) -> str:
        super().save()
        self.check_stored(self.values())
        return f"Pinned {self.cleaned_data['class']}."

    def check_stored(self, row: Values) -> list[str]:
        problem = build(self.storage.load(self.plan))
        code, slot = row["class"], row["slot"]
        at = problem.index[code]
        if absent := problem.absent_teachers.get((at, slot)):
            raise ProblemError(f"{listed(absent)} cannot teach then.")
        for pin in problem.pins:
            other = problem.index[pin.event]
            shared = problem.shared_people.get((min(at, other), max(at, other)))
            if pin.slot == slot and shared:
                raise ProblemError(f"{pin.event} is pinned there, and also has {some(shared, 3)}.")
        rooms = [room for room in problem.rooms if room.code in row["rooms"]]
        event = problem.events[at]
        if rooms and all(lacks(room, event) or slot in room.unavailable for room in rooms):
            raise ProblemError(f"None of those rooms suits {code} and is open then.")
        return []
