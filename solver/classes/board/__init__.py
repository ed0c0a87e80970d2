"""The compiled board for weekly classes."""

import math
from collections import Counter

import numpy as np

from solver.classes.board import moves, placing
from solver.classes.board.model import TABLED_HOURS, Model, State
from solver.classes.records import ClassProblem, Weights
from solver.core.compiled.base import CompiledBoard, ragged, true_columns
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT, Core
from solver.teaching import WEEKDAYS

SLOWDOWN = 8  # a move on an infeasible board takes about as long as this many on a feasible one


class ClassBoard(CompiledBoard[ClassProblem, Model, State]):
    distances = placing.DISTANCES
    drifts = True

    def allowed_slots(self) -> np.ndarray:
        problem = self.problem
        allowed = np.ones((len(problem.events), len(problem.slots)), np.bool_)
        for event, slot in problem.absent_teachers:
            allowed[event, problem.slot_index[slot]] = False
        return allowed

    def cost_of(self, violation: str) -> int:
        return getattr(self.problem.weights, violation)

    def encode_problem(self) -> Model:
        problem = self.problem
        neighbour_start, neighbours = ragged(_neighbour_lists(problem))
        groups_by_class, group_sizes = _student_groups(problem)
        group_start, groups = ragged(groups_by_class)

        suits = _suitable_rooms(problem)
        by_size = np.argsort([room.seats for room in problem.rooms], kind="stable")
        room_start, ranks = true_columns(suits[:, by_size])
        rooms = by_size.astype(np.int32)[ranks]
        closed = [
            [slot.code in room.unavailable for room in problem.rooms] for slot in problem.slots
        ]

        day, hour = np.array(problem.day_and_hour, np.int64).T.copy()
        last_hour = np.zeros(len(WEEKDAYS), np.int64)
        np.maximum.at(last_hour, day, hour)
        longest_day = int(hour.max()) + 1
        return Model(
            common=self.common,
            neighbour_start=neighbour_start,
            neighbours=neighbours,
            group_start=group_start,
            groups=groups,
            group_size=np.array(group_sizes, np.int32),
            room_start=room_start,
            rooms=rooms,
            suits=suits,
            closed=np.array(closed, np.bool_),
            day=day,
            hour=hour,
            is_last=hour == last_hour[day],
            day_cost=_day_costs(problem.weights, hours=min(longest_day, TABLED_HOURS)),
            has_day_cost=longest_day <= TABLED_HOURS,
        )

    def degrees(self) -> np.ndarray:
        return np.diff(self.model.neighbour_start).astype(np.int64)

    def neighbours(self, event: int) -> np.ndarray:
        start = self.model.neighbour_start
        return self.model.neighbours[start[event] : start[event + 1]]

    def may_use_room(self, assignment: np.ndarray) -> np.ndarray:
        suits = self.model.suits[np.arange(len(assignment)), assignment[:, ROOM]]
        return suits & ~self.model.closed[assignment[:, SLOT], assignment[:, ROOM]]

    def new_state(self, core: Core) -> State:
        events, slots = self.allowed.shape
        rooms, groups = len(self.problem.rooms), len(self.model.group_size)
        return State(
            core=core,
            neighbour_count=np.zeros((slots, events), np.int16),
            neighbour_sum=np.zeros((slots, events), np.int32),
            members=np.zeros((slots, events), np.int32),
            member_count=np.zeros(slots, np.int32),
            occupant=np.full((slots, rooms), NOWHERE, np.int32),
            attending=np.zeros((slots, groups), np.int16),
            busy_hours=np.zeros((len(WEEKDAYS), groups), np.int64),
            came_from=np.zeros((2, rooms), np.int32),
            queue=np.zeros(max(rooms, slots) + 1, np.int32),
            goals=np.zeros(slots + 1, np.int32),
        )

    def walk(self, count: int, temperature: float, level: float) -> int:
        if self.standing.distance:
            return super().walk(math.ceil(count / SLOWDOWN), temperature, level)
        return moves.advance(self.model, self.state, count, temperature, level)

    def compile_walk(self) -> None:
        super().compile_walk()
        moves.advance(self.model, self.state, 0, 0.0, 0.0)

    def adjust_fine(self, temperature: float) -> None:
        """Leave the fine at its highest, since the quick moves need a feasible board."""


def _neighbour_lists(problem: ClassProblem) -> list[list[int]]:
    """Return, for each class, those that may not meet at the same time."""
    neighbours: list[list[int]] = [[] for _ in problem.events]
    for first, second in problem.shared_people:
        neighbours[first].append(second)
        neighbours[second].append(first)
    return neighbours


def _student_groups(problem: ClassProblem) -> tuple[list[list[int]], list[int]]:
    """Group the students who have the same classes. Return each class's groups, and their sizes."""
    sizes = Counter(tuple(classes) for _, classes in problem.student_classes)
    groups: list[list[int]] = [[] for _ in problem.events]
    for group, classes in enumerate(sizes):
        for event in classes:
            groups[event].append(group)
    return groups, list(sizes.values())


def _suitable_rooms(problem: ClassProblem) -> np.ndarray:
    """Return (classes, rooms) whether the room suits the class. A pin's rooms override that."""
    rows = {
        rooms: np.isin(np.arange(len(problem.rooms)), list(rooms))
        for rooms in set(problem.suitable_rooms)
    }
    suits = np.array([rows[rooms] for rooms in problem.suitable_rooms])
    for pin in problem.pins:
        if pin.rooms:
            suits[problem.index[pin.event]] = [room.code in pin.rooms for room in problem.rooms]
    return suits


def _day_costs(weights: Weights, hours: int) -> np.ndarray:
    """Return (2 ** hours) the cost of runs and single classes, for each bitmask of a day."""
    days = np.arange(1 << hours)
    runs = np.bitwise_count(days & (days >> 1) & (days >> 2)).astype(np.int32)
    is_single = np.bitwise_count(days) == 1
    return (weights.three_in_a_row * runs + weights.single_class * is_single).astype(np.int32)
