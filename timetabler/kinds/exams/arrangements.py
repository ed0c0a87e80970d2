"""The cells of a student's special arrangements."""

import re

from solver.core.placements import SIDE_ROOMS
from solver.exams.records import MOST_EXTRA, Arrangement
from timetabler.tables import cells

_PERCENT = re.compile(r"\+?([0-9]{1,3})(?:[.,]0+)? ?(?:%|per ?cent)")
_PER_HOUR = re.compile(
    r"\+?([0-9]{1,3}) ?(?:m|mins?|minutes?)\.? ?(?:/|per|an|each) ?(?:h|hr|hour)"
)


def extra_time(cell: str) -> str:
    """As "25%" or "10 min/h". A bare number could be either, and so is refused."""
    text = " ".join(cell.lower().split())
    if re.fullmatch(r"0[.,][0-9]{1,2}", text):  # how a workbook holds a percentage
        text = f"{round(100 * float(text.replace(',', '.')))}%"
    if text in ("0", "no"):
        return ""
    if (match := _PERCENT.fullmatch(text)) and int(match[1]) <= MOST_EXTRA:
        return f"{int(match[1])}%"
    if (match := _PER_HOUR.fullmatch(text)) and int(match[1]) <= MOST_EXTRA * 0.6:
        return f"{int(match[1])} min/h"
    raise ValueError(f"write it as 25% or as 15 minutes per hour, and at most {MOST_EXTRA}%")


def side_room(cell: str) -> str:
    word = re.sub(r"[\s_-]+", "-", cell.lower()).removesuffix("-room")
    word = {"small": "small-group", "own": "separate", "individual": "separate"}.get(word, word)
    if word not in SIDE_ROOMS and word not in cells.NO:
        raise ValueError("write separate or small-group, or leave it blank")
    return word if word in SIDE_ROOMS else ""


def extra_time_fields(cell: str) -> dict[str, int]:
    """Return the fields of an `Arrangement` for a cell as `extra_time` gives it."""
    if cell.endswith("%"):
        return {"percent": int(cell.removesuffix("%"))}
    if cell:
        return {"per_hour": int(cell.removesuffix(" min/h"))}
    return {}


def extra_time_of(arrangement: Arrangement) -> str:
    if arrangement.percent:
        return f"{arrangement.percent}%"
    if arrangement.per_hour:
        return f"{arrangement.per_hour} min/h"
    return ""
