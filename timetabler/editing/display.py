"""What the editor's templates show of a draft."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from solver.core.placements import Placement, Timetable
from solver.core.words import counted, plural_of
from solver.exams.rules import describe
from timetabler.editing.drafts import Draft
from timetabler.timetables.grid import Card
from timetabler.timetables.marks import key_of

if TYPE_CHECKING:
    from solver.search.editing.evaluator import MoveEvaluator, Totals

BREACHES_SHOWN = 30
MOVES_SHOWN = 5
COUNTS_SHOWN = 2  # in a preview


@dataclass(frozen=True, slots=True)
class Chip:
    """Something that can be picked up."""

    code: str
    about: str
    broken: bool = False
    pinned: bool = False
    label: str = ""  # if it is not the code


@dataclass(frozen=True)
class View:
    """The user's filters. With a `day`, the board shows that row of its frame by room."""

    q: str
    department: str
    room: str
    day: str

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "View":
        return cls(*(given.get(name, "").strip() for name in ("q", "department", "in_room", "day")))

    def shows(self, card: Card, rooms: list[str]) -> bool:
        if self.department not in ("", card.group) or self.room not in ("", *rooms):
            return False
        if not self.q:
            return True
        text = " ".join([card.code, *card.also, card.title, card.group, *card.staff, *rooms])
        words = self.q.casefold().split()
        return all(word in text.casefold() for word in words) or self.q in card.people


def effect(evaluator: "MoveEvaluator", change: "Totals") -> str:
    changed = [(many, evaluator.nouns[rule]) for rule, many in change.counts.items() if many]
    words = [f"{n:+,} {noun if abs(n) == 1 else plural_of(noun)}" for n, noun in changed]
    return ", ".join([*words[:COUNTS_SHOWN], f"cost {change.cost:+,.2f}".removesuffix(".00")])


class Display:
    """Events are picked up, and dropped on slots."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.problem, self.layout = draft, draft.problem, draft.layout

    def flagged(self) -> set[str]:
        unresolved = self.draft.row.marked.unresolved(self.draft.breaches)
        return {code for each in unresolved for code in each.events}

    def targets_of(self, events: Collection[str]) -> set[str]:
        return {
            self.draft.placements[code].period for code in events if code in self.draft.placements
        }

    def chips(self, view: View, wanted: Collection[str]) -> dict[str, tuple[list[Chip], str]]:
        """The chips and summary of each wanted target. What is on none is at ""."""
        broken = self.flagged()
        pinned = {*self.draft.row.marked.pinned, *(pin.exam for pin in self.problem.pins)}
        chips, sizes = defaultdict(list), defaultdict(list)
        cards = self.layout.cards(self.problem)
        for card in sorted(cards, key=lambda card: (card.code not in broken, card.code)):
            at = self.draft.placements.get(card.code, Placement(""))
            if at.period in wanted:
                sizes[at.period].append(card.size)
                if view.shows(card, rooms := [room for room, _ in at.seats]):
                    seats = counted(card.size, "student") if card.size else ""
                    about = " · ".join(filter(None, [card.title, seats, *rooms]))
                    chips[at.period].append(
                        Chip(card.code, about, card.code in broken, card.code in pinned)
                    )
        return {
            code: (chips[code], counted(sum(sizes[code]), "seat") if any(sizes[code]) else "")
            for code in wanted
        }

    def cells(self, view: View, wanted: Collection[str] | None = None) -> dict[str, Any]:
        targets = self.draft.frame.targets
        found = self.chips(view, {"", *(t.code for t in targets)} if wanted is None else wanted)
        numbered = {target.code: (at, target) for at, target in enumerate(targets)}
        return {
            code: {"chips": chips, "summary": summary}
            | dict(zip(("number", "target"), numbered.get(code, ()), strict=False))
            for code, (chips, summary) in found.items()
        }

    def board(self, view: View) -> dict[str, Any]:
        cells, frame = self.cells(view), self.draft.frame
        rows = [(label, [[cells[t.code] for t in box] for box in row]) for label, row in frame.rows]
        context = {"frame": frame, "rows": rows, "unplaced": cells[""]["chips"]}
        sittings = [cell for label, row in rows if label == view.day for box in row for cell in box]
        if sittings and self.problem.rooms:
            context |= {"sittings": sittings, "rooms": self._by_room(view, sittings)}
        return context

    def _by_room(self, view: View, sittings: list[Any]) -> list[Any]:
        chips, seated = defaultdict(list), defaultdict[tuple[str, str], int](int)
        for placement in self.draft.placements.values():
            for name, seats in placement.seats:
                seated[placement.period, name] += seats
        for cell in sittings:
            for chip in cell["chips"]:
                for name, _ in self.draft.placements[chip.code].seats:
                    chips[cell["target"].code, name].append(chip)
        codes = [cell["target"].code for cell in sittings]
        return [
            (
                room,
                [
                    (c, chips[c, room.code], seated[c, room.code], c in room.unavailable)
                    for c in codes
                ],
            )
            for room in self.problem.rooms
            if view.room in ("", room.code)
        ]

    def filters(self) -> dict[str, Any]:
        return {
            "departments": sorted({card.group for card in self.layout.cards(self.problem)} - {""}),
            "room_codes": [room.code for room in self.problem.rooms],
        }

    def status(self) -> dict[str, Any]:
        draft, notes = self.draft, self.draft.row.marked.resolved
        breaches = [(each, key_of(each), notes.get(key_of(each))) for each in draft.breaches]
        breaches.sort(key=lambda each: bool(each[2]))
        with draft.evaluator() as evaluator:
            nouns = {rule: noun for rule, noun in evaluator.nouns.items() if rule != "clash"}
        return {
            "counts": ", ".join(counted(draft.totals.counts[rule], nouns[rule]) for rule in nouns),
            "cost": draft.totals.cost,
            "breaches": breaches[:BREACHES_SHOWN],
            "breach_count": len(breaches),
            "open_count": sum(not note for _, _, note in breaches),
            "undo": draft.undoable(),
            "redo": draft.redoable(),
        }

    def dropped(self, code: str, target: str, room: str) -> Timetable:
        """The new placements when this is dropped there."""
        from solver.search.editing.previews import move

        draft, placements = self.draft, {}
        event, slot = draft.event(code), draft.slot(target)
        if draft.placements.get(code, Placement("")).period != target:
            with draft.evaluator() as evaluator:
                placements = move(evaluator, event, slot)
        if room:
            wanted = {code: (target, [room])}
            placements |= draft.parts.seat(self.problem, draft.placements | placements, wanted)
        return placements

    def previews(self, evaluator: "MoveEvaluator", code: str) -> dict[str, Any]:
        """What dropping this on each target would do."""
        from solver.search.editing.previews import preview

        at = self.draft.event(code)
        found = () if at in evaluator.pinned else preview(evaluator, at)
        return {self.problem.slots[each.slot].code: each for each in found}

    def hints(self, code: str) -> dict[str, Any]:
        with self.draft.evaluator() as evaluator:
            previews = self.previews(evaluator, code)
        hints = [
            (number, target, each, effect(evaluator, each.change))
            for number, target in enumerate(self.draft.frame.targets)
            if (each := previews.get(target.code))
        ]
        return {"code": code, "hints": hints}

    def panel(self, code: str) -> dict[str, Any]:
        from solver.search.editing.advice import best_moves

        draft, problem, at = self.draft, self.problem, self.draft.event(code)
        times = {slot.code: slot.label for slot in problem.slots}
        with draft.evaluator() as evaluator:
            moves = [] if at in evaluator.pinned else best_moves(evaluator, at)
            neighbours = [
                (problem.events[e].code, why) for e, why in evaluator.worst_neighbours(at)
            ]
        here = draft.placements.get(code)
        ways = [
            {
                "period": (slot := problem.slots[each.slot]).code,
                "time": slot.label,
                "effect": effect(evaluator, each.change),
                "others": [
                    (other, to.room if to.period == was.period else times[to.period])
                    for other, to in each.placements.items()
                    if other != code and (was := draft.placements.get(other, Placement("")))
                ],
            }
            for each in moves
        ]
        allowed = getattr(problem.events[at], "rooms", None)
        return {
            "card": self.layout.cards(problem)[at],
            "placement": here,
            "time": here and times[here.period],
            "used": [room for room, _ in here.seats] if here else [],
            "all_rooms": [
                room for room in problem.rooms if allowed is None or room.code in allowed
            ],
            "most_rooms": getattr(problem, "most_rooms", 1),
            "beside": [
                (other, ", ".join(room for room, _ in theirs.seats))
                for other, theirs in sorted(draft.placements.items())
                if here and theirs.period == here.period and other != code and theirs.seats
            ],
            "pinned": code in draft.row.marked.pinned,
            "plan_pin": next((pin for pin in problem.pins if pin.exam == code), None),
            "rules": [describe(r) for r in getattr(problem, "rules", ()) if code in r.exams],
            "neighbours": [
                (c, why, times[draft.placements[c].period]) for c, why in neighbours[:MOVES_SHOWN]
            ],
            "best": ways[:MOVES_SHOWN],
            "other_ways": ways[MOVES_SHOWN:],
        }
