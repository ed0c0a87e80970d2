"""The kinds of plan, and how shared code finds what each of them provides.

A kind is a package with a module for each floor of the product, so that the command line can load
a kind's schema without Django. `docs/extending.md` lists the modules.
"""

from pkgutil import resolve_name
from typing import TypeVar

Part = TypeVar("Part")

# By the name that plans store. The first is what a new plan is, unless another is chosen.
KINDS = {
    "exams": "timetabler.kinds.exams",
    "classes": "timetabler.kinds.classes",
    "sections": "timetabler.kinds.sections",
    "roster": "timetabler.kinds.rosters",
}
DEFAULT_KIND = next(iter(KINDS))


def part_of(kind: str, name: str, expected: type[Part]) -> Part:
    """Return what a kind's package holds under a name such as "schema:SCHEMA"."""
    part = resolve_name(f"{KINDS[kind]}.{name}")
    if not isinstance(part, expected):
        raise TypeError(f"{KINDS[kind]}.{name} must be a {expected.__name__}.")
    return part
