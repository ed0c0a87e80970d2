"""A problem's patterns and rooms as arrays."""

from collections.abc import Iterable
from datetime import date
from itertools import product

import numpy as np

from solver.core.compiled.base import ragged, true_columns
from solver.core.compiled.generic import NOWHERE
from solver.sections.board.model import UNLIKE, Rooms, Times
from solver.sections.offers import offers_of
from solver.sections.problem import SectionProblem
from solver.sections.times import LONG_WAIT, NEVER, Block

_BIT_COUNTS = np.array([days.bit_count() for days in range(128)], np.int16)


def as_bits(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in numbers)


class HourTable:
    """The patterns' different hours, as (H, most blocks) arrays. A block of no days is padding."""

    def __init__(self, problem: SectionProblem) -> None:
        numbers: dict[tuple[Block, ...], int] = {}
        times = problem.pattern_times.values()
        self.of_pattern = [numbers.setdefault(time.blocks, len(numbers)) for time in times]
        table = np.zeros((3, len(numbers), max(map(len, numbers))), np.int16)
        for row, blocks in enumerate(numbers):
            for column, block in enumerate(blocks):
                table[:, row, column] = as_bits(block.days), block.start, block.end
        self.days, self.start, self.end = table

    def overlapping(self, block: Block) -> np.ndarray:
        """Return (H) whether each overlaps the block."""
        on_its_days = self.days & as_bits(block.days) != 0
        return (on_its_days & (self.start < block.end) & (block.start < self.end)).any(axis=1)


def encode_times(problem: SectionProblem, table: HourTable, longest_journey: int) -> Times:
    points = np.zeros((len(problem.events), len(problem.slots)), np.int32)
    for row, offer in zip(points, offers_of(problem), strict=True):
        weights = offer.patterns.weights
        row[[problem.slot_index[code] for code in weights]] = list(weights.values())
    dates = [
        ((each.first or date.min).toordinal(), (each.last or date.max).toordinal())
        for each in problem.events
    ]
    gaps, spans, idle_hours = _compare_on_one_day(table)
    changeover = problem.weights.changeover
    close_start, close = true_columns(gaps < max(changeover, longest_journey))
    is_block = table.days != 0
    blocks = np.stack([table.days[is_block], table.start[is_block], table.end[is_block]], axis=1)
    return Times(
        hours=np.array(table.of_pattern, np.int32),
        pattern_weeks=np.array([as_bits(each.weeks) for each in problem.pattern_times.values()]),
        event_weeks=np.array([as_bits(problem.weeks_of(each)) for each in problem.events]),
        dates=np.array(dates, np.int32),
        points=points,
        gaps=gaps,
        spans=spans,
        idle_hours=idle_hours,
        unlike=_compare_likeness(table),
        block_start=true_columns(is_block)[0],
        blocks=blocks.astype(np.int64),
        close_start=close_start,
        close=close,
        changeover=changeover,
        longest_journey=longest_journey,
    )


def _compare_on_one_day(table: HourTable) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the model's `gaps`, `spans` and `idle_hours`."""
    count, width = table.days.shape
    gaps = np.full((count, count), NEVER, np.int16)
    spans, idle_minutes = np.zeros_like(gaps), np.zeros_like(gaps)
    for mine, theirs in product(range(width), repeat=2):
        start, end = table.start[:, mine, None], table.end[:, mine, None]
        their_start, their_end = table.start[:, theirs], table.end[:, theirs]
        days = _BIT_COUNTS[table.days[:, mine, None] & table.days[:, theirs]]
        gap = np.maximum(start - their_end, their_start - end)
        np.minimum(gaps, gap, out=gaps, where=days > 0)
        span = np.maximum(end, their_end) - np.minimum(start, their_start)
        np.maximum(spans, span, out=spans, where=days > 0)
        idle_minutes += days * gap * (gap > LONG_WAIT)
    return gaps, spans, (idle_minutes + 30) // 60


def _compare_likeness(table: HourTable) -> np.ndarray:
    count, width = table.days.shape
    broken = {name: np.zeros((count, count), np.bool_) for name in UNLIKE}
    for mine, theirs in product(range(width), repeat=2):
        start, end = table.start[:, mine, None], table.end[:, mine, None]
        their_start, their_end = table.start[:, theirs], table.end[:, theirs]
        both = (table.days[:, mine, None] != 0) & (table.days[:, theirs] != 0)
        holds = (start <= their_start) & (their_end <= end)
        is_held = (their_start <= start) & (end <= their_end)
        broken["same_start"] |= both & (start != their_start)
        broken["same_time"] |= both & ~holds & ~is_held
        broken["different_time"] |= both & (start < their_end) & (their_start < end)
    days = np.bitwise_or.reduce(table.days, axis=1)
    in_common = days[:, None] & days
    broken["same_days"] = (in_common != days[:, None]) & (in_common != days)
    broken["different_days"] = in_common != 0

    unlike = np.zeros((count, count), np.uint8)
    for bit, name in enumerate(UNLIKE):
        unlike[broken[name]] |= 1 << bit
    return unlike


def encode_rooms(problem: SectionProblem, table: HourTable) -> Rooms:
    """A pin's rooms take the place of the section's own."""
    pinned = {pin.event: pin.rooms for pin in problem.pins if pin.rooms}
    shape = (len(problem.events), len(problem.rooms) + 1)
    suits, points = np.zeros(shape, np.bool_), np.zeros(shape, np.int32)
    options = []
    for event, (section, offer) in enumerate(zip(problem.events, offers_of(problem), strict=True)):
        for code, weight in offer.rooms.weights.items():
            points[event, problem.room_index[code]] = weight
        own = [problem.room_index[code] for code in pinned.get(section.code, offer.rooms.weights)]
        own.sort(key=lambda room: problem.rooms[room].seats)
        own.sort(key=points[event].__getitem__)
        options.append(own)
        suits[event, own] = True
        suits[event, NOWHERE] = not own and not offer.needs_room

    closed_weeks = np.zeros((len(table.days), shape[1]), np.int64)
    for room, times in enumerate(problem.closed_times.values()):
        for time in times:
            for block in time.blocks:
                closed_weeks[table.overlapping(block), room] |= as_bits(time.weeks)

    travel = np.zeros((shape[1], shape[1]), np.int16)
    if problem.travel:
        for code, at in problem.room_index.items():
            travel[at, :-1] = [problem.travel_minutes(code, to) for to in problem.room_index]

    option_start, rooms = ragged(options)
    return Rooms(
        option_start=option_start,
        options=rooms,
        needed=~suits[:, NOWHERE],
        suits=suits,
        points=points,
        closed_weeks=closed_weeks,
        travel=travel,
    )
