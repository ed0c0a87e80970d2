"""Lengths, dates and times as people type them. A parser's ValueError says what it expected."""

import re
import unicodedata
from datetime import date, time, timedelta

from timetabler.tables.cells import without_exponent
from timetabler.tables.reading.choices import DateOrder
from timetabler.tables.reading.headings import words

MOST_MINUTES = 24 * 60
_MOST_BARE_HOURS = 8
_NUMBER = r"[0-9]{1,6}(?:[.,][0-9]{1,17})?"
_SPOKEN = re.compile(
    rf"(?:pt)?(?:({_NUMBER})[ -]?(?:h|hrs?|hours?|std|stunden?|heures?|horas?|saat)"
    r"\.?,? ?(?:and )?)?"
    rf"(?:({_NUMBER})[ -]?(m|mn|mins?|minutes?|minuten|minutos|dk|'|′)?\.?)?"  # noqa: RUF001
)
_CLOCK = re.compile(
    r"([0-9]{1,2})(?:(?:[:.]| ?h ?)?([0-5][0-9])(?::00(?:\.0+)?)?)?"
    r" ?(?:([ap])\.? ?m?\.?|h|hrs|uhr)?"
)
_RANGE = re.compile(r"(.+?) ?(?:[-–—]|\bto\b|\bbis\b) ?(.+)")  # noqa: RUF001
_TIME_OF_DATE = re.compile(
    r"(?:(?<=[0-9])t|,? (?:at )?)"
    r"([0-9]{1,2}(?::[0-9]{2}(?::00(?:\.0+)?)?(?: ?[ap]\.?m\.?)?| ?[ap]m))$"
)
_DATE_BEFORE_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[t ]|[0-9]+[-/.][0-9]+[-/.][0-9]+,? ")
_LISTED_DATE = re.compile(
    r"(?:\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
    r"(?:[0-9]{1,2}(?:st|nd|rd|th|er|\.)? +(?:of |de )?[^\W\d_]{3,}\.?,? +(?:de )?[0-9]{4}\b"
    r"|[^\W\d_]{3,}\.? +[0-9]{1,2}(?:st|nd|rd|th)?,? +[0-9]{4}\b"
    r'|[^\s,;|"]+)',
    re.IGNORECASE,
)
_SERIAL = re.compile(r"([2-7][0-9]{4})(\.[0-9]+)?")  # days since 1900, as spreadsheets count
_MONTHS = (
    "january januar janvier enero gennaio janeiro januari ocak",
    "february februar fevrier febrero febbraio fevereiro februari subat",
    "march marz mars marzo marco maart mart",
    "april avril abril aprile nisan",
    "may mai mayo maggio maio mei mayis",
    "june juni juin junio giugno junho haziran",
    "july juli juillet julio luglio julho temmuz",
    "august aout agosto augustus agustos",
    "september septembre septiembre settembre setembro eylul",
    "october oktober octobre octubre ottobre outubro ekim",
    "november novembre noviembre novembro kasim",
    "december dezember decembre diciembre dicembre dezembro aralik",
)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", cell[:100]).lower().split())


def _float(text: str | None) -> float:
    return float((text or "0").replace(",", "."))


def minutes(cell: str, unit: str | None = "minutes") -> int:
    """Read a length. `unit` is that of a bare number. Without one, a small number is in hours."""
    found = _minutes(without_exponent(_tidy(cell)), unit)
    if found is None or abs(found - round(found)) > 0.21 or not 1 <= round(found) <= MOST_MINUTES:
        raise ValueError("write a length from 1 to 1,440 minutes, such as 90, 1:30 or 1.5 hours")
    return round(found)


def _minutes(text: str, unit: str | None) -> float | None:
    text = re.sub(r" ?½", ".5", text)
    if re.fullmatch(r"1[, ][0-4][0-9]{2}", text):  # with a thousands separator, as in 1,440
        return int(text[0] + text[2:])
    if re.fullmatch(_NUMBER, text):
        return _bare_minutes(text, unit)
    if match := re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(?::00)?(?: ?(?:h|hrs?|hours?))?", text):
        return 60 * int(match[1]) + int(match[2])
    if (match := _SPOKEN.fullmatch(text)) and (match[1] or match[3]):
        return 60 * _float(match[1]) + _float(match[2])
    if span := time_span(text):
        start, end = span
        if end <= start:
            raise ValueError("the end must be after the start")
        return 60 * (end.hour - start.hour) + end.minute - start.minute
    return None


def _bare_minutes(text: str, unit: str | None) -> float | None:
    number = _float(text)
    if unit == "minutes" or (unit is None and number > _MOST_BARE_HOURS):
        return number
    if re.search(r"[.,](15|30|45)$", text):
        raise ValueError("this could be a decimal or hours and minutes. Write 1:30 or 90 min")
    return None if number < 0.25 else 60 * number


def time_span(cell: str) -> tuple[time, time] | None:
    match = _RANGE.fullmatch(_DATE_BEFORE_TIME.sub("", _tidy(cell)))
    if not match or not re.search(r"[:.hm]|[0-9]{4}", match[0]):
        return None
    try:
        end = _clock(match[2])
        if re.search(r"p\.?m", match[2]) and "m" not in match[1]:  # as in 1-3 pm
            for half in ("pm", "am"):
                start = _clock(f"{match[1]} {half}")
                if start < end:
                    return start, end
            return end, end
        return _clock(match[1]), end
    except ValueError:
        return None


def clock(cell: str) -> time:
    """The time of day, or the start of a span of time."""
    if span := time_span(cell):
        return span[0]
    text = _tidy(cell)
    dated = _TIME_OF_DATE.search(text)
    return _clock(dated[1] if dated else text)


def end_clock(cell: str) -> time:
    """The time of day, or the end of a span of time."""
    span = time_span(cell)
    return span[1] if span else clock(cell)


def _clock(text: str) -> time:
    if text in ("noon", "12 noon", "midday"):
        return time(12)
    if re.fullmatch(r"(0|[2-7][0-9]{4})[.,][0-9]+", text):  # a spreadsheet's fraction of a day
        since_midnight = round(_float(text) % 1 * MOST_MINUTES) % MOST_MINUTES
        return time(since_midnight // 60, since_midnight % 60)
    match = _CLOCK.fullmatch(text)
    if not match or int(match[1]) > (12 if match[3] else 23):
        raise ValueError("write a time such as 9:00 am, or 13:30 on the 24-hour clock")
    hour, minute = int(match[1]), int(match[2] or 0)
    if match[3] == "a":
        return time(hour % 12, minute)
    if match[3] == "p":
        return time(hour % 12 + 12, minute)
    if len(match[1]) == 1 and 1 <= hour <= 6:
        raise ValueError(f"add am or pm, or write {hour + 12}:{minute:02} for the afternoon")
    return time(hour, minute)


def day(cell: str, order: DateOrder | None = None) -> date:
    found = days(cell)
    if order in found:
        return found[order]
    if order or len(set(found.values())) > 1:
        raise ValueError("day and month are not in the order of the other dates. Write 2027-01-18")
    return next(iter(found.values()))


def date_texts(cell: str) -> list[str]:
    """Split a list of dates, which may have spaces and commas of their own."""
    return _LISTED_DATE.findall(cell)


def day_list(cell: str, order: DateOrder | None = None) -> tuple[str, ...]:
    """A list of dates, each written as 2027-01-18. Without an `order`, one of them must show it."""
    texts = date_texts(cell)
    if not texts:
        raise ValueError("list at least one date")
    readings = [days(text) for text in texts]
    order = order or next((next(iter(each)) for each in readings if len(each) == 1), None)
    for text, each in zip(texts, readings, strict=True):
        if order is None and len(set(each.values())) > 1:
            raise ValueError(f"in {text}, day and month could be swapped")
    return tuple(dict.fromkeys(str(day(text, order)) for text in texts))


def days(cell: str) -> dict[DateOrder, date]:
    """What the cell means in each order of day and month in which it makes sense."""
    text = _TIME_OF_DATE.sub("", _tidy(cell))
    if serial := _SERIAL.fullmatch(text):
        meant = date(1899, 12, 30) + timedelta(int(serial[1]))
        return {"dmy": meant, "mdy": meant}
    text = re.sub(r"^((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", text)
    numbers = re.findall(r"[0-9]+", text)
    names = words(re.sub(r"[0-9]+(st|nd|rd|th|er)?", " ", text))
    months = [month for name in names if (month := _month(name))]
    if len(numbers) == 2 and months:
        first, last = numbers
        number, year = (last, first) if len(first) == 4 else (first, last)
        dmy = mdy = year, str(months[-1]), number
    elif len(numbers) == 3 and len(numbers[0]) == 4:
        dmy = mdy = numbers[0], numbers[1], numbers[2]
    elif len(numbers) == 3:
        dmy = numbers[2], numbers[1], numbers[0]
        mdy = numbers[2], numbers[0], numbers[1]
    else:
        raise ValueError("write a date with its year, such as 2027-01-18 or 18 Jan 2027")
    readings: dict[DateOrder, date | None] = {"dmy": _date(*dmy), "mdy": _date(*mdy)}
    found = {order: meant for order, meant in readings.items() if meant}
    if not found:
        raise ValueError("the calendar has no such day")
    if weekdays := [_WEEKDAYS.index(name[:3]) for name in names if name[:3] in _WEEKDAYS]:
        found = {order: meant for order, meant in found.items() if meant.weekday() in weekdays}
        if not found:
            raise ValueError("that date is on another day of the week")
    return found


def _month(name: str) -> int | None:
    fitting = [at for at, names in enumerate(_MONTHS, 1) if f" {name}" in f" {names}"]
    return fitting[0] if len(name) >= 3 and len(fitting) == 1 else None


def _date(year: str, month: str, number: str) -> date | None:
    full_year = int(year)
    if len(year) == 2:
        full_year += 2000 if full_year < 70 else 1900
    if not 1900 <= full_year < 3000:
        return None
    try:
        return date(full_year, int(month), int(number))
    except (ValueError, OverflowError):
        return None
