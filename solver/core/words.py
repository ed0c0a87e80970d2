"""Small pieces of English for messages."""

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or plural_of(noun)}"


def plural_of(noun: str) -> str:
    if noun.endswith("duty"):
        return f"{noun[:-1]}ies"
    return "people" if noun == "person" else noun + ("es" if noun.endswith(("s", "sh")) else "s")


def singular_of(plural: str) -> str:
    irregular = {"people": "person", "duties": "duty", "classes": "class", "wishes": "wish"}
    return irregular.get(plural) or plural.removesuffix("s")


def listed(items: Iterable[str]) -> str:
    *others, last = list(items) or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def some(items: Iterable[str], most: int = 8) -> str:
    """A list that is cut short if it is long."""
    names = list(items)
    return listed(
        names if len(names) <= most + 1 else [*names[:most], f"{len(names) - most:,} more"]
    )
