"""How a cell or a form's box is split into several people, cohorts, rooms or other codes.

Semicolons, bars and line breaks always separate, and quotes always hold together. A comma or a
space may do either. The names that the plan gives elsewhere decide, and failing them, a guess.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from timetabler.tables import cells
from timetabler.tables.codes import Codes
from timetabler.wording import some_of

_UNDECIDED = (
    r"t ?b ?[acd]|to be (announced|advised|arranged|assigned|confirmed|decided|determined|hired)"
    r"|unassigned|not assigned|unallocated|unknown|none|n a|pending"
)
_NOBODY = (
    rf"{_UNDECIDED}|(the )?staff|faculty|instructor|teacher|lecturer|vacant|vacancy|nobody|n n"
)
NO_PERSON = re.compile(rf"({_NOBODY})( ({_NOBODY}))?|no (instructor|teacher|staff)|")
NO_ROOM = re.compile(rf"(room )?({_UNDECIDED})( ({_UNDECIDED}))?|no room|online|")

_PARTICLES = {"al", "bin", "da", "de", "del", "der", "di", "du", "la", "le", "of", "van", "von"}
_MOST_WORDS_IN_A_NAME = 4


@dataclass(frozen=True, slots=True)
class Part:
    """Some of a list. `text` is given if its commas or spaces could be read in another way."""

    names: tuple[str, ...]
    text: str = ""
    is_firm: bool = False  # it is split only at commas, and only if every piece is a known name

    def __str__(self) -> str:
        meaning = "one name" if len(self.names) == 1 else f"{len(self.names)} names"
        return f"“{self.text}” is read as {meaning}"

    @property
    def is_close_call(self) -> bool:
        """Whether it keeps a comma within a name, or splits at spaces what may be one name."""
        if len(self.names) == 1:
            return "," in self.text
        if not self.text or "," in self.text:
            return False
        return any(name.isalpha() and not name.islower() for name in self.names)


class Unlinked(tuple[str, ...]):
    """A list as it was read, before the plan's other names have had their say."""

    parts: Sequence[Part]
    placeholders: Sequence[str]  # such as TBA, which were left out

    @classmethod
    def of(cls, parts: Sequence[Part], placeholders: Sequence[str] = ()) -> Self:
        made = cls(name for part in parts for name in part.names)
        made.parts, made.placeholders = parts, placeholders
        return made

    def certain(self) -> list[str]:
        """Return the names that are no guess."""
        return [name for part in self.parts if not part.text for name in part.names]

    def doubtful(self, known: Codes) -> list[Part]:
        """Return the close calls that the `known` names do not decide, as they are settled."""
        return [
            Part(_settled(part, known), part.text)
            for part in self.parts
            if part.is_close_call and not known.reading(part.text)
        ]

    def settled(self, known: Codes) -> tuple[str, ...]:
        """Return the list, read as names that are `known` wherever it can be."""
        return tuple(name for part in self.parts for name in _settled(part, known))


def _settled(part: Part, known: Codes) -> tuple[str, ...]:
    if not part.text or (len(part.names) == 1 and part.names[0] in known):
        return part.names
    pieces = _between_commas(part.text)
    if part.is_firm:
        return tuple(pieces) if all(piece in known for piece in pieces) else part.names
    if reading := known.reading(part.text):
        return reading
    if len(pieces) > 1 and any(known.spelling(piece) in known for piece in pieces):
        return tuple(map(cells.code, pieces))
    return part.names


def never(words: Sequence[str]) -> bool:
    return False


def always(words: Sequence[str]) -> bool:
    return True


def unless_all_are_codes(words: Sequence[str]) -> bool:
    """Ann Lee and Year 1 are one name each, and T1 T2 are two."""
    return not all(re.search(r"[\d@]", word) for word in words)


def if_written_as_a_name(words: Sequence[str]) -> bool:
    """Main Hall, Ann de Vries and LAB 2 are one name each, and GYM LAB are two."""
    *first, last = words
    if last[0].isdigit() and len(first) == 1:
        return first[0].isalpha()
    if len(words) > _MOST_WORDS_IN_A_NAME or not any(map(_is_capitalised, words)):
        return False
    return all(map(_is_word_of_a_name, first)) and (_is_word_of_a_name(last) or len(last) < 5)


def _is_capitalised(word: str) -> bool:
    return word[0].isupper() and not word.isupper() and not re.search(r"[\d_]", word)


def _is_word_of_a_name(word: str) -> bool:
    return _is_capitalised(word) or word in _PARTICLES or bool(re.fullmatch(r"(\w\.)+|\D", word))


@dataclass(frozen=True)
class ListOf:
    """The parser of a list. Its fields only guide the guess that is made when nothing decides."""

    together: Callable[[Sequence[str]], bool]  # whether words with spaces between are one name
    with_comma: Callable[[Sequence[str]], bool] = never  # the same, for what commas divide
    placeholder: re.Pattern[str] | None = None  # matches the words that stand for none

    def __call__(self, cell: str) -> tuple[str, ...]:
        lines = re.split(r"[\r\n]+", cell)
        parser = self.one_to_a_line() if len(lines) > 1 else self
        parts, placeholders = [], []
        for line in filter(None, map(str.strip, lines)):
            part = Part((line,)) if self.stands_for_none(line) else parser._part(line)
            part = replace(part, is_firm=self.together is always)
            if left_out := [name for name in part.names if self.stands_for_none(name)]:
                placeholders += left_out
                part = Part(tuple(name for name in part.names if name not in left_out))
            parts.append(part)
        found = Unlinked.of(parts, placeholders)
        if not found and not placeholders:
            raise ValueError("list at least one code")
        return found if placeholders or any(part.text for part in parts) else tuple(found)

    def one_to_a_line(self) -> "ListOf":
        """Return the parser for where each name has a line, so that spaces seldom separate."""
        return replace(self, together=unless_all_are_codes)

    def as_released(self, parse: Callable[[str], object]) -> "ListOf":
        """Return the parser that guesses as `parse` did, which read one code or spaced codes."""
        if parse is cells.code:
            return replace(self, together=always, with_comma=always)
        return replace(self, together=never)

    def _part(self, line: str) -> Part:
        if re.search(r'[;|"]', line):
            return Part(cells.codes(line))
        line = " ".join(line.split())
        if "," in line:
            pieces = _between_commas(line)
            if len(pieces) > 1 and self.with_comma(pieces):
                pieces = [line]
            return _guess(pieces, line)
        words = line.split()
        if len(words) == 1:
            return Part((cells.code(line),))
        if self.together is not never and re.fullmatch(r"(\S+) \d\S*( \1 \d\S*)+", line):
            pairs = zip(words[::2], words[1::2], strict=True)  # as in Lab 1 Lab 2
            if words[0].isalpha():
                return _guess(map(" ".join, pairs), line)
        return _guess([line] if self.together(words) else words, line)

    def stands_for_none(self, name: str) -> bool:
        words = " ".join(re.findall(r"[^\W_]+", name.casefold()))
        return bool(self.placeholder and self.placeholder.fullmatch(words))


def _guess(names: Iterable[str], text: str) -> Part:
    return Part(tuple(map(cells.code, names)), text)


def _between_commas(text: str) -> list[str]:
    return [piece.strip() for piece in text.split(",") if piece.strip()]


def if_surname_first(pieces: Sequence[str]) -> bool:
    """Lee, Ann B. is one person. Ann Lee, Bob Ray are two, as are T1, T2 and AL, BR."""
    if len(pieces) != 2 or re.search(r"[\d@_]", "".join(pieces)):
        return False
    if all(piece.isupper() and piece.isalpha() and len(piece) < 4 for piece in pieces):
        return False
    surname, given = (piece.split() for piece in pieces)
    has_initial = len(given[-1].rstrip(".")) == 1 and len(surname[-1].rstrip(".")) > 1
    return len(surname) == 1 or len(given) == 1 or surname[0].lower() in _PARTICLES or has_initial


CODES = ListOf(never)
NAMES = ListOf(unless_all_are_codes)
PEOPLE = ListOf(unless_all_are_codes, if_surname_first, NO_PERSON)
# Files have always been able to list these with spaces, so more is asked of a name.
STAFF = ListOf(if_written_as_a_name, if_surname_first, NO_PERSON)
ROOMS = ListOf(if_written_as_a_name, placeholder=NO_ROOM)


def fits_a_line(name: str) -> bool:
    """Whether the name is taken for one when it stands on a line of its own, without quotes."""
    if re.search(r'[;|"]', name):
        return False
    if "," in name:
        return if_surname_first(_between_commas(name))
    return " " not in name or unless_all_are_codes(name.split())


def settled(names: tuple[str, ...], known: Codes) -> tuple[str, ...]:
    """Return a list without repeats, split as the `known` names are."""
    if isinstance(names, Unlinked):
        names = names.settled(known)
    return tuple(dict.fromkeys(names))


def guess_note(parts: Sequence[Part]) -> str:
    return (
        f"{some_of([str(part) for part in parts], 3)}. If that is wrong, put semicolons between "
        "names, or double quotes around a single one."
    )


def placeholder_note(value: object) -> str:
    """Say which words of a list that was just read were left out, or give a blank."""
    if not isinstance(value, Unlinked) or not value.placeholders:
        return ""
    words = " and ".join(f"“{word}”" for word in value.placeholders)
    return f"{words} stands in for a name that is not yet known, so it is read as a blank."
