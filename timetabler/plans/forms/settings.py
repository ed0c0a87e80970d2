"""The form of a plan's weights and limits."""

from collections.abc import Sequence
from typing import Any

from django import forms

from timetabler.plans.forms.fields import YesOrNoInput
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.settings import Preset, Setting, by_name, settings_of, settings_rows
from timetabler.tables.trades import trades

# A heading, and each field with what it trades, if it is a weight.
Section = tuple[str, list[tuple[forms.BoundField, str | None]]]


class SettingsForm(forms.Form):
    def __init__(self, data: Any, plan: Plan, *, preset: Preset | None = None) -> None:
        """A preset fills in its own values, and leaves the other settings as they are."""
        super().__init__(data)
        self.plan, self.storage = plan, kind_of(plan).storage
        schema = self.storage.schema
        tables = self.storage.load(plan)
        self.defaults = schema.defaults_in(tables)
        self.stored = {**self.defaults, **settings_of(tables["settings"])}
        self.initial = self.stored | dict(preset.values if preset else {})
        for name, setting in by_name(schema.settings).items():
            default = self.defaults[name]
            self.fields[name] = _field(setting, default)
            # A program may post the form of an earlier release, which had fewer settings.
            if self.is_bound and name not in self.data and _may_be_left_out(setting, default):
                self.fields[name].disabled = True  # so that it keeps its initial value
            if isinstance(default, bool):
                self.initial[name] = bool(self.initial[name])

    def usual_sections(self) -> list[Section]:
        return self._sections(folded=False)

    def folded_sections(self) -> list[Section]:
        return self._sections(folded=True)

    def trades(self) -> dict[str, str]:
        """Say what each weight trades, by the numbers in the form. They need not all be valid."""
        values = self.initial
        if self.is_bound:
            self.is_valid()
            values = self.cleaned_data
        return trades(self.storage.schema.settings, values)

    def _sections(self, *, folded: bool) -> list[Section]:
        said, sections = self.trades(), []
        for heading, settings in self.storage.schema.settings.items():
            rows = [
                (self[setting.name], said.get(setting.name))
                for group in _with_details(settings)
                if self._is_folded(group) == folded
                for setting in group
            ]
            if rows:
                sections.append((heading, rows))
        return sections

    def _is_folded(self, group: Sequence[Setting]) -> bool:
        defaults = self.defaults
        return group[0].rare and all(
            self[each.name].value() in (defaults[each.name], _as_sent(defaults[each.name]))
            and each.name not in self.errors
            for each in group
        )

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
            if name in of_others - preset.values.keys() and self.stored[name] != self.defaults[name]
        ]

    def save(self) -> None:
        values = {name: self.cleaned_data[name] for name in self.defaults}
        for name, setting in by_name(self.storage.schema.settings).items():
            if setting.follows_plan and values[name] == self.defaults[name]:
                del values[name]
        with self.plan.changing():
            self.storage.store(self.plan, {"settings": settings_rows(values)})


def _with_details(settings: Sequence[Setting]) -> list[list[Setting]]:
    """Put each setting with the details that follow it."""
    groups: list[list[Setting]] = []
    for setting in settings:
        if setting.about or not groups:
            groups.append([])
        groups[-1].append(setting)
    return groups


def _as_sent(value: int | None) -> str:
    return "" if value is None else str(value)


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
