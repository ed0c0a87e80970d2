"""The form that starts a run."""

from datetime import datetime, time
from typing import Any

from django import forms
from django.utils import timezone

from solver.settings import METHODS, Settings
from timetabler.runs.durations import in_words, next_time, read_duration

PRESETS = (30, 120, 600, 3600)
LONGEST = 30 * 86400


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
    method = forms.ChoiceField(choices=list(METHODS.items()), initial="auto", required=False)
    seed = forms.IntegerField(
        required=False, min_value=0, max_value=2**31 - 1, help_text="Blank tries a new one."
    )
    threads = forms.IntegerField(
        required=False, min_value=1, max_value=256, help_text="Blank uses every core."
    )
    target = forms.FloatField(
        label="Target cost", required=False, min_value=0, help_text="Blank lets the search choose."
    )

    deadline: datetime | None = None
    seconds = 0.0

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        zone = timezone.get_current_timezone_name().replace("_", " ")
        self.fields["until"].help_text = f"Today or tomorrow, {zone} time."

    @property
    def advanced(self) -> list[forms.BoundField]:
        return [self[name] for name in ("method", "seed", "threads", "target")]

    @property
    def advanced_has_errors(self) -> bool:
        return any(field.errors for field in self.advanced)

    def clean(self) -> None:
        length = self.cleaned_data.get("length")
        if length == "until":
            self._read_deadline()
        elif length == "other":
            self._read_duration()
        elif length:
            self.seconds = float(length)

    def settings(self, fresh_seed: int) -> Settings:
        given = self.cleaned_data
        return Settings(
            self.seconds,
            method=given["method"] or "auto",
            seed=fresh_seed if given["seed"] is None else given["seed"],
            threads=given["threads"],
            target=given["target"],
        )

    def _read_deadline(self) -> None:
        if (clock := self.cleaned_data.get("until")) is not None:
            now = timezone.now()
            self.deadline = next_time(clock, timezone.get_current_timezone(), now)
            self.seconds = (self.deadline - now).total_seconds()
        elif "until" not in self.errors:
            self.add_error("until", "Give a time, such as 07:00.")

    def _read_duration(self) -> None:
        seconds = read_duration(self.cleaned_data.get("duration", ""))
        if seconds is None:
            self.add_error("duration", "Give a number and its unit, such as 20 minutes.")
        elif not 1 <= seconds <= LONGEST:
            self.add_error("duration", f"A run lasts from 1 second to {in_words(LONGEST)}.")
        else:
            self.seconds = seconds
