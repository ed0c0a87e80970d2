"""The ways in which a layout can write dates, times and lines. Layouts store these names."""

from collections.abc import Callable
from datetime import date, time

DATES: dict[str, Callable[[date], str]] = {
    "YYYY-MM-DD": lambda day: day.isoformat(),
    "DD/MM/YYYY": lambda day: f"{day:%d/%m/%Y}",
    "MM/DD/YYYY": lambda day: f"{day:%m/%d/%Y}",
    "M/D/YYYY": lambda day: f"{day.month}/{day.day}/{day.year}",
    "DD.MM.YYYY": lambda day: f"{day:%d.%m.%Y}",
    "DD-MM-YYYY": lambda day: f"{day:%d-%m-%Y}",
    "YYYY/MM/DD": lambda day: f"{day:%Y/%m/%d}",
    "YYYYMMDD": lambda day: f"{day:%Y%m%d}",
    "DD-MON-YYYY": lambda day: f"{day:%d-%b-%Y}".upper(),
    "DD-MON-YY": lambda day: f"{day:%d-%b-%y}".upper(),
    "D Mon YYYY": lambda day: f"{day.day} {day:%b %Y}",
}
TIMES: dict[str, Callable[[time], str]] = {
    "HH:MM": lambda clock: f"{clock:%H:%M}",
    "HH:MM:SS": lambda clock: f"{clock:%H:%M:%S}",
    "HHMM": lambda clock: f"{clock:%H%M}",
    "HH.MM": lambda clock: f"{clock:%H.%M}",
    "H:MM AM": lambda clock: f"{clock:%I:%M %p}".removeprefix("0"),
    "HH:MM AM": lambda clock: f"{clock:%I:%M %p}",
}
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
