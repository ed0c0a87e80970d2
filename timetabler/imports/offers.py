"""What an upload offers to do to a plan, so that an uploaded timetable fits it."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A tick box on the preview. `items` lists everything that it would make or change."""

    name: str
    label: str
    about: str
    items: list[str]
    taken: bool
