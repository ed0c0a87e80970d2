"""The form of a plan's weights and limits."""

from collections.abc import Iterator
from typing import Any

from django import forms

from timetabler.plans.forms.fields import YesOrNoInput
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.settings import Preset, Setting, by_name, settings_of, settings_rows


class SettingsForm(forms.Form):
    def __init__(self, data: Any, plan: Plan, *, preset: Preset | None = None) -> None:
        """A preset fills in its own values, and leaves the other settings as they are."""
        super().__init__(data)
        self.plan, self.storage = plan, kind_of(plan).storage
        schema = self.storage.schema
        self.stored = {
            **schema.default_settings,
            **settings_of(self.storage.load(plan)["settings"]),
        }
        self.initial = self.stored | dict(preset.values if preset else {})
        for name, setting in by_name(schema.settings).items():
            default = schema.default_settings[name]
            self.fields[name] = _field(setting, default)
            # A program may post the form of an earlier release, which had fewer settings.
            if self.is_bound and name not in self.data and _may_be_left_out(setting, default):
                self.fields[name].disabled = True  # so that it keeps its initial value
            if isinstance(default, bool):
                self.initial[name] = bool(self.initial[name])

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for heading, settings in self.storage.schema.settings.items():
            yield heading, [self[setting.name] for setting in settings]

    def in_use(self, preset: Preset) -> bool:
        return all(self.stored[name] == value for name, value in preset.values.items())

    def changes(self, preset: Preset) -> list[str]:
        """Say what saving the preset would change, in the order of the page."""
        return [
            f"{setting.label}: from {_shown(setting, self.stored[name])} "
            f"to {_shown(setting, preset.values[name])}"
            for name, setting in by_name(self.storage.schema.settings).items()
            if name in preset.values and preset.values[name] != self.stored[name]
        ]

    def left_over(self, preset: Preset) -> list[str]:
        """Name the unusual values that another preset may have set, and that this one leaves."""
        schema = self.storage.schema
        of_others = {name for each in schema.presets.values() for name in each.values}
        return [
            f"{setting.label}: {_shown(setting, self.stored[name])}"
            for name, setting in by_name(schema.settings).items()
            if name in of_others - preset.values.keys()
            and self.stored[name] != schema.default_settings[name]
        ]

    def save(self) -> None:
        values = {name: self.cleaned_data[name] for name in self.storage.schema.default_settings}
        with self.plan.changing():
            self.storage.store(self.plan, {"settings": settings_rows(values)})


def _field(setting: Setting, default: int | None) -> forms.Field:
    if isinstance(default, bool):
        return forms.BooleanField(
            label=setting.label, help_text=setting.about, required=False, widget=YesOrNoInput
        )
    return forms.IntegerField(
        label=setting.label,
        help_text=setting.about,
        min_value=setting.least,
        max_value=setting.most,
        required=default is not None,
    )


def _may_be_left_out(setting: Setting, default: int | None) -> bool:
    """A missing field means "no" for some switches, and a blank for a number that may be blank."""
    return setting.kept_unless_sent if isinstance(default, bool) else default is not None


def _shown(setting: Setting, value: int | None) -> str:
    if value is None:
        return "blank"
    if setting.is_switch:
        return "yes" if value else "no"
    return f"{value:,}"
