"""How much room printed text takes, in millimetres. The estimates err on the wide side."""

import unicodedata
from functools import lru_cache

POINT = 25.4 / 72
BODY = 9  # points, as in static/paper.css


def width_of(text: str, points: float = BODY) -> float:
    return _ems(text) * points * POINT


def wrapped(text: str, width: float, points: float = BODY) -> list[str]:
    """Return the lines that the text takes. A word is broken only if no line could hold it."""
    room = width / (points * POINT)
    if _ems(text) <= room:
        return [text]
    lines: list[str] = []
    used = room
    for word in text.split():
        for part in _parts(word, room):
            longer = used + _em(" ") + _ems(part)
            if longer <= room:
                lines[-1] += f" {part}"
                used = longer
            else:
                lines.append(part)
                used = _ems(part)
    return lines or [""]


def _parts(word: str, room: float) -> list[str]:
    parts, used = [""], 0.0
    for character in word:
        if parts[-1] and used + _em(character) > room:
            parts.append("")
            used = 0
        parts[-1] += character
        used += _em(character)
    return parts


@lru_cache(maxsize=50_000)
def _ems(text: str) -> float:
    return sum(map(_em, text))


@lru_cache(maxsize=1024)
def _em(character: str) -> float:
    """Return a character's width in semi-bold Inter, which is the widest of the pages' fonts."""
    if character in " .,:;'!|Iijl":
        return 0.3
    if character in "frt()/":
        return 0.42
    if character in "MWmw@%" or unicodedata.east_asian_width(character) in "WF":
        return 1.02
    if not character.isascii():
        return 0.95 if character.isupper() else 0.75
    if character.isupper():
        return 0.76
    return 0.62 if character.islower() else 0.67
