"""A timetable as tiles that show each sitting's load and trouble. It needs no engine.

Pass `season_of(...)` to timetables/tiles.html as `season`, on a page that loads tiles.css.
"""

import math
from collections import defaultdict, deque
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.core.placements import Timetable as Placements
from solver.core.problem import Problem
from solver.core.words import counted
from timetabler.timetables.displays import Display
from timetabler.timetables.frames import Card, Frame, Target

MOST_ROWS = 30  # that fit a window; more are set in blocks side by side
MOST_COLUMNS = 9  # of all the blocks together


class Layout(NamedTuple):
    """What every timetable of one problem shares."""

    frame: Frame
    targets: Mapping[str, Target]
    cards: Mapping[str, Card]


@dataclass(frozen=True, slots=True, kw_only=True)
class Hint:
    """What dropping the thing in hand on a tile would do."""

    tone: str  # blocked, worse, same or better
    words: str  # few enough for a tile
    detail: str
    to: str  # the code that the move is posted with
    best: bool = False

    @property
    def sign(self) -> str:
        return {"blocked": "✕", "worse": "▼", "same": "=", "better": "▲"}[self.tone]


@dataclass(frozen=True, slots=True, kw_only=True)
class Tile:
    target: Target
    count: int  # of its events
    count_words: str
    load_words: str
    percent: int  # of its seats or, without those, of the busiest tile's load
    broken: int  # events that break a hard rule
    hint: Hint | None = None


class Season(NamedTuple):
    """Blocks of rows. Each row has a label, and a list of tiles for each column."""

    columns: Sequence[str]
    blocks: list[list[tuple[str, list[list[Tile]]]]]
    packed: bool  # some row has several tiles in one column


_layouts: deque[tuple[Problem, Layout]] = deque(maxlen=2)  # as many as the store keeps problems


def layout_of(display: Display, problem: Problem) -> Layout:
    # A cache keyed by the problem would have to hash every enrolment, so this goes by identity.
    for known, layout in list(_layouts):
        if known is problem:
            return layout
    frame = display.frame(problem)
    layout = Layout(
        frame=frame,
        targets={target.code: target for target in frame.targets},
        cards={card.code: card for card in display.cards(problem)},
    )
    _layouts.append((problem, layout))
    return layout


def events_by_tile(layout: Layout, placements: Placements) -> dict[str, list[str]]:
    """Return the codes of the events on each tile."""
    in_slot = defaultdict(list)
    for code, placement in placements.items():
        in_slot[placement.slot].append(code)
    return {code: list(target.events) or in_slot[code] for code, target in layout.targets.items()}


def season_of(
    display: Display,
    problem: Problem,
    placements: Placements,
    *,
    broken: Container[str] = (),
    only: Container[str] | None = None,
    hints: Mapping[str, Hint] | None = None,
) -> Season:
    """Lay out a timetable, or `only` some of its events. `broken` ones break a hard rule."""
    layout = layout_of(display, problem)
    events = events_by_tile(layout, placements)
    if only is not None:
        events = {tile: [code for code in held if code in only] for tile, held in events.items()}
    people = {tile: sum(layout.cards[code].size for code in held) for tile, held in events.items()}
    loads = people if any(people.values()) else {tile: len(held) for tile, held in events.items()}
    busiest = max(loads.values(), default=0) or 1

    def tile_of(target: Target) -> Tile:
        held = events[target.code]
        seats = target.seats if only is None else 0
        return Tile(
            target=target,
            count=len(held),
            count_words=counted(len(held), display.event),
            load_words=counted(people[target.code], display.person) if people[target.code] else "",
            percent=min(100, math.ceil(100 * loads[target.code] / (seats or busiest))),
            broken=sum(code in broken for code in held),
            hint=hints.get(target.code) if hints else None,
        )

    frame = layout.frame
    rows = [(label, [list(map(tile_of, box)) for box in row]) for label, row in frame.rows]
    blocks = min(math.ceil(len(rows) / MOST_ROWS), MOST_COLUMNS // max(len(frame.columns), 1))
    height = math.ceil(len(rows) / max(blocks, 1)) or 1
    return Season(
        columns=frame.columns,
        blocks=[rows[first : first + height] for first in range(0, len(rows), height)],
        packed=any(len(box) > 1 for _, row in rows for box in row),
    )
