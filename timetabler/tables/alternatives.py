"""The alternative sittings of a timetable, as the pages and the command line list them."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.core.words import counted


@dataclass(frozen=True, kw_only=True)
class AlternativeList:
    """The figures count each student once for each event that they must sit at another time."""

    headings: Sequence[str]
    rows: Sequence[tuple[str, ...]]
    offered: int
    unplaced: int  # for which no time could be found

    @property
    def sentences(self) -> str:
        found = []
        if self.offered or not self.unplaced:
            verb = "is" if self.offered == 1 else "are"
            found.append(f"{counted(self.offered, 'alternative sitting')} {verb} offered.")
        if self.unplaced:
            clashes = counted(self.unplaced, "clash")
            found.append(f"For {clashes}, no other time with a free seat could be found.")
        return " ".join(found)
