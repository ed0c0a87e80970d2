"""The editor for exams, which may be split between rooms and have rules of their own."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from solver.core.placements import Placement, Room, Timetable
from solver.exams.editing.evaluator import ExamEvaluator
from solver.exams.editing.seating import RoomDiary
from solver.exams.naming import stated
from solver.exams.records import ExamProblem
from solver.exams.room_use import capacity, seats_taken
from solver.search.editing.evaluator import MoveEvaluator, Totals
from solver.search.editing.previews import Preview
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Limits, Words
from timetabler.kinds.exams import move_words
from timetabler.timetables.frames import Card

LONGEST_REASON = 22  # characters that fit a tile, whose tooltip has the whole


class ExamEditor(Editor[ExamProblem]):
    rule_table = "rules"

    def obstacle_in_brief(
        self, evaluator: MoveEvaluator, preview: Preview, codes: Sequence[str]
    ) -> str:
        assert isinstance(evaluator, ExamEvaluator)
        longest = max(self.layout.cards[code].minutes for code in codes)
        if longest > self.problem.periods[preview.slot].minutes:
            return "too short"
        if preview.change.counts["clash"] and not self.problem.weights.clash:
            students = evaluator.effects.of(preview.placements).students_getting("clash")
            if students:
                return f"{students:,} would clash"
        reason = preview.reasons[0]
        if len(reason) <= LONGEST_REASON:
            return reason
        if reason.startswith("must "):  # it ends with titles, which may hold any word
            return "breaks a rule"
        if "clash" in reason or reason.startswith("overlaps"):
            return "would clash"
        return "no room" if "room" in reason else "breaks a rule"

    def words_for(self, evaluator: MoveEvaluator, change: Totals, placements: Timetable) -> Words:
        assert isinstance(evaluator, ExamEvaluator)
        effect = evaluator.effects.of(placements)
        brief = move_words.in_brief(evaluator, change, effect)
        detail = move_words.in_detail(evaluator, change, effect)
        return Words(brief=brief, fuller=brief, detail=detail)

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
        rooms = [_with_seats(room, capacity(room, exam)) for room in problem.rooms]
        return Limits(
            rooms=rooms if exam.needs_room else [],
            most_rooms=problem.most_rooms_for(exam),
            rules=[stated(problem, rule) for rule in problem.rules if exam.code in rule.exams],
        )


def _with_seats(room: Room, seats: int) -> Room:
    """Most rooms need no copy, and a campus has hundreds."""
    return room if seats == room.seats else replace(room, seats=seats)


EDITOR = ExamEditor
