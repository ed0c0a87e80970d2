"""What picking up and dropping mean. Each kind's `editor.py` names its class as `EDITOR`."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Generic

from solver.core.placements import Placement, Timetable
from solver.core.problem import ProblemT
from solver.core.words import counted
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview, move, preview
from timetabler.editing.chips import PALETTE, Chip, Contents, Filters
from timetabler.editing.drafts import Draft, rooms_in_brief, rooms_of
from timetabler.editing.panels import Limits, Panel, event_panel
from timetabler.registry import optional_part_of
from timetabler.timetables.bookings import NO_ROOM
from timetabler.timetables.frames import Card
from timetabler.wording import with_article


class Editor(Generic[ProblemT]):
    """Events are picked up, and dropped on slots. A kind overrides whatever differs for it."""

    shows_target_codes = True
    makers_of_way = "others"  # in "even with a few others making way"

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.display = draft.display
        self.problem: ProblemT = draft.problem

    @property
    def picked_up(self) -> str:
        """What the user picks up, with its article."""
        return with_article(self.display.event)

    @property
    def dropped_on(self) -> str:
        """The noun for a target."""
        return self.display.slot

    @property
    def palette_heading(self) -> str:
        return f"Without a {self.display.slot}"

    def targets_of(self, events: Collection[str]) -> set[str]:
        """Return the codes of the targets on which these events lie."""
        placements = self.draft.placements
        return {placements[code].slot for code in events if code in placements}

    def contents(self, filters: Filters, targets: Collection[str]) -> dict[str, Contents]:
        """Return what lies on each of these targets. Unplaced events lie on the PALETTE."""
        broken = self.draft.broken_events()
        pinned = {*self.draft.timetable.marked.pinned, *(pin.event for pin in self.problem.pins)}
        chips = defaultdict(list)
        seats: Counter[str] = Counter()
        cards = self.display.cards(self.problem)
        for card in sorted(cards, key=lambda card: (card.code not in broken, card.code)):
            placement = self.draft.placements.get(card.code, Placement(PALETTE))
            if placement.slot not in targets:
                continue
            seats[placement.slot] += self.seats_needed(card, placement)
            rooms = rooms_of(placement)
            if not filters.shows(card, rooms):
                continue
            size = counted(card.size, self.display.person) if card.size else ""
            where = rooms if card.needs_room else [NO_ROOM]
            chip = Chip(
                code=card.code,
                tooltip=" · ".join(part for part in [card.title, size, *where] if part),
                broken=card.code in broken,
                pinned=card.code in pinned,
            )
            chips[placement.slot].append(chip)
        return {
            code: Contents(chips[code], summary=counted(seats[code], "seat") if seats[code] else "")
            for code in targets
        }

    def seats_needed(self, card: Card, placement: Placement) -> int:
        return card.size

    def seats_in_use(self, targets: Collection[str]) -> Counter[tuple[str, str]]:
        """Return how many seats are filled on these targets, by target and room."""
        in_use: Counter[tuple[str, str]] = Counter()
        for placement in self.draft.placements.values():
            if placement.slot in targets:
                for room, seats in placement.seats:
                    in_use[placement.slot, room] += seats
        return in_use

    def drop(self, code: str, *, target: str, room: str = "") -> Timetable:
        """Return the new placements when a chip is dropped on a target, and perhaps on a room."""
        draft = self.draft
        event = draft.event_index(code)
        slot = draft.slot_index(target)
        placements: Timetable = {}
        if draft.slot_of(code) != target:
            with draft.evaluator() as evaluator:
                placements = move(evaluator, event, slot)
        if room and self.limits(event).most_rooms:
            wanted = {code: (target, [room])}
            placements |= draft.parts.seat(self.problem, draft.placements | placements, wanted)
        return placements

    def describe_move(self, placements: Timetable) -> str:
        """Return the line of the history for these new placements."""
        steps = [
            f"{code} from {_where(self.draft.placements.get(code))} to {_where(placement)}"
            for code, placement in placements.items()
        ]
        return f"Moved {'; '.join(steps)}"

    def previews(self, evaluator: MoveEvaluator, code: str) -> dict[str, Preview]:
        """Return what dropping a chip would do, by the code of each target that can take it."""
        event = self.draft.event_index(code)
        if event in evaluator.pinned:
            return {}
        return {self.problem.slots[each.slot].code: each for each in preview(evaluator, event)}

    def panel(self, code: str) -> Panel:
        """Return what stands beside the board while a chip is in hand."""
        return event_panel(self.draft, code, self.limits(self.draft.event_index(code)))

    def limits(self, event: int) -> Limits:
        return Limits(rooms=self.problem.rooms)


def editor_of(draft: Draft) -> Editor:
    return editor_class(draft.timetable.plan.kind)(draft)


def editor_class(kind: str) -> type[Editor]:
    return optional_part_of(kind, "editor:EDITOR", type) or Editor


def _where(placement: Placement | None) -> str:
    if placement is None:
        return "nowhere"
    rooms = rooms_in_brief(placement)
    return f"{placement.slot} ({rooms})" if rooms else placement.slot
