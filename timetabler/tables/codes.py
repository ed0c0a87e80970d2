"""When two spellings are one code."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from timetabler.tables import cells

_SPACE = re.compile(r"(?<![0-9]) | (?![0-9])")  # "A1 2" is not "A12"
_PUNCTUATION = re.compile(r"[-_./: ]+")
_EXAM = re.compile(r"[^\W\d_]{1,8}[-_. ]?[0-9][\w.-]{0,12}")
_LIST = re.compile(r"[;,|\r\n]")
_LISTING = re.compile(r"([^\W\d_]{2,8})?[-_. ]?([0-9]{2,5}[^\W_]{0,2}(?:[-. ]\w{1,3})?)?")
_SPACED = re.compile(r"[^\W\d_]{2,8} [0-9]\w*")


def key(code: str) -> str:
    """Equal for codes that differ only in letter case and stray spaces."""
    return (_SPACE.sub("", code) if " " in code else code).casefold()


def cross_listed(code: str) -> tuple[str, ...]:
    """Return the keys of the codes that one code joins, in order, or nothing if it is only one.

    GEO 210/ART 260 joins two, and so do GEO/ART 210 and GEO 410/510.
    """
    matches = [_LISTING.fullmatch(part.strip()) for part in re.split(r"[/+&]", code)]
    parts = [match.groups() for match in matches if match and match[0]]
    if len(parts) < 2 or len(parts) < len(matches):
        return ()
    first_subject, last_number = parts[0][0], parts[-1][1]
    if not first_subject or not last_number:
        return ()
    whole = [(subject or first_subject) + (number or last_number) for subject, number in parts]
    return tuple(sorted(map(key, whole)))


def listing_key(code: str) -> str:
    """Like `key`, and also equal for the same cross-listed codes in another order."""
    return "/".join(cross_listed(code)) or key(code)


def joined(parts: Iterable[str]) -> str:
    """One exam code from its parts: ACCT and 1002 give ACCT1002, and with 01, ACCT1002-01."""
    code = ""
    for part in parts:
        code += f"-{part}" if code[-1:].isdigit() and part[:1].isdigit() else part
    return code


def looks_like_exam(text: str) -> bool:
    return bool(_EXAM.fullmatch(text))


def split_exams(cell: str) -> list[str]:
    """The codes of a cell that lists exams. Spaces separate only what are whole codes."""
    found: list[str] = []
    for piece in _LIST.split(cell.strip("[]{} ") if cell[:1] in "[{" else cell):
        words = piece.strip(" \t'\"").split()
        if all(map(looks_like_exam, words)) or all(map(str.isdigit, words)):
            found += words
        elif " ".join(spaced := _SPACED.findall(piece)) == " ".join(words):
            found += spaced
        else:
            found.append(" ".join(words))
    return found


class Codes(Collection[str]):
    """The codes of one table, as another table may spell them."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._codes = dict.fromkeys(codes)

    def __contains__(self, code: object) -> bool:
        return code in self._codes

    def __iter__(self) -> Iterator[str]:
        return iter(self._codes)

    def __len__(self) -> int:
        return len(self._codes)

    def spelling(self, code: str) -> str:
        """The one code here that differs only in case, spaces or punctuation, or else `code`."""
        if code in self._codes:
            return code
        alike = self._alike.get(_loose_key(code), ())
        if len(alike) > 1:
            alike = [each for each in alike if key(each) == key(code)]
        return alike[0] if len(alike) == 1 else code

    def mend(self, listed: Sequence[str]) -> tuple[str, ...]:
        """A list in these spellings, rejoining codes that were split at their spaces."""
        spelt = tuple(map(self.spelling, listed))
        if all(code in self for code in spelt):
            return spelt
        return cells.rejoin(listed, self) or spelt

    @cached_property
    def _alike(self) -> dict[str, Sequence[str]]:
        found: dict[str, list[str]] = {}
        for code in self._codes:
            found.setdefault(_loose_key(code), []).append(code)
        return dict(found)


def _loose_key(code: str) -> str:
    code = "/".join(cross_listed(code)) or code
    return key(_PUNCTUATION.sub(" ", code)) or code
