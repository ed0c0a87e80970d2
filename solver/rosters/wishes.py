"""The kinds of wish that a person may have."""

from dataclasses import dataclass
from typing import Literal

from solver.core.errors import ProblemError


@dataclass(frozen=True, slots=True)
class WishKind:
    name: str  # as files and stored problems have it
    refers_to: Literal["days", "people"]  # what a wish's values are


ON = WishKind("on", refers_to="days")  # would like a duty that starts then
OFF = WishKind("off", refers_to="days")  # would like no part of a duty then
FIXED = WishKind("fixed", refers_to="days")  # must have a duty that starts then
UNAVAILABLE = WishKind("unavailable", refers_to="days")  # must have no part of a duty then
AVAILABLE = WishKind("available", refers_to="days")  # is unavailable on the other days
WITH = WishKind("with", refers_to="people")  # would like any one of them on each duty

KINDS = {kind.name: kind for kind in (ON, OFF, FIXED, UNAVAILABLE, WITH, AVAILABLE)}


def wish_kind(name: str) -> WishKind:
    """Return the kind of wish that has this name, and refuse any other name."""
    if name not in KINDS:
        raise ProblemError(f"There is no wish {name}: use {', '.join(KINDS)}.")
    return KINDS[name]
