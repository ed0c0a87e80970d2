"""A plan's weights and limits, which are the rows of its settings table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from solver.core.placements import MOST_WEIGHT
from timetabler.tables import cells
from timetabler.tables.table import Column, Row, Table, Values


@dataclass(frozen=True)
class Setting:
    """A whole number that a user may choose. One with no `about` is a detail of the one above."""

    name: str
    label: str
    about: str = ""
    least: int = 0
    most: int = MOST_WEIGHT


Sections = Mapping[str, Sequence[Setting]]  # by the heading that the page gives them


def by_name(sections: Sections) -> dict[str, Setting]:
    return {setting.name: setting for section in sections.values() for setting in section}


def settings_table(sections: Sections) -> Table:
    settings = by_name(sections)
    most = max(setting.most for setting in settings.values())
    return Table(
        "settings",
        (
            Column("setting", cells.choice(settings), required=True),
            Column("value", cells.Whole(0, most), required=True),
        ),
        key=("setting",),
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


def _check_ranges(settings: Mapping[str, Setting], rows: list[Row]) -> None:
    for row in rows:
        setting, value = settings[row.values["setting"]], row.values["value"]
        try:
            cells.Whole(setting.least, setting.most)(str(value))
        except ValueError as error:
            raise row.error(f"{setting.name} is {value}: {error}.") from None
