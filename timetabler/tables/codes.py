"""When two spellings are one code."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import cached_property

NEAR = 0.6  # how alike two codes must be for one to be suggested for the other
_SHORTEST_SLIPPED = 4  # letters: shorter words that differ in one are mostly different words

_DOUBLED = re.compile(r"(.)\1")
_SPACE = re.compile(r"(?<![0-9]) | (?![0-9])")  # "A1 2" is not "A12"
_PUNCTUATION = re.compile(r"[-_./:, ]+")
_GAP = re.compile(r"[, ]+")
_EXAM = re.compile(r"[^\W\d_]{1,8}[-_. ]?[0-9][\w.-]{0,12}")
_LIST = re.compile(r"[;,|\r\n]")
_JOINER = re.compile(r"[/+&]")
_LISTING = re.compile(r"([^\W\d_]{2,8})?[-_. ]?([0-9]{2,5}[^\W_]{0,2}(?:[-. ]\w{1,3})?)?")
_SPACED = re.compile(r"[^\W\d_]{2,8} [0-9]\w*")


def key(code: str) -> str:
    """Equal for codes that differ only in letter case and stray spaces."""
    return (_SPACE.sub("", code) if " " in code else code).casefold()


def cross_listed(code: str) -> tuple[str, ...]:
    """Return the keys of the codes that one code joins, in order, or nothing if it is only one.

    GEO 210/ART 260 joins two, and so do GEO/ART 210 and GEO 410/510.
    """
    if not _JOINER.search(code):
        return ()
    matches = [_LISTING.fullmatch(part.strip()) for part in _JOINER.split(code)]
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
        return self._joined(listed) or spelt

    def reading(self, text: str) -> tuple[str, ...] | None:
        """The codes here that the text lists with commas or spaces, if it has only one reading."""
        if "," in text:
            if whole := self._as_one(text):
                return (whole,)
            pieces = [self._as_one(piece.strip()) for piece in text.split(",") if piece.strip()]
            if all(pieces):
                return tuple(pieces)
        words = text.replace(",", " ").split()
        return tuple(words) if all(word in self for word in words) else self._joined(words)

    def nearest(self, code: str) -> str | None:
        """The code here that `code` is most likely a slip for, if any is near."""
        sought = _words_in_order(code)
        close = get_close_matches(sought, self._by_words, n=1, cutoff=NEAR)
        if close:
            return self._by_words[close[0]]
        # A part of a name, such as a surname alone, or the name with more added.
        words = set(sought.split())
        for ordered, each in self._by_words.items():
            theirs = set(ordered.split())
            if words and theirs and (words <= theirs or theirs <= words):
                return each
        return None

    def first_spellings(self) -> list[str]:
        """The first of each set of codes that differ only in case, spaces or punctuation."""
        return [alike[0] for alike in self._alike.values()]

    def _joined(self, words: Sequence[str]) -> tuple[str, ...] | None:
        """Join runs of the words into codes, if that can be done in only one way."""
        readings: list[list[tuple[str, ...]]] = [[()]]  # of each prefix; two prove it ambiguous
        for end in range(1, len(words) + 1):
            found = []
            for start in range(max(0, end - self._most_words), end):
                if last := self._as_one(" ".join(words[start:end])):
                    found += [(*reading, last) for reading in readings[start]]
            readings.append(found[:2])
        return readings[-1][0] if len(readings[-1]) == 1 else None

    def _as_one(self, text: str) -> str:
        """The code that the words spell, or a blank. GEO 110 may be GEO110, but A B is not AB."""
        code = self.spelling(text)
        same_words = len(_GAP.split(code)) == len(_GAP.split(text))
        return code if code in self and (same_words or _SPACED.fullmatch(text)) else ""

    @cached_property
    def _most_words(self) -> int:
        return max([2, *(len(_GAP.split(code)) for code in self._codes)])

    @cached_property
    def _by_words(self) -> dict[str, str]:
        return {_words_in_order(code): code for code in self._codes}

    @cached_property
    def _alike(self) -> dict[str, Sequence[str]]:
        found: dict[str, list[str]] = {}
        for code in self._codes:
            found.setdefault(_loose_key(code), []).append(code)
        return dict(found)


def _words_in_order(code: str) -> str:
    """Equal for Ann Lee and LEE, Ann."""
    return " ".join(sorted(_PUNCTUATION.sub(" ", code).casefold().split()))


def slip_keys(name: str) -> set[str]:
    """Return keys of which two names share one if a slip in one word could make one the other.

    Numbers, initials and abbreviations are left whole, since Year 1A is no slip for Year 1B.
    """
    words = _PUNCTUATION.sub(" ", name).split()
    keys: set[str] = set()
    for at, word in enumerate(words):
        if not word.isalpha() or word.isupper():
            continue
        forms = {word, _DOUBLED.sub(r"\1", word)}
        if len(word) >= _SHORTEST_SLIPPED:
            forms.update(word[:gap] + word[gap + 1 :] for gap in range(len(word)))
        keys.update(" ".join([*words[:at], form, *words[at + 1 :]]).casefold() for form in forms)
    return keys


def did_you_mean(code: str, known: Iterable[str]) -> str:
    """Return a sentence to append that offers the nearest known code, or a blank."""
    nearest = (known if isinstance(known, Codes) else Codes(known)).nearest(code)
    return f" Did you mean {nearest}?" if nearest else ""


def _loose_key(code: str) -> str:
    code = "/".join(cross_listed(code)) or code
    return key(_PUNCTUATION.sub(" ", code)) or code
