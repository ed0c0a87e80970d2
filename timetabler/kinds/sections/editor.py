"""The editor for course sections, each of which lists the rooms that it may use."""

from solver.sections.records import SectionProblem
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Limits


class SectionEditor(Editor[SectionProblem]):
    def limits(self, event: int) -> Limits:
        allowed = self.problem.events[event].rooms
        return Limits(rooms=[room for room in self.problem.rooms if room.code in allowed])


EDITOR = SectionEditor
