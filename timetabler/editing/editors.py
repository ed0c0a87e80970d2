"""What picking up and dropping mean. Each kind's `editor.py` names its class as `EDITOR`."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Generic

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.core.problem import ProblemT
from solver.core.words import counted
from solver.search.editing.evaluator import MoveEvaluator, Totals
from solver.search.editing.previews import Preview, move, preview
from timetabler.editing.drafts import Draft, rooms_in_brief, rooms_of
from timetabler.editing.panels import (
    Limits,
    OtherGroup,
    Panel,
    Words,
    describe_effect,
    event_panel,
    tone_of,
)
from timetabler.editing.rows import Filters, Row
from timetabler.editing.together import move_together, preview_together
from timetabler.registry import optional_part_of
from timetabler.timetables.bookings import NO_ROOM
from timetabler.timetables.frames import Card, Frame, Target, Week, groups_in
from timetabler.timetables.tiles import events_by_tile, layout_of

MOVES_NAMED = 8  # in one line of the history


class Editor(Generic[ProblemT]):
    """Events are picked up, and dropped on slots. A kind overrides whatever differs for it."""

    makers_of_way = "others"  # in "even with a few others making way"
    moves_heading = "Best moves"
    move_verb = "Move"
    moves_together = True  # several events can be dropped on one tile at once
    rule_table = ""  # the plan's table of rules, if one can name several events

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.display = draft.display
        self.problem: ProblemT = draft.problem
        self.layout = layout_of(draft.display, draft.problem)

    @property
    def palette_heading(self) -> str:
        return f"Without a {self.display.slot}"

    @cached_property
    def pinned(self) -> set[str]:
        return {*self.draft.timetable.marked.pinned, *(pin.event for pin in self.problem.pins)}

    @cached_property
    def groups(self) -> list[str]:
        names = {card.group for card in self.layout.cards.values()}
        return sorted({group for name in names for group in groups_in(name) if group})

    @property
    def weeks(self) -> Sequence[Week]:
        """The weeks that can be shown one at a time. There are none if all are alike."""
        return ()

    def is_held(self, code: str, week: Week, weekday: int | None = None) -> bool:
        """Return whether a placed event meets in a week, or on one day of it."""
        return True

    def held_at_once(self, code: str) -> list[str]:
        """Return the other events that are held while this one is."""
        slot = self.draft.slot_of(code)
        placements = self.draft.placements
        return [other for other in placements if other != code and placements[other].slot == slot]

    def events_by_tile(self, week: Week | None) -> dict[str, list[str]]:
        """Return the codes of the events on each tile, in one week or in any."""
        return events_by_tile(self.layout, self.draft.placements)

    def frame_for(self, places: Sequence[str], week: Week | None) -> Frame:
        """Return the tiles to draw. `places` are those of what is in hand, with its own last."""
        return self.layout.frame

    def can_pick_up(self, code: str) -> bool:
        return code in self.layout.cards

    def tile_of(self, code: str) -> str:
        """Return the code of the tile on which something lies, or "" if it lies on none."""
        return self.draft.slot_of(code)

    def tile_at(self, to: str) -> str:
        """Return the code of the tile that holds a place to drop on."""
        return to

    def when(self, code: str) -> str:
        """Return the label of the tile on which something lies, or "" if it lies on none."""
        target = self.layout.targets.get(self.tile_of(code))
        return target.label if target else ""

    def name(self, code: str) -> str:
        """Return an event's title and code, for a sentence."""
        title = self.layout.cards[code].title
        return f"{title} ({code})" if title else code

    def slot_name(self, slot: str) -> str:
        target = self.layout.targets.get(slot)
        return target.label if target else self.draft.slot_label(slot)

    def row(self, code: str, *, broken: bool = False) -> Row:
        card = self.layout.cards[code]
        placement = self.draft.placements.get(code)
        rooms = rooms_of(placement) if placement else []
        where = f"{rooms[0]} +{len(rooms) - 1}" if len(rooms) > 2 else ", ".join(rooms)
        codes = " / ".join([code, *card.other_codes])
        details = [codes if card.title else "", where if card.needs_room else NO_ROOM, card.group]
        return Row(
            code=code,
            title=card.title or codes,
            detail=" · ".join(filter(None, details)),
            group=card.group,
            size=card.size,
            broken=broken,
            pinned=code in self.pinned,
        )

    @property
    def prompt(self) -> str:
        """What to do next, while nothing is open."""
        return "Pick one up, and every tile says what moving it there would do."

    def palette(self) -> list[Row]:
        """Return what can be picked up but lies on no tile."""
        return [self.row(code) for code in self.layout.cards if code not in self.draft.placements]

    def matching(self, filters: Filters) -> set[str]:
        """Return the events that pass the filters."""
        found = set()
        for code, card in self.layout.cards.items():
            target = self.layout.targets.get(self.tile_of(code))
            # Older addresses have the year after the day.
            if filters.day and not (target and f"{filters.day} ".startswith(f"{target.row} ")):
                continue
            if self.passes(card, filters):
                found.add(code)
        return found

    def passes(self, card: Card, filters: Filters) -> bool:
        placement = self.draft.placements.get(card.code)
        return filters.shows(card, rooms_of(placement) if placement else [])

    def summary(self, target: Target, codes: Sequence[str]) -> str:
        """Return words such as "21 exams · 616 of 1,630 seats"."""
        cards, placements = self.layout.cards, self.draft.placements
        words = counted(len(codes), self.display.event)
        seats = sum(self.seats_needed(cards[code], placements[code]) for code in codes)
        if target.seats:
            return f"{words} · {seats:,} of {counted(target.seats, 'seat')}"
        return f"{words} · {counted(seats, 'seat')}" if seats else words

    def seats_needed(self, card: Card, placement: Placement) -> int:
        return card.size

    def seats_in_use(
        self, targets: Collection[str], rooms: Collection[str]
    ) -> Counter[tuple[str, str]]:
        """Return how many seats are filled in these rooms on these targets, by target and room."""
        in_use: Counter[tuple[str, str]] = Counter()
        for placement in self.draft.placements.values():
            if placement.slot in targets:
                for room, seats in placement.seats:
                    if room in rooms:
                        in_use[placement.slot, room] += seats
        return in_use

    def drop(self, code: str, *, target: str, room: str = "") -> Timetable:
        """Return the new placements when an event is dropped on a target, and perhaps on a room."""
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

    def drop_together(self, codes: Sequence[str], *, target: str) -> Timetable:
        """Return the new placements when several events are dropped on one target."""
        events = [self.draft.event_index(code) for code in codes]
        slot = self.draft.slot_index(target)
        with self.draft.evaluator() as evaluator:
            return move_together(evaluator, events, slot)

    def other_groups(self, code: str, person: str) -> list[OtherGroup]:
        """Return where one of an event's people could go instead."""
        return []

    def regroup(self, person: str, *, to: str) -> tuple[Timetable, str]:
        """Return the new placements when a person moves to a group, and the line of the history."""
        raise ProblemError(f"The {self.display.events} of this plan have no groups.")

    def describe_move(self, placements: Timetable) -> str:
        """Return the line of the history for these new placements."""
        steps = []
        # Those that only change rooms to make way come last.
        for code in sorted(placements, key=lambda at: placements[at].slot == self.tile_of(at)):
            placement = placements[code]
            rooms = rooms_in_brief(placement)
            if placement.slot == self.tile_of(code):
                steps.append(f"{self.name(code)} to {rooms or 'no room'}")
                continue
            step = f"{self.name(code)} from {self.when(code) or 'nowhere'}"
            step += f" to {self.slot_name(placement.slot)}"
            steps.append(f"{step}, in {rooms}" if rooms else step)
        if len(steps) > MOVES_NAMED:
            steps[MOVES_NAMED:] = [f"and {len(steps) - MOVES_NAMED:,} more"]
        return f"Moved {'; '.join(steps)}"

    def previews(self, evaluator: MoveEvaluator, codes: Sequence[str]) -> dict[str, Preview]:
        """Return what dropping these would do, by the code of each place that can take them."""
        events = [self.draft.event_index(code) for code in codes]
        if not evaluator.pinned.isdisjoint(events):
            return {}
        if len(events) > 1:
            found = preview_together(evaluator, events)
        else:
            found = preview(evaluator, events[0])
        return {self.problem.slots[each.slot].code: each for each in found}

    def obstacle_in_brief(
        self, evaluator: MoveEvaluator, preview: Preview, codes: Sequence[str]
    ) -> str:
        """Say why a move would break a hard rule, in few enough words for a tile."""
        return preview.reasons[0]

    def words_for(self, evaluator: MoveEvaluator, change: Totals, placements: Timetable) -> Words:
        """Say what a move would do. `placements` are the new ones, if the preview has them."""
        brief = self.effect_in_brief(evaluator, change)
        return Words(brief=brief, fuller=brief, detail=describe_effect(evaluator, change))

    def effect_in_brief(self, evaluator: MoveEvaluator, change: Totals) -> str:
        """Say what a move would do, in few enough words for a tile."""
        tone = tone_of(change)
        counts = [(rule, count) for rule, count in change.counts.items() if count]
        telling = [each for each in counts if (each[1] < 0) == (tone == "better")]
        if change.distance < 0:
            worse = [self.count_in_brief(evaluator, *each) for each in counts if each[1] > 0]
            return f"helps, {worse[0]}" if worse else "helps a broken rule"
        if tone == "same" and not counts:
            return "no change"
        words = self.count_in_brief(evaluator, *telling[0]) if telling else f"{tone} overall"
        if tone == "better" and counts and counts[0] not in telling:  # something graver gets worse
            return f"{words}, {self.count_in_brief(evaluator, *counts[0])}"
        return words

    def count_in_brief(self, evaluator: MoveEvaluator, rule: str, change: int) -> str:
        return evaluator.describe(rule, change)

    def panel(self, code: str, *, with_moves: bool) -> Panel:
        """Return what stands beside the tiles while something is in hand."""
        return event_panel(self, code, with_moves=with_moves)

    def limits(self, event: int) -> Limits:
        return Limits(rooms=self.problem.rooms)


def editor_of(draft: Draft) -> Editor:
    return editor_class(draft.timetable.plan.kind)(draft)


def editor_class(kind: str) -> type[Editor]:
    return optional_part_of(kind, "editor:EDITOR", type) or Editor
