"""The form of a plan's weights and limits."""

from collections.abc import Iterator
from typing import Any

from django import forms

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
            if isinstance(default, bool):
                self.initial[name] = bool(self.initial[name])

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for heading, settings in self.storage.schema.settings.items():
            yield heading, [self[setting.name] for setting in settings]

    def in_use(self, preset: Preset) -> bool:
        return all(self.stored[name] == value for name, value in preset.values.items())

    def save(self) -> None:
        values = {name: self.cleaned_data[name] for name in self.storage.schema.default_settings}
        with self.plan.changing():
            self.storage.store(self.plan, {"settings": settings_rows(values)})


def _field(setting: Setting, default: int | None) -> forms.Field:
    if isinstance(default, bool):
        return forms.BooleanField(label=setting.label, help_text=setting.about, required=False)
    return forms.IntegerField(
        label=setting.label,
        help_text=setting.about,
        min_value=setting.least,
        max_value=setting.most,
        required=default is not None,
    )
