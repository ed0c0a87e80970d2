"""The small calendar in which periods are ticked. For weekly times, it is a grid of the week."""

from calendar import day_abbr
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils.datastructures import MultiValueDict

from timetabler.plans.forms.fields import ListField
from timetabler.tables import lists
from timetabler.tables.times import PARTS, Time, Weekdays, day_name


@dataclass(frozen=True)
class Box:
    value: str
    text: str
    name: str  # in full, for a screen reader
    part: str
    ticked: bool


@dataclass(frozen=True)
class Cell:
    day: date | None
    boxes: list[Box]


class TimePicker(forms.Widget):
    """It sends the codes that are ticked."""

    template_name = "partials/time_picker.html"
    use_fieldset = True
    input_type = "checkbox"

    times: Sequence[Time] = ()  # in order
    blank_label = ""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return data.getlist(name) if isinstance(data, MultiValueDict) else data.get(name)

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        values = value if isinstance(value, list | tuple) else [value or ""]
        ticked = {str(each) for each in values} - {""}
        columns, rows = _grid(self.times, ticked)
        parts = [part for part in PARTS if any(each.part == part for each in self.times)]
        return super().get_context(name, None, attrs) | {
            "type": self.input_type,
            "columns": columns,
            "rows": rows,
            "parts": parts if len(parts) > 1 else [],
            "ticked": ticked,
            "blank_label": self.blank_label,
        }


class OneTimePicker(TimePicker):
    """With a `blank_label`, none may be chosen."""

    input_type = "radio"

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return data.get(name)


class ListedTimePicker(TimePicker):
    """A program may still send a list as one text. A browser sends a blank before its ticks."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        blank = forms.HiddenInput().render(name, "", renderer=renderer)
        ticked = value.split() if isinstance(value, str) else value
        return blank + super().render(name, ticked, attrs, renderer)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        sent = super().value_from_datadict(data, files, name)
        return sent[0] if isinstance(sent, list) and len(sent) == 1 else sent


class TimesField(ListField):
    """A column's list of slots or patterns, which are ticked."""

    def __init__(self, source: str, parse: lists.ListOf, times: Sequence[Time], **kwargs: Any):
        picker = ListedTimePicker()
        picker.times = times
        super().__init__(source, parse, widget=picker, **kwargs)

    def prepare_value(self, value: Any) -> Any:
        return value

    def to_python(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            value = super().prepare_value([code for code in value if code]) + "\n"
        return super().to_python(value)


def _grid(
    times: Sequence[Time], ticked: Collection[str]
) -> tuple[list[str], list[tuple[str, list[Cell]]]]:
    """Return the headings of the columns, and each row's heading and cells."""
    starts = Counter((each.day, each.start) for each in times)
    boxes: dict[tuple[Any, Any], list[Box]] = defaultdict(list)
    for each in times:
        text = each.hours if starts[each.day, each.start] > 1 else f"{each.start:%H:%M}"
        name = f"{day_name(each.day)} {text}"
        boxes[_place(each)].append(Box(each.code, text, name, each.part, each.code in ticked))
    rows = sorted({row for row, _ in boxes})
    columns = sorted({column for _, column in boxes})

    if times and isinstance(times[0].day, Weekdays):
        if any(len(column.numbers) > 1 for column in columns):
            # Patterns have many sets of days, and those with most times are the usual ones.
            columns = [days for days, _ in Counter(each.day for each in times).most_common()]
        return [column.name for column in columns], [
            (f"{hour:02}:00", [Cell(None, boxes[hour, column]) for column in columns])
            for hour in rows
        ]
    return [day_abbr[column] for column in columns], [
        (f"Week {number}", [Cell(monday + timedelta(at), boxes[monday, at]) for at in columns])
        for number, monday in enumerate(rows, 1)
    ]


def _place(each: Time) -> tuple[Any, Any]:
    """Return its row and column: the hour and the days, or the week's Monday and the weekday."""
    if isinstance(each.day, Weekdays):
        return each.start.hour, each.day
    return each.day - timedelta(each.day.weekday()), each.day.weekday()
