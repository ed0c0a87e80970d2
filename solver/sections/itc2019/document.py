"""An XML file as elements that know their lines, so that a refusal can say where it is."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from solver.core.errors import ProblemError

LARGEST_NUMBER = 100_000
_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]{0,80}encoding=[\"']([\w.-]{1,40})")


class XmlError(ProblemError):
    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(f"{file}, line {line}: {cause}")
        self.line = line
        self.cause = cause


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)

    def error(self, cause: str) -> ProblemError:
        return XmlError(self.file, self.line, cause)

    def all(self, *path: str) -> Iterator["Element"]:
        """Yield the elements that these tags lead to, each a child of the one before."""
        for child in self.children:
            if child.tag == path[0] and len(path) == 1:
                yield child
            elif child.tag == path[0]:
                yield from child.all(*path[1:])

    def text(self, name: str) -> str:
        if not self.attributes.get(name, "").strip():
            raise self.error(f"<{self.tag}> has no {name}.")
        return self.attributes[name].strip()

    def number(self, name: str, most: int = LARGEST_NUMBER, default: int | None = None) -> int:
        if default is not None and name not in self.attributes:
            return default
        text = self.text(name)
        if not (text.isascii() and text.isdecimal() and len(text) < 10 and int(text) <= most):
            raise self.error(f"the {name} of <{self.tag}> is {text[:20]}: use 0 to {most:,}.")
        return int(text)

    def ones(self, name: str, most: int) -> tuple[int, ...]:
        """Return the positions of the ones in a row of ones and noughts."""
        text = self.text(name)
        if set(text) - set("01") or "1" not in text or "1" in text[most:]:
            raise self.error(
                f"the {name} of <{self.tag}> must be up to {most} of 0 and 1, with at least one 1."
            )
        return tuple(at for at, mark in enumerate(text) if mark == "1")


def decode(data: bytes, name: str) -> str:
    """Return a file's text, in the encoding that it marks or declares, or else in UTF-8."""
    encoding = "UTF-8"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "UTF-16"
    elif declared := _DECLARED_ENCODING.match(data):
        encoding = declared[1].decode()
    try:
        return data.decode(encoding).removeprefix("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"this text is not {encoding}"
    except (LookupError, UnicodeError):
        line, cause = 1, f"there is no encoding {encoding}"
    raise XmlError(name, line, f"{cause}. Save it as UTF-8.")


def holds(data: bytes) -> str:
    """Return "problem" or "solution" if a file begins as one does, and otherwise ""."""
    # Without its zero bytes, the markup of UTF-16 is that of the other encodings.
    head = data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    found = re.search(rb"<(problem|solution)[\s/>]", head) if head.startswith(b"<") else None
    return found[1].decode() if found else ""


def parse(text: str, name: str, root: str) -> Element:
    """Return a document's one outer element, which must have the tag `root`.

    Expat fetches nothing unless it is given a handler to do so, and here it is given none. A file
    that declares entities is refused, since they can expand without bound.
    """
    parser = expat.ParserCreate()
    document = Element("", {}, name, line=0)
    open_elements = [document]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, name, parser.CurrentLineNumber)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse_entity(*details: object) -> None:
        line = parser.CurrentLineNumber
        raise XmlError(name, line, "it declares an entity, which is not allowed.")

    def refuse_reference(*details: object) -> None:
        line = parser.CurrentLineNumber
        raise XmlError(name, line, "it uses an entity, which is not allowed.")

    parser.SkippedEntityHandler = refuse_reference
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: open_elements.pop()
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text.removeprefix("\N{ZERO WIDTH NO-BREAK SPACE}"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise XmlError(name, error.lineno, f"it is not XML ({cause}).") from None
    outer = document.children[0]
    if outer.tag != root:
        raise outer.error(f"an ITC2019 {root} begins with <{root}>, and not <{outer.tag}>.")
    return outer
