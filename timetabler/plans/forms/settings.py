"""An exam plan's weights and limits, in plain words."""

from collections.abc import Iterator
from dataclasses import asdict, fields, replace
from typing import Any

from django import forms

from solver.core.placements import MOST_WEIGHT
from solver.exams.records import MOST_ROOMS, Weights
from timetabler.kinds.exams.schema import MOST_SEATS
from timetabler.plans import loading, storing
from timetabler.plans.models import Plan
from timetabler.plans.presets import Preset

# Each setting's label and help. One without help is a detail of the setting above it.
SECTIONS = {
    "For students": {
        "back_to_back": ("Two exams in a row", "For each student, in adjacent periods of a day."),
        "same_day": ("Two exams in a day", "For each student, with a period in between."),
        "overnight": ("Evening, then morning", "A day's last period and the next day's first."),
        "overload": ("Too many exams in a short time", "Each time that it happens to a student."),
        "overload_exams": ("Exams that are too many", ""),
        "overload_hours": ("Hours from the first start to the last end", ""),
        "proximity": ("Exams close together", "Times 16, 8, 4, 2 or 1, for 1 to 5 periods apart."),
        "spread": ("Exams within a window", "The same for any two of a student's exams inside it."),
        "spread_periods": ("Periods in the window", ""),
    },
    "For markers and invigilators": {
        "large_late": ("A large exam held late", "It leaves little time for marking."),
        "large_exams": ("How many of the largest exams count", ""),
        "late_periods": ("How many of the last periods are late", ""),
        "split": ("An exam split between rooms", "For each room beyond the first."),
        "mixed_lengths": ("Different lengths in one room", "For each length beyond the first."),
        "period_penalty": ("An unpopular period", "Times the period's own penalty."),
        "room_penalty": ("An unpopular room", "Times the room's own penalty."),
    },
    "Limits": {
        "seat_limit": ("Seats in each period", "Used only without rooms. Blank means no limit."),
        "most_rooms": ("Most rooms for one exam", "1 means that no exam is ever split."),
    },
    "The total": {
        "per_student": ("Show the cost per student", "Divides it by the number of students."),
    },
}
WEIGHT_LABELS = {
    name: label
    for section in ("For students", "For markers and invigilators")
    for name, (label, explained) in SECTIONS[section].items()
    if explained
}
_RANGES = {
    "overload_exams": (2, MOST_WEIGHT),
    "seat_limit": (1, MOST_SEATS),
    "most_rooms": (1, MOST_ROOMS),
}


def _field(name: str, label: str, help_text: str) -> forms.Field:
    if name == "per_student":
        return forms.BooleanField(label=label, help_text=help_text, required=False)
    least, most = _RANGES.get(name, (0, MOST_WEIGHT))
    return forms.IntegerField(
        label=label,
        help_text=help_text,
        min_value=least,
        max_value=most,
        required=name != "seat_limit",
    )


class SettingsForm(forms.Form):
    def __init__(self, data: Any, plan: Plan, preset: Preset | None = None) -> None:
        """A preset fills in the weights, and leaves the limits and the total as they are."""
        weights = loading.load_weights(plan)
        if preset:
            weights = replace(preset.weights, per_student=weights.per_student)
        limits = {"seat_limit": plan.seat_limit, "most_rooms": loading.load_most_rooms(plan)}
        super().__init__(data, initial=asdict(weights) | limits)
        self.plan = plan
        for section in SECTIONS.values():
            self.fields |= {name: _field(name, *words) for name, words in section.items()}

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for heading, names in SECTIONS.items():
            yield heading, [self[name] for name in names]

    def save(self) -> None:
        given = self.cleaned_data
        weights = Weights(**{each.name: given[each.name] for each in fields(Weights)})
        with self.plan.changing():
            storing.store_settings(self.plan, weights, given["seat_limit"], given["most_rooms"])
