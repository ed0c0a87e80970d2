"""What the templates of the editor's board show: its cells, its filters and its hints."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.core.placements import Room
from solver.core.words import counted
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview
from timetabler.editing.chips import PALETTE, Chip, Contents, Filters
from timetabler.editing.drafts import Draft, rooms_of
from timetabler.editing.editors import Editor
from timetabler.editing.panels import describe_effect
from timetabler.timetables.frames import Target, groups_in


@dataclass(frozen=True, kw_only=True)
class TargetCell:
    """A target and what lies on it. Its `number` is in the ids by which htmx replaces it."""

    number: int
    target: Target
    chips: list[Chip]
    summary: str


class RoomUse(NamedTuple):
    """One room in one slot."""

    target: str
    chips: list[Chip]
    seated: int
    closed: bool


class Hint(NamedTuple):
    """What dropping the chip in hand on one target would do."""

    number: int
    target: Target
    preview: Preview
    effect: str


def whole_board(editor: Editor, filters: Filters) -> dict[str, object]:
    """Return the context of editing/grid.html."""
    frame = editor.draft.frame
    contents = editor.contents(filters, {PALETTE, *(target.code for target in frame.targets)})
    cells = {cell.target.code: cell for cell in _cells(editor.draft, contents)}
    rows = []
    sittings = []
    for label, row in frame.rows:
        boxes = [[cells[target.code] for target in box] for box in row]
        rows.append((label, boxes))
        if label == filters.day:
            sittings = [cell for box in boxes for cell in box]
    context: dict[str, object] = {"frame": frame, "rows": rows, "palette": contents[PALETTE].chips}
    if sittings and editor.problem.rooms:
        context["sittings"] = sittings
        context["rooms"] = _by_room(editor, filters, sittings)
        roomless = [_without_rooms(editor.draft, cell) for cell in sittings]
        if any(use.chips for use in roomless):
            context["roomless"] = roomless
    return context


def some_cells(editor: Editor, filters: Filters, targets: Collection[str]) -> list[TargetCell]:
    return _cells(editor.draft, editor.contents(filters, targets))


def filter_choices(draft: Draft) -> dict[str, object]:
    cards = draft.display.cards(draft.problem)
    groups = {group for card in cards for group in groups_in(card.group) if group}
    return {"groups": sorted(groups), "room_codes": [room.code for room in draft.problem.rooms]}


def hints(editor: Editor, code: str) -> list[Hint]:
    with editor.draft.evaluator() as evaluator:
        previews = editor.previews(evaluator, code)
        return [
            Hint(number, target, preview, _effect(evaluator, preview))
            for number, target in enumerate(editor.draft.frame.targets)
            if (preview := previews.get(target.code))
        ]


def _effect(evaluator: MoveEvaluator, preview: Preview) -> str:
    effect = describe_effect(evaluator, preview.change)
    if preview.reroomed:
        return f"{effect}, new rooms for {counted(preview.reroomed, 'other')}"
    return effect


def _cells(draft: Draft, contents: dict[str, Contents]) -> list[TargetCell]:
    return [
        TargetCell(number=number, target=target, chips=held.chips, summary=held.summary)
        for number, target in enumerate(draft.frame.targets)
        if (held := contents.get(target.code))
    ]


def _without_rooms(draft: Draft, cell: TargetCell) -> RoomUse:
    chips = [chip for chip in cell.chips if not draft.placements[chip.code].seats]
    return RoomUse(target=cell.target.code, chips=chips, seated=0, closed=False)


def _by_room(
    editor: Editor, filters: Filters, sittings: Sequence[TargetCell]
) -> list[tuple[Room, list[RoomUse]]]:
    """Return each room with its use in each of these sittings."""
    draft = editor.draft
    chips = defaultdict(list)
    for cell in sittings:
        for chip in cell.chips:
            for room_code in rooms_of(draft.placements[chip.code]):
                chips[cell.target.code, room_code].append(chip)
    slots = [cell.target.code for cell in sittings]
    seated = editor.seats_in_use(slots)
    rows = []
    for room in draft.problem.rooms:
        if filters.room and filters.room != room.code:
            continue
        uses = [
            RoomUse(
                target=slot,
                chips=chips[slot, room.code],
                seated=seated[slot, room.code],
                closed=slot in room.unavailable,
            )
            for slot in slots
        ]
        rows.append((room, uses))
    return rows
