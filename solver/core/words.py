"""Small pieces of English for messages, and comparing names."""

from collections.abc import Iterable
from typing import Protocol


class Titled(Protocol):
    @property
    def code(self) -> str: ...

    @property
    def title(self) -> str: ...


def titled(event: Titled) -> str:
    """Return words such as "Torts (LAW2)", or the code of an event that has no title."""
    return f"{event.title} ({event.code})" if event.title else event.code


def name_key(name: str) -> str:
    """Return what is equal for names that differ only in letter case and spaces."""
    return "".join(name.casefold().split())


def counted(number: int, noun: str, plural: str = "") -> str:
    """Return a phrase such as "1 room" or "1,200 rooms"."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {plural or plural_of(noun)}"


def plural_of(noun: str) -> str:
    if noun == "person":
        return "people"
    if noun.endswith("duty"):
        return f"{noun[:-1]}ies"
    if noun.endswith(("s", "sh")):
        return f"{noun}es"
    return f"{noun}s"


def singular_of(plural: str) -> str:
    irregular = {
        "people": "person",
        "duties": "duty",
        "classes": "class",
        "wishes": "wish",
        "addresses": "address",
    }
    return irregular.get(plural) or plural.removesuffix("s")


def listed(items: Iterable[str]) -> str:
    """Return a phrase such as "A, B and C", or "none" for no items."""
    *others, last = list(items) or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def some(items: Iterable[str], most: int = 8) -> str:
    """Return the same as `listed`, but end a long list with "and 12 more"."""
    names = list(items)
    if len(names) <= most + 1:
        return listed(names)
    return listed([*names[:most], f"{len(names) - most:,} more"])
