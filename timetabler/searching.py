"""What a search box means, on every page.

A query becomes regular expressions that spell out each letter's cases and accents. Python, SQLite
and PostgreSQL all read those alike, whereas each has its own idea of "ignoring case".
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from django.db.models import Field, Func, JSONField, Model, QuerySet, TextField, Value
from django.db.models.functions import Cast, Coalesce

LONGEST_QUERY = 200  # characters

_ACCENT = "[\u0300-\u036f]"
_GAP = "[ \u00a0_.:/#-]*"  # between a word and its label
_START = "(?<![0-9A-Za-z])"
_END = "(?![0-9A-Za-z])"
# Labels, which mean something only with the word before them: "Lab 1", "Part II", "Hall A".
_NUMBER = re.compile(r"[0-9]{1,4}[a-z]?(\.[0-9a-z]+)?|i{1,3}|iv|vi{0,3}")
_LETTER = re.compile(r"[a-z]")
# Letters and marks that Unicode does not take apart.
_PLAIN = str.maketrans("øłđ\u0131\u2018\u2019", "oldi''")


class Query:
    """Words that must all be found, whatever their case and accents.

    An `unfinished` query is still being typed, so that "MATH 10" may yet become "MATH 101".
    """

    def __init__(self, text: str, *, unfinished: bool = False) -> None:
        words = fold(text.replace("\0", "")[:LONGEST_QUERY]).split()
        self.patterns = _patterns(words, end="" if unfinished else _END)
        self._terms = [re.compile(pattern) for pattern in self.patterns]
        whole = _GAP.join(map(_any_spelling, words))
        self.beginning = f"^{whole}"  # the pattern of a text that begins with the query
        self._name = re.compile(_START + whole + _END)

    def matches(self, texts: Iterable[str]) -> bool:
        """Say whether each word is somewhere in the texts. An empty query matches anything."""
        if not self._terms:
            return True
        text = "\n".join(texts)
        return all(term.search(text) for term in self._terms)

    def names_one_of(self, people: Iterable[str]) -> bool:
        """Say whether the query is somebody's code, or whole words of their name."""
        return self._name.search("\n".join(people)) is not None

    def filter(self, rows: QuerySet, fields: Sequence[str]) -> QuerySet:
        """Keep the rows that `matches` would keep, given the text of these fields."""
        if not self.patterns:
            return rows
        texts = []
        for name in fields:
            is_list = isinstance(_field(rows.model, name), JSONField)
            text = _Lines(name) if is_list else Cast(name, TextField())
            texts.append(Coalesce(text, Value(""), output_field=TextField()))
        rows = rows.alias(searched_text=_Joined(*texts))
        for pattern in self.patterns:
            rows = rows.filter(searched_text__regex=pattern)
        return rows


def fold(text: str) -> str:
    """Return the text in lower case, without accents."""
    bare = re.sub(_ACCENT, "", unicodedata.normalize("NFD", text.casefold()))
    return unicodedata.normalize("NFC", bare).translate(_PLAIN)


def _patterns(words: Sequence[str], end: str) -> list[str]:
    """Return a pattern for each word, or for a word together with its label."""
    patterns: list[str] = []
    takes_label = False
    for word in words:
        if takes_label and _NUMBER.fullmatch(word):
            patterns[-1] += _GAP + _any_spelling(word) + end
        elif takes_label and _LETTER.fullmatch(word):  # which may also be an initial
            patterns[-1] += _GAP + _any_spelling(word)
        else:
            patterns.append(_any_spelling(word))
        takes_label = word.isalpha()
    return patterns


def _any_spelling(word: str) -> str:
    """Return a pattern for all that folds to this word."""
    spellings = _spellings()
    pieces = []
    for piece in re.findall(r"ss|.", word):
        if piece == "ss":
            pieces.append(f"(?:(?:[{spellings['s']}]{_ACCENT}*){{2}}|[ßẞ])")
        elif piece in spellings:
            pieces.append(f"[{spellings[piece]}]{_ACCENT}*")
        else:
            pieces.append(re.escape(piece))
    return "".join(pieces)


@cache
def _spellings() -> dict[str, str]:
    """Return the characters that fold to each one, where there are several."""
    found: dict[str, str] = defaultdict(str)
    for character in map(chr, (*range(0x2200), *range(0xFF00, 0xFF60))):
        if character.isalpha() or fold(character) == "'":
            found[fold(character)] += character
    return {plain: characters for plain, characters in found.items() if len(characters) > 1}


def _field(model: type[Model], path: str) -> Field | None:
    """Return the field at the end of a path such as "exam__code", or None for an annotation."""
    name, _, rest = path.partition("__")
    for field in model._meta.fields:
        if field.name == name:
            related = field.related_model
            return _field(related, rest) if rest and isinstance(related, type) else field
    return None


class _Joined(Func):
    """Texts, with one on each line. Django's `Concat` nests too deeply for SQLite's parser."""

    template = "(%(expressions)s)"
    arg_joiner = " || '\n' || "
    output_field = TextField()


class _Lines(Func):
    """A JSON list of texts, with one on each line. SQLite holds its accents as escapes."""

    template = "(SELECT string_agg(value, chr(10)) FROM jsonb_array_elements_text(%(expressions)s))"
    output_field = TextField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "(SELECT group_concat(value, char(10)) FROM json_each(%(expressions)s))"
        return self.as_sql(compiler, connection, template=template, **context)
