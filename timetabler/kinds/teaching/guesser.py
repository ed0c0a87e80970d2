"""The guesses that classes and sections share."""

from timetabler.tables import typed
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import Guesser
from timetabler.tables.reading.mapping import Found
from timetabler.tables.table import Table


class TeachingGuesser(Guesser):
    def columns(self, frame: Frame, table: Table, found: Found) -> Found:
        """One column may hold both start and end, as in 9:00-9:50."""
        start = found.get("start")
        if not start or "end" in found or found.get("minutes"):
            return found
        if any(map(typed.time_span, frame.columns[start[0]])):
            return found | {"end": start}
        return found
