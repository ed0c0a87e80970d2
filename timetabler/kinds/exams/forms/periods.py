"""Saying when exams can be held, and pinning an exam to one of those times."""

import calendar
from collections.abc import Sequence
from datetime import time
from itertools import groupby
from typing import Any

from django import forms

from timetabler.kinds.exams.forms.fields import PeriodField
from timetabler.kinds.exams.models import Period
from timetabler.plans.forms.fields import DayField
from timetabler.plans.models import Plan

SITTINGS = 8
USUAL_SITTINGS = [(time(9), 180), (time(14), 180)]


class PeriodsForm(forms.Form):
    """Starts from the plan's present periods, if it has any."""

    first_day = DayField()
    last_day = DayField()
    weekdays = forms.TypedMultipleChoiceField(
        coerce=int,
        choices=list(enumerate(calendar.day_abbr)),
        initial=[0, 1, 2, 3, 4],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one weekday."},
    )

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        held = list(plan.periods.all())
        if held:
            weekdays = sorted({period.date.weekday() for period in held})
            self.initial = {"first_day": held[0].date, "last_day": held[-1].date}
            self.initial["weekdays"] = weekdays
        for number, (start, minutes) in enumerate(_sittings(held) or USUAL_SITTINGS, 1):
            self.initial.update({f"start_{number}": start, f"minutes_{number}": minutes})
        for number in range(1, SITTINGS + 1):
            self.fields[f"start_{number}"] = forms.TimeField(
                required=False,
                widget=forms.TimeInput(
                    {"type": "time", "aria-label": f"Start of sitting {number}"}, format="%H:%M"
                ),
            )
            self.fields[f"minutes_{number}"] = forms.IntegerField(
                required=False,
                min_value=1,
                max_value=24 * 60,
                widget=forms.NumberInput({"aria-label": f"Minutes of sitting {number}"}),
            )

    def sitting_fields(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"start_{at}"], self[f"minutes_{at}"]) for at in range(1, SITTINGS + 1)]

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        given["sittings"] = []
        for number in range(1, SITTINGS + 1):
            start, minutes = given.get(f"start_{number}"), given.get(f"minutes_{number}")
            if start is not None and minutes:
                given["sittings"].append((start, minutes))
            elif start is not None or minutes:
                self.add_error(None, f"Sitting {number} needs both a start and a length.")
        if not given["sittings"] and not self.errors:
            self.add_error(None, "Give at least one sitting.")
        return given


def _sittings(periods: Sequence[Period]) -> list[tuple[time, int]]:
    """Return each start with the lengths that it has on the last day which uses it."""
    lengths = {
        start: [period.minutes for period in together]
        for (_, start), together in groupby(periods, lambda period: (period.date, period.time))
    }
    return sorted((start, minutes) for start, own in lengths.items() for minutes in own)


class PinForm(forms.Form):
    period = PeriodField(
        label="Pinned to",
        required=False,
        empty_label="Not pinned",
        help_text="Every new run keeps a pinned exam in its period.",
    )

    def __init__(self, plan: Plan, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["period"]
        assert isinstance(field, PeriodField)
        field.bind(plan)
