"""What the editor's templates show of a draft."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from solver.exams.records import Exam, Placement
from solver.exams.scorer.rules import describe
from timetabler.editing.drafts import Draft
from timetabler.plans.wording import when
from timetabler.timetables.exam_grid import exam_grid
from timetabler.timetables.marks import key_of

BREACHES_SHOWN = 30
MOVES_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Chip:
    code: str
    title: str
    rooms: str
    size: int
    broken: bool
    pinned: bool


@dataclass(frozen=True)
class View:
    """The user's filters. With a `day`, the grid shows that day by room."""

    q: str
    department: str
    room: str
    day: str

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "View":
        return cls(*(given.get(name, "").strip() for name in ("q", "department", "in_room", "day")))

    def shows(self, exam: Exam, rooms: list[str]) -> bool:
        if self.department not in ("", exam.department) or self.room not in ("", *rooms):
            return False
        if not self.q:
            return True
        text = " ".join(
            [exam.code, *exam.also_listed, exam.title, exam.department, *rooms]
        ).casefold()
        return all(word in text for word in self.q.casefold().split()) or self.q in exam.students


def flagged(draft: Draft) -> set[str]:
    return {code for each in draft.row.marked.unresolved(draft.breaches) for code in each.events}


def cells(draft: Draft, view: View, periods: Collection[str] | None = None) -> dict[str, Any]:
    """Each period's cell by its code, or only those of these periods. Unplaced exams are at ""."""
    broken, pinned = (
        flagged(draft),
        {*draft.row.marked.pinned, *(p.exam for p in draft.problem.pins)},
    )
    found: dict[str, Any] = {
        period.code: {"slot": slot, "period": period, "chips": [], "exams": 0, "students": 0}
        for slot, period in enumerate(draft.problem.periods)
        if periods is None or period.code in periods
    } | {"": {"chips": [], "exams": 0, "students": 0}}
    for exam in sorted(draft.problem.exams, key=lambda exam: (exam.code not in broken, exam.code)):
        placement = draft.placements.get(exam.code, Placement(""))
        if cell := found.get(placement.period):
            cell["exams"] += 1
            cell["students"] += exam.size
            rooms = [room for room, _ in placement.seats]
            if view.shows(exam, rooms):
                marks = exam.code in broken, exam.code in pinned
                cell["chips"].append(
                    Chip(exam.code, exam.title, ", ".join(rooms), exam.size, *marks)
                )
    return found


def grid(draft: Draft, view: View) -> dict[str, Any]:
    by_period, frame = cells(draft, view), exam_grid(draft.problem, {})
    rows = [
        (row.label, [cell and by_period[cell.code] for cell in row.cells]) for row in frame.rows
    ]
    context = {"columns": frame.columns, "rows": rows, "unplaced": by_period[""]["chips"]}
    sittings = [cell for label, row in rows if label == view.day for cell in row if cell]
    if sittings and draft.problem.rooms:
        context |= {"sittings": sittings, "rooms": _by_room(draft, view, sittings)}
    return context


def _by_room(draft: Draft, view: View, sittings: list[Any]) -> list[Any]:
    chips, seated = defaultdict(list), defaultdict[tuple[str, str], int](int)
    for placement in draft.placements.values():
        for name, seats in placement.seats:
            seated[placement.period, name] += seats
    for cell in sittings:
        for chip in cell["chips"]:
            for name, _ in draft.placements[chip.code].seats:
                chips[cell["period"].code, name].append(chip)
    codes = [cell["period"].code for cell in sittings]
    return [
        (
            room,
            [
                (at, chips[at, room.code], seated[at, room.code], at in room.unavailable)
                for at in codes
            ],
        )
        for room in draft.problem.rooms
        if view.room in ("", room.code)
    ]


def status(draft: Draft) -> dict[str, Any]:
    notes = draft.row.marked.resolved
    breaches = [(each, key_of(each), notes.get(key_of(each))) for each in draft.breaches]
    breaches.sort(key=lambda each: bool(each[2]))
    return {
        "totals": draft.totals,
        "breaches": breaches[:BREACHES_SHOWN],
        "breach_count": len(breaches),
        "open_count": sum(not note for _, _, note in breaches),
        "undo": draft.undoable(),
        "redo": draft.redoable(),
    }


def hints(draft: Draft, code: str) -> dict[str, Any]:
    """What a move of the exam would do in each period."""
    from solver.exams.editing.previews import preview

    at, periods = draft.exam(code), draft.problem.periods
    with draft.bench() as bench:
        previews = {} if at in bench.pinned else {each.slot: each for each in preview(bench, at)}
    found = [(slot, period, previews.get(slot)) for slot, period in enumerate(periods)]
    return {"exam": draft.problem.exams[at], "hints": found}


def panel(draft: Draft, code: str) -> dict[str, Any]:
    from solver.exams.editing.advice import best_moves, worst_neighbours

    at, problem = draft.exam(code), draft.problem
    times = {period.code: when(period.start) for period in problem.periods}
    with draft.bench() as bench:
        moves = [] if at in bench.pinned else best_moves(bench, at)
        neighbours = [
            (problem.exams[other].code, many) for other, many in worst_neighbours(bench, at)
        ]
    here = draft.placements.get(code)
    ways = [
        {
            "period": (period := problem.periods[each.slot].code),
            "time": times[period],
            "change": each.change,
            "others": [(c, times[p.period]) for c, p in each.placements.items() if c != code],
        }
        for each in moves
    ]
    return {
        "exam": problem.exams[at],
        "placement": here,
        "time": here and times[here.period],
        "used": [room for room, _ in here.seats] if here else [],
        "all_rooms": problem.rooms,
        "beside": [
            (other, ", ".join(room for room, _ in theirs.seats))
            for other, theirs in sorted(draft.placements.items())
            if here and theirs.period == here.period and other != code
        ],
        "pinned": code in draft.row.marked.pinned,
        "plan_pin": next((pin for pin in problem.pins if pin.exam == code), None),
        "rules": [describe(rule) for rule in problem.rules if code in rule.exams],
        "neighbours": [(c, many, times[draft.placements[c].period]) for c, many in neighbours],
        "best": ways[:MOVES_SHOWN],
        "other_ways": ways[MOVES_SHOWN:],
    }


def filters(draft: Draft) -> dict[str, Any]:
    problem = draft.problem
    return {
        "departments": sorted({exam.department for exam in problem.exams} - {""}),
        "room_codes": [room.code for room in problem.rooms],
        "days": [row.label for row in exam_grid(problem, {}).rows],
    }
