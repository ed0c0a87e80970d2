"""The editor for exams, which may be split between rooms and have rules of their own."""

from solver.exams.records import ExamProblem
from solver.exams.rules import describe
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Limits


class ExamEditor(Editor[ExamProblem]):
    def limits(self, event: int) -> Limits:
        problem = self.problem
        code = problem.exams[event].code
        return Limits(
            rooms=problem.rooms,
            most_rooms=problem.most_rooms,
            rules=[describe(rule) for rule in problem.rules if code in rule.exams],
        )


EDITOR = ExamEditor
