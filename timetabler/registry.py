"""The kinds of plan, and how shared code finds what each of them provides.

A kind is a package with a module for each floor of the product, so that the command line can load
a kind's schema without Django. `docs/extending.md` lists the modules.
"""

from importlib import import_module
from importlib.util import find_spec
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


def optional_part_of(kind: str, name: str, expected: type[Part]) -> Part | None:
    """Return a part that a kind need not have, or None if it has not."""
    module, attribute = f"{KINDS[kind]}.{name}".split(":")
    if find_spec(module) is None or not hasattr(import_module(module), attribute):
        return None
    return part_of(kind, name, expected)
