"""What a column's heading means. The words themselves are in `vocabulary.py`."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from timetabler.tables.reading.vocabulary import ENTRIES, WEAK

_LONGEST = 200  # characters of a heading that are looked at
_FILLERS = {"of", "the", "de", "del", "du", "d", "da", "do", "di", "in", "s"}
_BANNER_TABLE = re.compile(r"^(sfrstcr|ssbsect|scbcrse|stvrsts|sfrstca)")


def words(heading: str) -> list[str]:
    """Return the heading's words, in lower case and without accents."""
    folded = heading[:_LONGEST].casefold().replace("ı", "i")  # noqa: RUF001
    characters = unicodedata.normalize("NFKD", folded)
    plain = "".join(each for each in characters if not unicodedata.combining(each))
    return re.findall(r"[^\W_]+", plain)


def squashed(heading: str) -> str:
    """Return the heading's words as one, without those such as "of"."""
    return "".join(word for word in words(heading) if word not in _FILLERS)


def _index() -> dict[str, dict[str, int]]:
    """Return the sureness of each meaning, by squashed heading."""
    index: dict[str, dict[str, int]] = {}
    for entry in ENTRIES:
        for heading in entry.headings.split():
            key = heading if heading.isascii() else squashed(heading)
            index.setdefault(key, {}).setdefault(entry.meaning, entry.sureness)
    return index


_MEANINGS = _index()


@lru_cache(maxsize=4096)
def meanings(heading: str) -> dict[str, int]:
    """How surely the heading has each meaning. Notes in brackets and table prefixes are ignored."""
    heading = heading[:_LONGEST].replace("#", " no ").replace("°", "o ")
    bare = re.sub(r"[(\[].*", "", heading)
    for form in (heading, bare, bare.rpartition(".")[2]):
        key = squashed(form)
        if found := _MEANINGS.get(key) or _MEANINGS.get(_BANNER_TABLE.sub("", key)):
            return found
    # Any other status might say that a row does not count, which must not go unnoticed.
    return {"status": WEAK} if words(bare)[-1:] == ["status"] else {}


def known(cells: Iterable[str]) -> int:
    """Count the different cells that would mean something as headings."""
    return sum(bool(meanings(cell)) for cell in set(cells) if cell)


def numbered(heading: str) -> str | None:
    """Return the stem of a heading such as "Exam 2", or None for any other heading."""
    match = re.fullmatch(r"(\D*?)\d{1,2}(?:st|nd|rd|th)?(\D*)", heading)
    if not match:
        return None
    stem = squashed(f"{match[1]} {match[2]}")
    if stem in ("choice", "option", "elective") or meanings(stem).keys() & {"exam", "subject"}:
        return stem
    return None


def unit(heading: str) -> str | None:
    """Return the unit that a heading gives to lengths, if it gives one."""
    text = " ".join(words(heading))
    if "min" in text.replace("examin", ""):
        return "minutes"
    if re.search(r"hour|hrs?\b|\bh\b|stunden|heures|horas", text):
        return "hours"
    return None
