"""The compiled board for course sections."""

import numpy as np

from solver.core.compiled.base import CompiledBoard, true_columns
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT, Core
from solver.core.placements import Timetable
from solver.sections.board import moves, placing
from solver.sections.board.model import EDGE_COLUMNS, LONGEST_CHAIN, OTHER, Model, State
from solver.sections.problem import SectionProblem
from solver.sections.records import PROXIMITY, SEVERITIES
from solver.sections.times import LONG_WAIT, Pattern


class SectionBoard(CompiledBoard[SectionProblem, Model, State]):
    distances = placing.DISTANCES

    def __init__(self, problem: SectionProblem, home: Timetable | None = None) -> None:
        super().__init__(problem, home)
        self._neighbours: dict[int, np.ndarray] = {}
        suits = self.model.suits[:, :-1]
        self._one_room_sections, self._their_rooms = np.nonzero(
            suits & (suits.sum(axis=1, keepdims=True) == 1)
        )

    def allowed_slots(self) -> np.ndarray:
        problem = self.problem
        allowed = np.zeros((len(problem.events), len(problem.slots)), np.bool_)
        for row, section in zip(allowed, problem.events, strict=True):
            row[[problem.slot_index[code] for code in section.patterns]] = True
        return allowed

    def cost_of(self, violation: str) -> int:
        weights = self.problem.weights
        if violation == PROXIMITY.name:
            return weights.proximity
        return weights.overlap_cost(severity=violation)

    def encode_problem(self) -> Model:
        problem = self.problem
        edge_start, edges = _edges(problem)
        suits = _suitable_rooms(problem)
        room_start, rooms = true_columns(suits[:, :-1])
        user_start, users = true_columns(suits[:, :-1].T)
        overlap, coincide, idle_hours = _compare_patterns(problem.slots)
        return Model(
            common=self.common,
            edge_start=edge_start,
            edges=edges,
            room_start=room_start,
            rooms=rooms,
            user_start=user_start,
            users=users,
            suits=suits,
            closed=_closed_rooms(problem, overlap),
            overlap=overlap,
            coincide=coincide,
            idle_hours=idle_hours,
        )

    def degrees(self) -> np.ndarray:
        return np.diff(self.model.edge_start).astype(np.int64)

    def edges_of(self, event: int) -> np.ndarray:
        """Return (links, EDGE_COLUMNS) a section's links to others."""
        start = self.model.edge_start
        return self.model.edges[start[event] : start[event + 1]]

    def neighbours(self, event: int) -> np.ndarray:
        """Return the sections that this one is linked to, and those whose only room it may take."""
        if event not in self._neighbours:
            linked = self.edges_of(event)[:, OTHER]
            competing = self._one_room_sections[self.model.suits[event, self._their_rooms]]
            self._neighbours[event] = np.setdiff1d(np.concatenate([linked, competing]), [event])
        return self._neighbours[event]

    def may_use_room(self, assignment: np.ndarray) -> np.ndarray:
        suits = self.model.suits[np.arange(len(assignment)), assignment[:, ROOM]]
        return suits & ~self.model.closed[assignment[:, SLOT], assignment[:, ROOM]]

    def new_state(self, core: Core) -> State:
        return State(
            core=core,
            chain=np.zeros((LONGEST_CHAIN, 3), np.int32),
            undo_log=np.zeros((4 * LONGEST_CHAIN + 4, 2), np.int32),
        )

    def walk(self, count: int, temperature: float, level: float) -> int:
        return moves.advance(self.model, self.state, count, temperature, level)

    def compile_walk(self) -> None:
        moves.advance(self.model, self.state, 0, 0.0, 0.0)


def _edges(problem: SectionProblem) -> tuple[np.ndarray, np.ndarray]:
    """Return the model's `edge_start` and `edges`."""
    weights = problem.weights
    by_section: list[list[tuple[int, ...]]] = [[] for _ in problem.events]
    for (first, second), link in problem.links.items():
        severity = SEVERITIES.index(link.severity)
        overlap_price = weights.overlap_cost(link.severity)
        hour_price = weights.proximity * link.students
        same_instructor = bool(problem.events[first].shared_instructors(problem.events[second]))
        terms = (severity, link.students, overlap_price, hour_price, same_instructor)
        by_section[first].append((second, *terms))
        by_section[second].append((first, *terms))
    edge_start = np.cumsum([0, *map(len, by_section)]).astype(np.int32)
    edges = np.array([edge for edges in by_section for edge in edges], np.int64)
    return edge_start, edges.reshape(-1, EDGE_COLUMNS)


def _suitable_rooms(problem: SectionProblem) -> np.ndarray:
    """Return (sections, rooms + 1) the rooms that each may use. A pin's rooms override its own."""
    pinned = {pin.event: pin.rooms for pin in problem.pins if pin.rooms}
    suits = np.zeros((len(problem.events), len(problem.rooms) + 1), np.bool_)
    for row, section in zip(suits, problem.events, strict=True):
        rooms = pinned.get(section.code, section.rooms)
        if rooms:
            row[[problem.room_index[room] for room in rooms]] = True
        else:
            row[NOWHERE] = True
    return suits


def _closed_rooms(problem: SectionProblem, overlap: np.ndarray) -> np.ndarray:
    """Return (patterns, rooms + 1) whether the room is closed at any of the pattern's times."""
    closed = np.zeros((len(problem.slots), len(problem.rooms) + 1), np.bool_)
    for at, room in enumerate(problem.rooms):
        closures = [problem.slot_index[pattern] for pattern in room.unavailable]
        closed[:, at] = overlap[:, closures].any(axis=1)
    return closed


def _compare_patterns(patterns: tuple[Pattern, ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return `Pattern.overlaps`, `coincides` and `idle_hours` as (patterns, patterns) arrays."""
    meetings = [
        (at, meeting.day, *meeting.span)
        for at, pattern in enumerate(patterns)
        for meeting in pattern.meetings
    ]
    pattern_of, day, start, end = np.array(meetings).reshape(-1, 4).T
    # These have a row and a column for each meeting, and are then summed by pattern.
    gap = np.maximum(start[:, None] - end, start - end[:, None])
    same_day = day[:, None] == day
    by_pattern = (pattern_of[:, None], pattern_of)

    overlaps = np.zeros((len(patterns), len(patterns)), np.int32)
    coincidences = np.zeros_like(overlaps)
    idle_minutes = np.zeros_like(overlaps)
    np.add.at(overlaps, by_pattern, same_day & (gap <= 0))
    np.add.at(coincidences, by_pattern, same_day & (gap < 0))
    np.add.at(idle_minutes, by_pattern, np.where(same_day & (gap > LONG_WAIT), gap, 0))
    return overlaps > 0, coincidences > 0, ((idle_minutes + 30) // 60).astype(np.int16)
