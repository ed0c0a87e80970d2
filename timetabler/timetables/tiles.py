"""A timetable as tiles that show each sitting's load and trouble. It needs no engine.

Pass `season_of(...)` to timetables/tiles.html as `season`, on a page that loads tiles.css.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.core.placements import Timetable as Placements
from solver.core.problem import Problem
from solver.core.words import counted
from timetabler.keeping import Kept
from timetabler.timetables.displays import Display
from timetabler.timetables.frames import Card, Frame, Target
from timetabler.timetables.store import EVENTS_KEPT

MOST_ROWS = 30  # that fit a window; more are set in blocks side by side
MOST_COLUMNS = 9  # of all the blocks together
MOST_NAMED = 6  # people on one tile of a roster
SIGNS = {"blocked": "✕", "worse": "▼", "same": "=", "better": "▲"}


class Layout(NamedTuple):
    """What every timetable of one problem shares."""

    frame: Frame
    targets: Mapping[str, Target]
    cards: Mapping[str, Card]
    strain: Callable[[Placements], Mapping[str, str]] | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Hint:
    """What dropping the thing in hand on a tile would do."""

    tone: str  # blocked, worse, same or better
    words: str  # few enough for a tile
    detail: str
    to: str  # the code that the move is posted with, or "" if the tile has several places
    best: bool = False

    @property
    def says(self) -> str:
        sign = "★" if self.best else SIGNS[self.tone]
        return f"{sign}\N{NO-BREAK SPACE}{self.words[:1].upper()}{self.words[1:]}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Tile:
    target: Target
    state: str  # its classes in tiles.css
    says: str
    note: str
    strain: str = ""  # what the sitting does to people, short of breaking a rule
    tooltip: str
    percent: int  # of its seats or, without those, of the busiest tile's load
    hint: Hint | None = None


TileRow = tuple[str, list[list[Tile]]]  # a label, and the tiles in each column


class Season(NamedTuple):
    columns: Sequence[str]
    blocks: list[list[TileRow]]  # side by side
    holding: bool  # the tiles speak of a move

    @property
    def has_headings(self) -> bool:
        return any(self.columns)


# The problem is kept with its layout, so that its id cannot pass to another.
_layouts = Kept[tuple[Problem, Layout]](
    most=8, room=EVENTS_KEPT, size=lambda kept: len(kept[0].events)
)


def layout_of(display: Display, problem: Problem) -> Layout:
    def work_out() -> tuple[Problem, Layout]:
        frame = display.frame(problem)
        return problem, Layout(
            frame=frame,
            targets={target.code: target for target in (*frame.targets, *frame.undrawn)},
            cards={card.code: card for card in display.cards(problem)},
            strain=display.strain(problem) if display.strain else None,
        )

    # A key of the problem itself would hash every enrolment.
    _, layout = _layouts.get(id(problem), work_out)
    return layout


def events_by_tile(layout: Layout, placements: Placements) -> dict[str, list[str]]:
    """Return the codes of the events on each tile."""
    in_slot = defaultdict(list)
    for code, placement in placements.items():
        in_slot[placement.slot].append(code)
    return {
        code: list(target.events)
        or [event for slot in target.slots or [code] for event in in_slot.get(slot, ())]
        for code, target in layout.targets.items()
    }


def season_of(
    display: Display,
    problem: Problem,
    placements: Placements,
    *,
    broken: Container[str] = (),
    only: Container[str] | None = None,
    hints: Mapping[str, Hint] | None = None,
    home: str = "",
    layout: Layout | None = None,
    events: Mapping[str, Sequence[str]] | None = None,
) -> Season:
    """Lay out a timetable, or `only` some of its events. `broken` ones break a hard rule.

    `hints` are for the events in hand, and `home` is the code of the tile that they lie on.
    An editor gives its own `layout`, and the `events` on each tile.
    """
    layout = layout or layout_of(display, problem)
    on_tiles = events or events_by_tile(layout, placements)
    lying = {target.code: on_tiles[target.code] for target in layout.frame.targets}
    if only is not None:
        lying = {tile: [code for code in held if code in only] for tile, held in lying.items()}
    people = {tile: sum(layout.cards[code].size for code in held) for tile, held in lying.items()}
    loads = people if any(people.values()) else {tile: len(held) for tile, held in lying.items()}
    busiest = max(loads.values(), default=0) or 1
    strains = layout.strain(placements) if layout.strain and only is None and not hints else {}
    by_hour = any(target.slots for target in layout.targets.values())

    def tile_of(target: Target) -> Tile:
        code, held = target.code, lying[target.code]
        note = counted(people[code], display.person) if people[code] else ""
        if target.events and len(held) <= MOST_NAMED:
            slots = (problem.slot_index[placements[at].slot] for at in held if at in placements)
            note = ", ".join(display.slot_label(problem, slot) for slot in slots)
        count, strain = counted(len(held), display.event), strains.get(code, "")
        seats = target.seats if only is None else 0
        tile = Tile(
            target=target,
            state="" if held else "vacant",
            says=count,
            note=note,
            strain=strain,
            tooltip=f"{target.label}: {', '.join(filter(None, [count, note, strain]))}",
            percent=min(100, math.ceil(100 * loads[code] / (seats or busiest))),
        )
        if by_hour and not target.slots:
            # Other slots overlap this one, so a count of its own events would make it seem free.
            count = ""
            tile = replace(tile, says="", note="", tooltip=target.label, percent=0)
        if code == home or home in target.slots:
            return replace(tile, state="home", says="Here now", note=count)
        if hints:
            return _hinted(tile, hints.get(code))
        if breaking := sum(each in broken for each in held):
            says = f"✕ {breaking:,} {'breaks' if breaking == 1 else 'break'} a rule"
            return replace(tile, state="broken", says=says, note=count, strain="")
        return tile

    frame = layout.frame
    rows = [(label, [list(map(tile_of, box)) for box in row]) for label, row in frame.rows]
    blocks = _side_by_side(rows, len(frame.columns)) if any(frame.columns) else [_wrapped(rows)]
    return Season(columns=frame.columns, blocks=blocks, holding=bool(hints))


def _hinted(tile: Tile, hint: Hint | None) -> Tile:
    if hint is None:
        tooltip = f"{tile.target.label}: it cannot go here"
        return replace(tile, state="barred", note="", tooltip=tooltip)
    return replace(
        tile,
        state=f"{hint.tone} best" if hint.best else hint.tone,
        says=hint.says,
        note=tile.says,
        tooltip=f"{tile.target.label}: {hint.detail}",
        hint=hint,
    )


def _side_by_side(rows: list[TileRow], columns: int) -> list[list[TileRow]]:
    blocks = max(1, min(math.ceil(len(rows) / MOST_ROWS), MOST_COLUMNS // columns))
    height = math.ceil(len(rows) / blocks)
    return [rows[first : first + height] for first in range(0, len(rows), height)]


def _wrapped(rows: list[TileRow]) -> list[TileRow]:
    """Break rows that have no columns into lines, so that tiles are about twice as wide as high."""
    runs = [(label, [tile for box in boxes for tile in box]) for label, boxes in rows]
    width = max(4, math.ceil(math.sqrt(0.6 * sum(len(tiles) for _, tiles in runs))))
    lines = []
    for label, tiles in runs:
        for first in range(0, len(tiles), width):
            boxes = [tiles[at : at + 1] for at in range(first, first + width)]
            lines.append(("" if first else label, boxes))
    return lines
