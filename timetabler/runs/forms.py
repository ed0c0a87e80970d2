"""The forms that start a run."""

import secrets
from datetime import datetime, time
from typing import Any

from django import forms
from django.conf import settings as django_settings
from django.http import QueryDict
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.options import CONSTRUCTIONS, METHODS, read_options
from solver.core.settings import Settings
from solver.kinds import KINDS
from timetabler.accounts.models import User
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.runs.control import LONGEST_SECONDS, RunRequest, start_run_once
from timetabler.runs.durations import in_words, next_time, read_duration
from timetabler.runs.models import Run
from timetabler.timetables.models import Timetable

PRESET_SECONDS = (30, 120, 600, 3600)
ADVANCED_FIELDS = ("method", "start_with", "options", "seed", "threads", "searches", "target")
LATE_START_SECONDS = 60  # a start time that has only just passed means now


def read_seconds(text: str) -> float:
    """Read a run's length from what a user typed, or raise ProblemError."""
    seconds = read_duration(text)
    if seconds is None:
        raise ProblemError("Give a number and its unit, such as 20 minutes.")
    if not 1 <= seconds <= LONGEST_SECONDS:
        raise ProblemError(f"A run lasts from 1 second to {in_words(LONGEST_SECONDS)}.")
    return seconds


def method_choices(plan: Plan) -> list[tuple[str, str]]:
    """Offer every method but those that only other kinds of plan have."""
    special = {name for parts in KINDS for name in parts.own_methods}
    unavailable = special - set(kind_of(plan).parts.own_methods)
    return [(name, label) for name, label in METHODS.items() if name not in unavailable]


class StartForm(forms.Form):
    """Starts a run. Times are read in the active time zone, which is the institution's."""

    length = forms.ChoiceField(
        label="How long may the computer work?",
        choices=[
            *((str(seconds), in_words(seconds)) for seconds in PRESET_SECONDS),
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
        widget=forms.TimeInput(attrs={"type": "time"}, format="%H:%M"),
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
        help_text="Each goes to a worker, and they share their best timetable.",
    )
    starts = forms.DateTimeField(
        label="Start at",
        required=False,
        widget=forms.DateTimeInput(attrs={"type": "datetime-local"}),
        help_text="Blank starts now.",
    )
    mail = forms.BooleanField(label="E-mail me when it ends", required=False, initial=True)

    # Worked out by `clean`.
    deadline: datetime | None = None
    seconds = 0.0

    def __init__(self, data: QueryDict | None, plan: Plan, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.fields["method"].choices = method_choices(plan)  # type: ignore[attr-defined]
        zone = timezone.get_current_timezone_name().replace("_", " ")
        self.fields["until"].help_text = f"Today or tomorrow, {zone} time."
        if not django_settings.MAIL_CONFIGURED:
            del self.fields["mail"]

    @property
    def advanced(self) -> list[forms.BoundField]:
        return [self[name] for name in ADVANCED_FIELDS]

    @property
    def advanced_has_errors(self) -> bool:
        return any(field.errors for field in self.advanced) or bool(self.non_field_errors())

    def clean_starts(self) -> datetime | None:
        starts = self.cleaned_data["starts"]
        if starts is None:
            return None
        wait = (starts - timezone.now()).total_seconds()
        if not -LATE_START_SECONDS <= wait <= LONGEST_SECONDS:
            raise forms.ValidationError(f"Choose a time in the next {in_words(LONGEST_SECONDS)}.")
        return starts

    def clean(self) -> None:
        length = self.cleaned_data.get("length")
        if length == "until":
            self._read_deadline()
        elif length == "other":
            self._read_duration()
        elif length:
            self.seconds = float(length)

    def start(self, plan: Plan, user: User, source: Timetable | None = None) -> Run | None:
        """Start the run that was asked for, or return None with the reasons among the errors."""
        if not self.is_valid():
            return None
        request = RunRequest(
            deadline=self.deadline,
            starts=self.cleaned_data["starts"],
            searches=self.cleaned_data["searches"] or 1,
            mail=self.cleaned_data.get("mail", False),
            source=source,
            refresh=self.cleaned_data.get("refresh", False),
            any_seed=self.cleaned_data["seed"] is None,
        )
        try:
            return start_run_once(plan, self._settings(), user, request)
        except ProblemError as error:
            self.add_error(None, str(error))
            return None

    def _settings(self) -> Settings:
        given = self.cleaned_data
        return Settings(
            seconds=self.seconds,
            method=given["method"] or "auto",
            seed=secrets.randbelow(1_000_000) if given["seed"] is None else given["seed"],
            threads=given["threads"],
            target=given["target"],
            minimal=given.get("aim") == "minimal",
            start_with=given["start_with"],
            options=read_options(given["options"]),
        )

    def _read_deadline(self) -> None:
        clock = self.cleaned_data.get("until")
        if clock is not None:
            starts = self.cleaned_data.get("starts") or timezone.now()
            self.deadline = next_time(clock, timezone.get_current_timezone(), now=starts)
            self.seconds = (self.deadline - starts).total_seconds()
        elif "until" not in self.errors:
            self.add_error("until", "Give a time, such as 07:00.")

    def _read_duration(self) -> None:
        try:
            self.seconds = read_seconds(self.cleaned_data.get("duration", ""))
        except ProblemError as error:
            self.add_error("duration", str(error))


class RerunForm(StartForm):
    """Starts a run from an existing timetable."""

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

    def __init__(self, data: QueryDict | None, plan: Plan, outdated: bool) -> None:
        super().__init__(data, plan, initial={"length": "30"})
        if not outdated:
            del self.fields["refresh"]


class CompareForm(forms.Form):
    """Chooses methods to run one after another."""

    methods = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple, initial=["auto", "sequencing", "guided", "evolution"]
    )
    duration = forms.CharField(label="Time for each", initial="30 seconds", max_length=40)

    def __init__(self, data: QueryDict | None, plan: Plan) -> None:
        super().__init__(data)
        self.fields["methods"].choices = method_choices(plan)  # type: ignore[attr-defined]

    def clean_duration(self) -> float:
        try:
            return read_seconds(self.cleaned_data["duration"])
        except ProblemError as error:
            raise forms.ValidationError(str(error)) from None
