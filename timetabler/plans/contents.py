"""How a kind sums up a plan's tables: what they hold, and what they still need."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from timetabler.plans.models import Plan


@dataclass(frozen=True)
class Link:
    label: str
    url: str


@dataclass(frozen=True, kw_only=True)
class MenuLink:
    label: str
    route: str  # which takes the plan's id
    icon: str


@dataclass(frozen=True, kw_only=True)
class FirstStep:
    """One step of typing a plan in."""

    name: str
    about: str
    link: Link
    tabs: tuple[str, ...]  # the pages on which it is done
    done: bool


@dataclass(frozen=True, kw_only=True)
class Holding:
    """How many things a plan has of one sort."""

    label: str
    count: int
    url: str
    note: str = ""
    doubtful: bool = False  # the note points out what may be a slip


@dataclass(frozen=True, kw_only=True)
class Need:
    """What a plan lacks before it can be solved, and how to supply it."""

    tables: Sequence[str]
    heading: str
    about: str
    links: Sequence[Link]  # the usual way comes first
    tab: str = "upload"  # to which the side bar leads meanwhile


@dataclass(frozen=True, kw_only=True)
class Hint:
    """Something worth knowing about the data. Only schedulers get its link."""

    text: str
    link: Link
    warning: bool = False  # if not, it is an offer, and is kept from viewers


class Contents(Protocol):
    def holdings(self, plan: Plan) -> list[Holding]: ...

    def need(self, plan: Plan) -> Need | None:
        """Every page asks, so this must count no large table."""

    def hints(self, plan: Plan) -> list[Hint]: ...
