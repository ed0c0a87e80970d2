"""The editor for exams, which may be split between rooms and have rules of their own."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from solver.core.placements import Placement
from solver.exams.editing.seating import RoomDiary
from solver.exams.records import ExamProblem
from solver.exams.room_use import capacity, seats_taken
from solver.exams.rules import describe
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Limits
from timetabler.timetables.frames import Card

LONGEST_REASON = 22  # characters that fit a tile, whose tooltip has the whole

# What a tile says after the number of students whom a move would trouble.
TROUBLES = {
    "clash": "would clash",
    "back_to_back": "back-to-back",
    "far_back_to_back": "far to walk",
    "over_day_limit": "over the limit",
    "same_day": "twice that day",
    "overnight": "overnight",
}


class ExamEditor(Editor[ExamProblem]):
    rule_form = "plans:rules_add"

    def obstacle_in_brief(self, preview: Preview, codes: Sequence[str]) -> str:
        longest = max(self.layout.cards[code].minutes for code in codes)
        if longest > self.problem.periods[preview.slot].minutes:
            return "too short"
        clashes = preview.change.counts.get("clash", 0)
        if clashes > 0 and not self.problem.weights.clash:
            return f"{clashes:,} would clash"
        reason = preview.reasons[0]
        if len(reason) <= LONGEST_REASON:
            return reason
        return "no room" if "room" in reason else "breaks a rule"

    def count_in_brief(self, evaluator: MoveEvaluator, rule: str, change: int) -> str:
        if rule not in TROUBLES:
            return super().count_in_brief(evaluator, rule, change)
        return f"{-change:,} better off" if change < 0 else f"{change:,} {TROUBLES[rule]}"

    def seats_needed(self, card: Card, placement: Placement) -> int:
        problem = self.problem
        exam = problem.exams[problem.index[card.code]]
        if not placement.seats:
            return exam.size if exam.needs_room else 0
        return sum(
            seats_taken(problem.rooms[problem.room_index[room]], exam, students)
            for room, students in placement.seats
        )

    def seats_in_use(
        self, targets: Collection[str], rooms: Collection[str]
    ) -> Counter[tuple[str, str]]:
        """Gaps between students count, and so do exams that go on from an earlier period."""
        problem = self.problem
        there = {
            code: placement
            for code, placement in self.draft.placements.items()
            if any(room in rooms for room, _ in placement.seats)
        }
        diary = RoomDiary(problem, there)
        in_use: Counter[tuple[str, str]] = Counter()
        for period in targets:
            start = problem.calendar.begins[problem.slot_index[period]]
            for room in rooms:
                in_use[period, room] = diary.taken_at(room, start)
        return in_use

    def limits(self, event: int) -> Limits:
        problem, exam = self.problem, self.problem.exams[event]
        rooms = [replace(room, seats=capacity(room, exam)) for room in problem.rooms]
        return Limits(
            rooms=rooms if exam.needs_room else [],
            most_rooms=problem.most_rooms_for(exam),
            rules=[describe(rule) for rule in problem.rules if exam.code in rule.exams],
        )


EDITOR = ExamEditor
