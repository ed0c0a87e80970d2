"""The forms that start a run."""

import secrets
from datetime import datetime, time
from typing import Any

from django import forms
from django.conf import settings as django_settings
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.options import CONSTRUCTIONS, METHODS, read_options
from solver.core.settings import Settings
from timetabler.plans.models import Plan
from timetabler.runs.control import LONGEST, RunRequest, start_run
from timetabler.runs.durations import in_words, next_time, read_duration
from timetabler.runs.models import Run
from timetabler.timetables.models import Timetable

PRESETS = (30, 120, 600, 3600)


def read_seconds(text: str) -> float:
    if (seconds := read_duration(text)) is None:
        raise ProblemError("Give a number and its unit, such as 20 minutes.")
    if not 1 <= seconds <= LONGEST:
        raise ProblemError(f"A run lasts from 1 second to {in_words(LONGEST)}.")
    return seconds


def methods_for(plan: Plan) -> list[tuple[str, str]]:
    return [each for each in METHODS.items() if each[0] != "exact" or plan.kind == "sections"]


class StartForm(forms.Form):
    """Times are read in the active time zone, which is the institution's."""

    length = forms.ChoiceField(
        label="How long may the computer work?",
        choices=[
            *((str(seconds), in_words(seconds)) for seconds in PRESETS),
            ("other", "Another length"),
            ("until", "Until a set time"),
        ],
        initial="120",
        widget=forms.RadioSelect,
    )
    duration = forms.CharField(
        label="Work for",
        required=False,
        max_length=40,
        help_text="For example 45 seconds, 20 min or 1h 30m.",
    )
    until = forms.TimeField(
        label="Work until",
        required=False,
        initial=time(7),
        widget=forms.TimeInput({"type": "time"}, "%H:%M"),
    )
    method = forms.ChoiceField(initial="auto", required=False)
    start_with = forms.ChoiceField(
        label="First timetable by",
        choices=[("", "The method itself"), *((name, METHODS[name]) for name in CONSTRUCTIONS)],
        required=False,
    )
    options = forms.CharField(required=False, max_length=500, help_text="Such as local_search=yes.")
    seed = forms.IntegerField(
        required=False, min_value=0, max_value=2**31 - 1, help_text="Blank tries a new one."
    )
    threads = forms.IntegerField(
        required=False, min_value=1, max_value=256, help_text="Blank uses every core."
    )
    target = forms.FloatField(
        label="Target cost", required=False, min_value=0, help_text="Blank lets the search choose."
    )
    searches = forms.IntegerField(
        required=False,
        min_value=1,
        max_value=64,
        help_text="Independent ones, each on a worker. The best is kept.",
    )
    starts = forms.DateTimeField(
        label="Start at",
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local"}),
        help_text="Blank starts now.",
    )
    mail = forms.BooleanField(label="E-mail me when it ends", required=False, initial=True)

    deadline: datetime | None = None
    seconds = 0.0

    def __init__(self, data: Any, plan: Plan, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.fields["method"].choices = methods_for(plan)  # type: ignore[attr-defined]
        zone = timezone.get_current_timezone_name().replace("_", " ")
        self.fields["until"].help_text = f"Today or tomorrow, {zone} time."
        if not django_settings.MAIL_CONFIGURED:
            del self.fields["mail"]

    @property
    def advanced(self) -> list[forms.BoundField]:
        return [
            self[name]
            for name in ("method", "start_with", "options", "seed", "threads", "searches", "target")
        ]

    @property
    def advanced_has_errors(self) -> bool:
        return any(field.errors for field in self.advanced) or bool(self.non_field_errors())

    def clean_starts(self) -> datetime | None:
        starts, now = self.cleaned_data["starts"], timezone.now()
        if starts and not -60 <= (starts - now).total_seconds() <= LONGEST:
            raise forms.ValidationError(f"Choose a time in the next {in_words(LONGEST)}.")
        return starts

    def clean(self) -> None:
        length = self.cleaned_data.get("length")
        if length == "until":
            self._read_deadline()
        elif length == "other":
            self._read_duration()
        elif length:
            self.seconds = float(length)

    def start(self, plan: Plan, user: Any, source: Timetable | None = None) -> Run | None:
        """The run that was asked for, or None with the reasons among the form's errors."""
        if not self.is_valid():
            return None
        given = self.cleaned_data
        mail, refresh = bool(given.get("mail")), bool(given.get("refresh"))
        order = RunRequest(
            self.deadline, given["starts"], given["searches"] or 1, mail, source, refresh
        )
        try:
            settings = Settings(
                self.seconds,
                method=given["method"] or "auto",
                seed=secrets.randbelow(1_000_000) if given["seed"] is None else given["seed"],
                threads=given["threads"],
                target=given["target"],
                minimal=given.get("aim") == "minimal",
                start_with=given["start_with"],
                options=read_options(given["options"]),
            )
            return start_run(plan, settings, user, order)
        except ProblemError as error:
            self.add_error(None, str(error))
            return None

    def _read_deadline(self) -> None:
        if (clock := self.cleaned_data.get("until")) is not None:
            now = self.cleaned_data.get("starts") or timezone.now()
            self.deadline = next_time(clock, timezone.get_current_timezone(), now)
            self.seconds = (self.deadline - now).total_seconds()
        elif "until" not in self.errors:
            self.add_error("until", "Give a time, such as 07:00.")

    def _read_duration(self) -> None:
        try:
            self.seconds = read_seconds(self.cleaned_data.get("duration", ""))
        except ProblemError as error:
            self.add_error("duration", str(error))


class RerunForm(StartForm):
    aim = forms.ChoiceField(
        label="The run should",
        choices=[("minimal", "Change as little as possible"), ("free", "Improve freely")],
        initial="minimal",
        widget=forms.RadioSelect,
    )
    refresh = forms.BooleanField(
        label="Use the plan's present data",
        help_text="They have changed since this timetable was made.",
        required=False,
        initial=True,
    )

    def __init__(self, data: Any, plan: Plan, outdated: bool) -> None:
        super().__init__(data, plan, initial={"length": "30"})
        if not outdated:
            del self.fields["refresh"]


class CompareForm(forms.Form):
    methods = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple, initial=["auto", "sequencing", "guided", "evolution"]
    )
    duration = forms.CharField(label="Time for each", initial="30 seconds", max_length=40)

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        self.fields["methods"].choices = methods_for(plan)  # type: ignore[attr-defined]

    def clean_duration(self) -> float:
        try:
            return read_seconds(self.cleaned_data["duration"])
        except ProblemError as error:
            raise forms.ValidationError(str(error)) from None
