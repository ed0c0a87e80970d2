"""Setting the seating, most rooms and cohorts of several exams at once."""

from functools import partial

from django import forms

from solver.core.errors import ProblemError
from solver.core.words import counted
from solver.exams.records import MOST_ROOMS
from timetabler.kinds.exams.forms.courses import ExamsForm
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.tables import SEATING
from timetabler.plans.forms.fields import ListField
from timetabler.tables import codes
from timetabler.tables.table import Values


class DetailsForm(ExamsForm):
    intro = "Whatever you leave blank stays as it is for each exam."

    seating = forms.ChoiceField(
        required=False,
        choices=[
            ("", "As it is"),
            *((SEATING.words[value][0], label) for value, label in SEATING.labels.items()),
        ],
        initial="",
        widget=forms.RadioSelect,
    )
    most_rooms = forms.IntegerField(
        label="Most rooms that each may use",
        help_text="0 goes back to the plan's own limit.",
        required=False,
        min_value=0,
        max_value=MOST_ROOMS,
    )
    add_cohorts = ListField("cohorts", label="Cohorts to add", required=False)
    remove_cohorts = ListField("cohorts", label="Cohorts to remove", required=False)

    def prepare(self) -> None:
        super().prepare()
        for field in self.fields.values():
            if isinstance(field, ListField) and field.source == "cohorts":
                field.look_in(partial(STORAGE.names, self.plan))

    def save(self) -> str:
        chosen = set(self.cleaned_data["exams"])
        exams = STORAGE.load(self.plan)["exams"]
        changed = 0
        for exam in exams:
            if exam["exam"] in chosen and (edited := self._edited(exam)) != exam:
                exam.update(edited, listed=True)
                changed += 1
        if not changed:
            raise ProblemError("That would change none of these exams.")
        STORAGE.store(self.plan, {"exams": exams})
        return f"Changed {counted(changed, 'exam')}."

    def _edited(self, exam: Values) -> Values:
        given, edited = self.cleaned_data, dict(exam)
        if given["seating"]:
            edited["seating"] = SEATING(given["seating"])
        if given["most_rooms"] is not None:
            edited["most_rooms"] = given["most_rooms"]
        gone = set(map(codes.key, given["remove_cohorts"]))
        kept = [name for name in exam["cohorts"] if codes.key(name) not in gone]
        edited["cohorts"] = tuple(dict.fromkeys([*kept, *given["add_cohorts"]]))
        return edited
