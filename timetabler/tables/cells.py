"""The types of cell. Each parser takes stripped, non-blank text and says what it expected."""

import csv
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

LONGEST_CODE = 100
LONGEST_TEXT = 200

YES = {"yes", "y", "true", "1", "x", "ja", "oui", "si", "sí", "sim", "evet", "✓", "✔"}
NO = {"no", "n", "false", "0", "-", "nein", "non", "não", "hayır"}  # noqa: RUF001

NOTHING = {"", "-", "--", "n/a", "#n/a", "null", "none", "nan", "\\n"}  # what stands for a blank

_WHOLE = re.compile(
    r"([0-9]{1,12}|[1-9][0-9]{0,2}(?:[,.'’\s][0-9]{3})+)(?:[.,]00?)?(?: (?:seats|places))?"  # noqa: RUF001
)
_DEGREES = re.compile(
    r"(?P<number>[+-]?[0-9]{1,3}(\.[0-9]{1,20})?([eE][+-][0-9]{1,2})?) ?°? ?(?P<side>[A-Za-z]?)"
)
_SIMPLE = re.compile(rf"[A-Za-z0-9_@.-]{{1,{LONGEST_CODE}}}")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+[eE]\+[0-9]+|[0-9][eE]\+[0-9]{2}")
_WRAPPED = re.compile(r'([0-9]+)\.0|="([^"]*)"')
_QUOTED = re.compile(r'("(?:[^"]|"")*")')
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_SHEET_ERROR = re.compile(r"#N/A|#NAME\?|#[A-Z/0_]{3,}!")
# Apostrophes are matched too, so that a cell which really starts with '= survives the round trip.
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]|'+[0-9]+$|'*[0-9]+\.0$")


def plain(cell: str) -> str:
    """A cell without padding, and without what a spreadsheet adds to an id: '007, ="007", 7.0."""
    cell = cell.strip()
    if cell.isalnum():
        return cell
    if wrapped := _WRAPPED.fullmatch(cell):
        return wrapped[1] or wrapped[2].strip()
    return restore(cell)


def code(cell: str) -> str:
    if _SIMPLE.fullmatch(cell) and cell != "NULL":
        return cell
    if cell == "NULL" or _SHEET_ERROR.fullmatch(cell):
        raise ValueError("this stands for a missing value, not a code")
    if _ROUNDED.fullmatch(cell):
        raise ValueError("a spreadsheet has rounded this code. Export the column as text")
    if len(cell) > LONGEST_CODE:
        raise ValueError(f"a code has at most {LONGEST_CODE} characters")
    if _CONTROL.search(cell):
        raise ValueError("a code cannot hold a line break, tab or other control character")
    cell = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).split())
    if not cell:
        raise ValueError("a code needs a visible character")
    return cell


def codes(cell: str) -> tuple[str, ...]:
    """A list separated by spaces, or else by semicolons, bars, commas or line breaks.

    A code that holds the separator is in double quotes.
    """
    unquoted = _QUOTED.sub("", cell)
    separator = next((each for each in ";|,\n" if each in unquoted), " ")
    cell = re.sub(r"\s", " ", cell.replace("\n", ";") if separator == "\n" else cell)
    delimiter = ";" if separator == "\n" else separator
    try:
        listed = next(csv.reader([cell], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise ValueError('put a pair of quotes around each code with spaces: "ACC 1" B2') from None
    found = tuple(code(each.strip()) for each in listed if each.strip())
    if not found:
        raise ValueError("list at least one code")
    return found


def listed(codes: Sequence[str], separator: str = " ") -> str:
    """The cell that `codes` reads back."""
    return separator.join(
        '"' + each.replace('"', '""') + '"' if re.search(r'[\s",;|]', each) else each
        for each in codes
    )


def yes_or_no(cell: str) -> bool:
    if cell.lower() not in YES | NO:
        raise ValueError("write yes or no, or leave it blank")
    return cell.lower() in YES


def text(cell: str) -> str:
    if len(cell) > LONGEST_TEXT:
        raise ValueError(f"use at most {LONGEST_TEXT} characters")
    return " ".join(unicodedata.normalize("NFC", printable(cell)).split())


def printable(cell: str) -> str:
    """Put a space for each control character, since a database or a calendar may refuse it."""
    return _CONTROL.sub(" ", cell)


def without_exponent(cell: str) -> str:
    return f"{float(cell):.10g}" if re.fullmatch(r"[0-9](\.[0-9]+)?[eE]\+?0?[0-9]", cell) else cell


@dataclass(frozen=True)
class Whole:
    """The parser of a whole number in a range."""

    least: int
    most: int

    def __call__(self, cell: str) -> int:
        match = _WHOLE.fullmatch(without_exponent(unicodedata.normalize("NFKC", cell[:40])))
        number = int(re.sub(r"\D", "", match[1])) if match else -1
        if not self.least <= number <= self.most:
            raise ValueError(f"use a whole number from {self.least:,} to {self.most:,}")
        return number


@dataclass(frozen=True)
class Degrees:
    """The parser of a latitude or a longitude, which is at most `most` degrees either way."""

    most: int
    sides: str  # the letters that may follow it, the positive one first

    def __call__(self, cell: str) -> float:
        cell = unicodedata.normalize("NFKC", cell)
        match = _DEGREES.fullmatch(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
        if match and abs(float(match["number"])) <= self.most:
            number, side = float(match["number"]), match["side"].upper()
            if not side:
                return number
            if side in self.sides and number >= 0:
                return number if side == self.sides[0] else -number
        raise ValueError(f"use degrees from -{self.most} to {self.most}, such as 40.4254")


@dataclass(frozen=True)
class Choice:
    """The parser of one of a few words."""

    options: tuple[str, ...]

    @property
    def labels(self) -> Mapping[str, str]:
        return {word: word.replace("_", " ").capitalize() for word in self.options}

    def __call__(self, cell: str) -> str:
        word = re.sub(r"[\s-]+", "_", cell.lower())
        if word not in self.options:
            raise ValueError(f"use one of {', '.join(self.options)}")
        return word


def choice(options: Collection[str]) -> Choice:
    return Choice(tuple(options))


@dataclass(frozen=True)
class Worded:
    """The parser of one of a few values, which a form offers by their labels."""

    labels: Mapping[str, str]  # by value
    words: Mapping[str, Sequence[str]]  # what a cell may say for each value, the usual word first

    def __call__(self, cell: str) -> str:
        said = " ".join(re.findall(r"[^\s_-]+", cell.lower()))
        for value, words in self.words.items():
            if said in words:
                return value
        raise ValueError(f"use one of {', '.join(words[0] for words in self.words.values())}")


def stands_for_blank(cell: str, parse: Callable[[str], object]) -> bool:
    """Whether a cell such as "n/a" or "none" means nothing in a column with this parser."""
    word = cell.strip().lower()
    if isinstance(parse, Worded) and word in parse.labels:
        return word == ""
    return parse is not text and word in NOTHING


def defuse(cell: str) -> str:
    """Put an apostrophe before what a spreadsheet would run, or `plain` would alter."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def restore(cell: str) -> str:
    """Undo `defuse`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
