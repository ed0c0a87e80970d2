"""Bytes to text, judged on the whole file."""

import codecs
import re
import unicodedata

from timetabler.tables.reading.choices import ENCODINGS, Choices
from timetabler.tables.reading.result import Option, Question, Reading
from timetabler.tables.table import TableError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_LEGACY = [name for name in ENCODINGS if not name.startswith("utf")]
_MOST_JUDGED = 2000  # lines
_BINARY = re.compile(r"[\x00-\x08]")
# What other code pages look like when read as Western: runs of accents, symbols inside words,
# Icelandic letters where Turkish has its own, and capitals in the middle of a word.
_NOT_WESTERN = re.compile(
    r"[\xc0-\xff]{4}|[ðþýÐÞÝ\ufffd¤¥¦¨¬¯¸ƒ†‡ˆ‰˜]|[a-z][À-ÖØ-ÞŠŽŒŸ]"  # noqa: RUF001
    r"|[^\W\d][¡-©«-´¶-¹»-¿‚„‹›œ][^\W\d]|[£³¹][a-zó]|[a-z][³¹]"  # noqa: RUF001
)


def decode_table(reading: Reading, data: bytes) -> tuple[str, Question | None]:
    """Return the text, and a question to ask if anything beyond ASCII turns out to be kept."""
    encoding = reading.choices.encoding or _unicode_encoding(data)
    doubt = None
    if encoding is None:
        encoding, doubt = _code_page(reading, data)
    if encoding not in (*ENCODINGS, *_MARKS.values()):
        raise TableError(reading.name, None, f"the encoding is none of {', '.join(ENCODINGS)}.")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f'this is not {ENCODINGS.get(encoding, encoding)} text. Save it as "CSV UTF-8".'
        raise TableError(reading.name, line, cause) from None
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if _is_binary(text[:4096]):
        cause = 'this is not a table. Save it as "CSV UTF-8" or as an .xlsx workbook.'
        raise TableError(reading.name, None, cause)
    if doubt is None:
        reading.chose(encoding=encoding)
    return text, doubt


def _is_binary(head: str) -> bool:
    """A few control characters are faults of their cells, and not of the file."""
    return len(_BINARY.findall(head)) > min(8, len(head) // 10)


def _unicode_encoding(data: bytes) -> str | None:
    """Return the form of Unicode that the bytes are in, or None for a legacy code page."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even_zeros = head[::2].count(0)
    odd_zeros = head[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(head) / 8 > 4 * min(even_zeros, odd_zeros):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    is_binary = b"\0" in data.rstrip(b"\0")
    if is_binary or data.startswith(codecs.BOM_UTF8) or _fits(data, "utf-8"):
        return "utf-8"
    return None


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(reading: Reading, data: bytes) -> tuple[str, Question | None]:
    """Guess the code page from the lines with bytes beyond ASCII, wherever they are."""
    unusual = [(at, line) for at, line in enumerate(data.splitlines(), 1) if not line.isascii()]
    judged = [line for _, line in unusual[:: len(unusual) // _MOST_JUDGED + 1]]
    if 2 * sum(_fits(line, "utf-8") for line in judged) >= len(judged):
        return "utf-8", None  # with a stray byte, whose line the caller reports
    evidence = b"\n".join(judged)[:200_000].rpartition(b"\n")[0] + b"\n" + judged[-1][:2000]
    if _is_mostly_utf8(evidence):
        return "utf-8", None
    at, line = unusual[0]
    if _fits(data, "cp1252") and not _NOT_WESTERN.search(evidence.decode("cp1252")):
        word = _example(line, "cp1252")
        reading.warn(at, f"this is not UTF-8. It is read as {ENCODINGS['cp1252']}: {word}.")
        return "cp1252", None

    fitting = [name for name in _likeliest_first(evidence) if _fits(data, name)]
    options = tuple(
        Option(f"{ENCODINGS[name]}: {_example(line, name)}", Choices(encoding=name))
        for name in fitting
    )
    text = "this is not UTF-8, and the file does not state its encoding. Which reads correctly?"
    return fitting[0], Question("encoding", text, options, at)


def _is_mostly_utf8(evidence: bytes) -> bool:
    """No code page would read a line right that has a stray byte among its UTF-8 letters."""
    unusual = [sign for sign in evidence.decode("utf-8", "replace") if not sign.isascii()]
    return 5 * unusual.count("\ufffd") <= len(unusual)


def _likeliest_first(evidence: bytes) -> list[str]:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    matches = from_bytes(evidence, cp_isolation=_LEGACY)
    ranked = [codecs.lookup(match.encoding).name for match in matches]
    return [name for name in dict.fromkeys(ranked + _LEGACY) if name in _LEGACY]


def _example(line: bytes, encoding: str) -> str:
    cells = re.split(r"[,;\t|]", line.decode(encoding, "replace"))
    cell = next((cell for cell in cells if not cell.isascii()), "")
    return repr(unicodedata.normalize("NFC", cell.strip())[:40])
