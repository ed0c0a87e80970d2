"""A person's name and e-mail address, as cells give them."""

import re
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from timetabler.tables import cells
from timetabler.tables.table import Table, code, text

LONGEST_ADDRESS = 254

# A file that only lists people, with the headings of an export. No schema has it as a table.
CONTACTS = Table("contacts", (code("person"), text("name"), text("surname"), text("email")))

_ATOM = r"[a-z0-9!#$%&'*+/=?^_`{|}~-]+"
_LABEL = r"[^\W_]+(?:-+[^\W_]+)*"
_ADDRESS = re.compile(rf"{_ATOM}(?:\.{_ATOM})*@(?:{_LABEL}\.)+{_LABEL}")
_IN_BRACKETS = re.compile(r"[^<>@]*<([^<>]*)>")
_SUFFIX = re.compile(r"[JS]r\.?|II|III|IV")
_PARTICLE = re.compile(r"(?i)al|bin|d[aeiou]|d[ao]s|de[lnr]|della|el|l[ae]|te[nr]|v[ao]n|st\.?")


@dataclass(frozen=True, kw_only=True)
class Keep:
    """What an uploader has asked to keep of the people in a file."""

    names: bool = False
    addresses: bool = False


KEEP_NEITHER = Keep()


class Name(NamedTuple):
    whole: str  # as it is shown, such as "Ann van der Berg"
    surname: str  # the words of it by which it is sorted

    def __str__(self) -> str:
        return self.whole

    @property
    def surname_first(self) -> str:
        """Return it as a list has it, such as "van der Berg, Ann"."""
        before, found, after = f" {self.whole} ".rpartition(f" {self.surname} ")
        rest = f"{before} {after}".strip()
        return f"{self.surname}, {rest}" if found and rest else self.whole


NO_NAME = Name("", "")


def name_of(*, whole: str = "", given: str = "", surname: str = "") -> Name:
    """Make a name from whichever cells there are, or raise ValueError with the remedy."""
    whole, given, surname = cells.text(whole), cells.text(given), cells.text(surname)
    if "@" in whole + given + surname:
        raise ValueError("this looks like an address, and not like a name")
    if given and surname:
        return Name(f"{given} {surname}", surname)
    name = _taken_apart(whole)
    # Beside a column of surnames, "Name" may hold only the rest, and so beside given names.
    if surname:
        own = _spelling_in(name.whole, surname)
        return Name(name.whole, own) if own else Name(f"{whole} {surname}".strip(), surname)
    if given and not _spelling_in(name.whole, given):
        return Name(f"{given} {whole}".strip(), whole or given)
    return name


def _spelling_in(whole: str, part: str) -> str:
    """Return the words of a name that are this part of it, whatever their case, or a blank."""
    found = re.search(rf"(?<!\S){re.escape(part)}(?!\S)", whole, re.IGNORECASE)
    return found[0] if found else ""


def _taken_apart(whole: str) -> Name:
    """Find the surname: before a comma, or else in capitals, or else at the end."""
    parts = [part.strip() for part in whole.split(",") if part.strip()]
    if not parts:
        return NO_NAME
    suffixes = [part for part in parts[1:] if _SUFFIX.fullmatch(part)]
    first, *given = [part for part in parts if part not in suffixes] or parts
    if given:
        return Name(" ".join([*given, first, *suffixes]), first)
    return Name(" ".join([first, *suffixes]), _surname_among(first.split()))


def _surname_among(words: list[str]) -> str:
    if len(words) > 2 and _SUFFIX.fullmatch(words[-1]):
        words = words[:-1]
    # Shorter words in capitals are as likely to be initials.
    capitals = " ".join(takewhile(str.isupper, words))
    if len(capitals) > 2 and "." not in capitals and not words[-1].isupper():
        return capitals
    start = len(words) - 1
    while start > 1 and _PARTICLE.fullmatch(words[start - 1]):
        start -= 1
    return " ".join(words[start:])


def address(cell: str) -> str:
    """Return an e-mail address in lower case, or raise ValueError with the remedy."""
    if len(cell) > LONGEST_ADDRESS:
        raise ValueError(f"an address has at most {LONGEST_ADDRESS} characters")
    if cell.count("@") > 1:
        raise ValueError("give one address, with one @")
    bracketed = _IN_BRACKETS.fullmatch(cell)
    bare = (bracketed[1] if bracketed else cell).strip().lower().removeprefix("mailto:")
    if _ADDRESS.fullmatch(bare):
        return bare
    if "@" in bare and not bare.partition("@")[0].isascii():
        raise ValueError("use only unaccented Latin letters before the @")
    raise ValueError("write an address such as name@example.edu")
