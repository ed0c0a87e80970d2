"""The editor for course sections, each of which lists the rooms that it may use."""

from collections.abc import Sequence

from solver.core.placements import Timetable
from solver.search.editing.evaluator import MoveEvaluator, Totals
from solver.search.editing.previews import Preview
from solver.sections.problem import SectionProblem
from solver.sections.records import PROXIMITY
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Limits, Words


class SectionEditor(Editor[SectionProblem]):
    def obstacle_in_brief(
        self, evaluator: MoveEvaluator, preview: Preview, codes: Sequence[str]
    ) -> str:
        return "clash" if any("clash" in reason for reason in preview.reasons) else "no room"

    def count_in_brief(self, evaluator: MoveEvaluator, rule: str, change: int) -> str:
        """A week has so many patterns that each tile has space for one word."""
        return f"{change:+,} {'h' if rule == PROXIMITY.name else rule}"

    def words_for(self, evaluator: MoveEvaluator, change: Totals, placements: Timetable) -> Words:
        words = super().words_for(evaluator, change, placements)
        return words._replace(fuller=words.detail)

    def limits(self, event: int) -> Limits:
        allowed = self.problem.events[event].rooms
        return Limits(rooms=[room for room in self.problem.rooms if room.code in allowed])


EDITOR = SectionEditor
