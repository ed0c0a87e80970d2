"""Copying a plan of sections forward to a new term."""

from typing import Any

from django import forms

from timetabler.kinds.sections.holding import has_rows
from timetabler.plans.forms.copying import CopyForm
from timetabler.plans.models import Plan
from timetabler.tables.table import Tables

LABELS = {
    "sections": "Courses and sections",
    "grid": "Weekly grid",
    "requests": "Students' requests",
    "enrolments": "Past enrolments",
}


class SectionCopyForm(CopyForm):
    """Dates move on. Weeks are numbered from the start of the term, and so stay as they are."""

    as_past = forms.BooleanField(
        label="Make this term's requests the new plan's past enrolments",
        required=False,
        help_text="Courses that were taken together are then kept apart, before anybody has asked.",
    )

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data, plan)
        # A program may still name a table that is empty, so only the page leaves those out.
        self.parts_field.widget.choices = [
            (name, label)
            for name, label in self.offered_parts().items()
            if name == "settings" or has_rows(plan, name)
        ]
        if not has_rows(plan, "requests"):
            del self.fields["as_past"]

    def offered_parts(self) -> dict[str, str]:
        return super().offered_parts() | LABELS

    def carried(self, tables: Tables) -> Tables:
        carried = super().carried(tables)
        if self.cleaned_data.get("as_past"):
            carried["enrolments"] = tables["requests"]
        return carried
