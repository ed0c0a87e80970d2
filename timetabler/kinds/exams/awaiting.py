"""An uploaded timetable that came before the plan's enrolments, and what was estimated from it."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from solver.core.placements import Timetable as Placements
from solver.exams.records import ExamProblem
from timetabler.kinds.exams.room_shares import Seats
from timetabler.plans.models import Plan
from timetabler.tables.table import Values
from timetabler.timetables.store import placements_of, problem_of


@dataclass(frozen=True, kw_only=True)
class Awaiting:
    name: str
    placements: Placements
    problem: ExamProblem  # as it was then
    made: dict[str, list[str]]

    def without_estimates(self, exams: list[Values], *, enrolled: Collection[str]) -> list[Values]:
        """Take the size and cohorts off each exam that has students now, unless edited since."""
        made = set(self.made.get("exams", ()))
        estimates = {
            exam.code: (exam.seats, exam.cohorts)
            for exam in self.problem.exams
            if exam.code in made and exam.code in enrolled
        }
        return [
            row | {"size": 0, "cohorts": ()}
            if estimates.get(row["exam"]) == (row["size"], row["cohorts"])
            else row
            for row in exams
        ]

    def uncorrected_rooms(self, now: ExamProblem) -> list[str]:
        """Return the rooms whose seats are still those that were worked out from the timetable."""
        made = set(self.made.get("rooms", ()))
        estimates = {room.code: room.seats for room in self.problem.rooms if room.code in made}
        return [room.code for room in now.rooms if estimates.get(room.code) == room.seats]

    def given(self, now: ExamProblem) -> dict[str, Seats]:
        """Return each exam's rooms, by period, with their numbers if those still add up."""
        starts = {period.code: period.start for period in self.problem.periods}
        periods = {period.code for period in now.periods if starts.get(period.code) == period.start}
        given: dict[str, Seats] = defaultdict(dict)
        for exam in now.exams:
            placement = self.placements.get(exam.code)
            if placement is None or placement.period not in periods:
                continue
            seats = {room: count for room, count in placement.seats if room in now.room_index}
            still_right = sum(seats.values()) == exam.size
            given[placement.period][exam.code] = {
                room: count if still_right else None for room, count in seats.items()
            }
        return given


def awaiting_enrolments(plan: Plan) -> Awaiting | None:
    """Return the newest uploaded timetable, if neither it nor the plan knows of any student."""
    timetable = plan.timetables.filter(uploaded=True).order_by("pk").last()
    if timetable is None or plan.students.exists():
        return None
    problem = problem_of(plan, timetable.snapshot_id)
    if problem.sittings:
        return None
    return Awaiting(
        name=timetable.name,
        placements=placements_of(timetable),
        problem=problem,
        made=timetable.made or {},
    )
