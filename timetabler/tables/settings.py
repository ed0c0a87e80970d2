"""A plan's weights and limits, which are the rows of its settings table."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from solver.core.placements import MOST_WEIGHT
from timetabler.tables import cells
from timetabler.tables.table import Column, Reporter, Row, Table, Values

PRESET = "preset"  # the row of a file that names one


@dataclass(frozen=True)
class Counts:
    """What a weight is the cost of, in words that follow a number."""

    one: str
    many: str
    yardstick: bool = False  # other weights are explained by this one
    times: str = ""  # the setting that multiplies it
    at_zero: str = "Off"


@dataclass(frozen=True)
class Setting:
    """A whole number that a user may choose. One with no `about` is a detail of the one above."""

    name: str
    label: str
    about: str = ""
    least: int = 0
    most: int = MOST_WEIGHT
    # A form without this switch leaves it alone. Those of the first release are switched off.
    kept_unless_sent: bool = False
    counts: Counts | None = None  # if it is a weight
    follows_plan: bool = False  # its default depends on the plan, so it is stored only if unusual
    rare: bool = False  # folded away, with its details, while they have their defaults

    @property
    def is_switch(self) -> bool:
        return (self.least, self.most) == (0, 1)

    def parse(self, cell: str) -> int:
        """Read its value in a file, or raise ValueError with the remedy."""
        if not self.is_switch:
            return cells.Whole(self.least, self.most)(cell)
        word = cell.lower()
        if word in cells.YES or word == "on":
            return 1
        if word in cells.NO or word == "off":
            return 0
        raise ValueError("write yes or no, or 1 or 0")


@dataclass(frozen=True)
class Preset:
    """Values for some of the settings, to start from."""

    name: str
    about: str
    values: Mapping[str, int]


Sections = Mapping[str, Sequence[Setting]]  # by the heading that the page gives them
Presets = Mapping[str, Preset]  # by the name that files and addresses give them


def by_name(sections: Sections) -> dict[str, Setting]:
    return {setting.name: setting for section in sections.values() for setting in section}


def settings_table(sections: Sections, presets: Presets | None = None) -> Table:
    settings = by_name(sections)
    names = [*settings, PRESET] if presets else list(settings)
    return Table(
        "settings",
        (
            Column("setting", cells.choice(names), required=True),
            Column("value", _number_or_word, required=True),
        ),
        key=("setting",),
        interpret=partial(_interpret, settings, presets or {}),
        check=partial(_check_ranges, settings),
    )


def settings_of(rows: Iterable[Values]) -> Values:
    """Return the value of each setting that the rows state."""
    return {row["setting"]: row["value"] for row in rows}


def settings_rows(values: Mapping[str, int | None]) -> list[Values]:
    """Return a row for each setting that has a value."""
    return [
        {"setting": name, "value": int(value)}
        for name, value in values.items()
        if value is not None
    ]


def _number_or_word(cell: str) -> int | str:
    """What a value may be depends on its setting, so that is judged with the whole row."""
    try:
        return cells.Whole(0, sys.maxsize)(cell)
    except ValueError:
        return cells.text(cell)


def _interpret(
    settings: Mapping[str, Setting], presets: Presets, rows: list[Row], reporter: Reporter
) -> list[Row]:
    """Turn words into numbers, and a preset into a row for each value that no other row states."""
    stated: dict[str, Row] = {}
    filled_in: dict[str, Row] = {}
    for row in rows:
        name, value = row.values["setting"], row.values["value"]
        try:
            if name == PRESET:
                preset = presets[cells.choice(presets)(str(value))]
                for values in settings_rows(preset.values):
                    filled_in[values["setting"]] = replace(row, values=values)
            else:
                number = settings[name].parse(str(value))
                stated[name] = replace(row, values=row.values | {"value": number})
        except ValueError as remedy:
            reporter.error(row.line, _fault(name, value, remedy))
    return list((filled_in | stated).values())


def _check_ranges(settings: Mapping[str, Setting], rows: list[Row]) -> None:
    for row in rows:
        setting, value = settings[row.values["setting"]], row.values["value"]
        try:
            cells.Whole(setting.least, setting.most)(str(value))
        except ValueError as remedy:
            raise row.error(_fault(setting.name, value, remedy)) from None


def _fault(name: str, value: int | str, remedy: ValueError) -> str:
    return f"{name} is {value!r}: {remedy}."
