"""The compiled board for course sections."""

import math
from typing import cast

import numpy as np

from solver.core.board import UNPLACED
from solver.core.compiled.addresses import LaidOut
from solver.core.compiled.base import ArraysT, CompiledBoard
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT, Core
from solver.core.placements import Timetable
from solver.sections import placements
from solver.sections.board import keeping, model, moves, regrouping, seats
from solver.sections.board.encode_repair import encode_repair
from solver.sections.board.encode_rules import encode_day_rules, encode_pairs
from solver.sections.board.encode_times import HourTable, encode_rooms, encode_times
from solver.sections.board.model import Model, State
from solver.sections.board.register import Register
from solver.sections.board.states import empty_state
from solver.sections.offers import offers_of
from solver.sections.problem import SectionProblem
from solver.sections.records import SEVERITIES

FIRST_SEAT = 2  # the column of an assignment at which the students' seats begin
FIRST_GROUPING_MOVES = 100  # for each request that has a choice
MOST_FIRST_GROUPING_MOVES = 3_000_000  # which take about a second, and cannot be stopped
STUDENTS_SHARE = 0.2  # of the moves, if each event has on average ...
AMPLE_CHOICES = 4  # ... this many requests with a choice
# Students are kept this cold, beside the cost of a clash, or their groups would melt.
HOTTEST_FOR_STUDENTS = 0.2
OFFENDERS_SHARE = 0.2  # as many moves again go to the events that break hard rules
# In each batch of moves, whatever breaks a hard rule gets more urgent, and all urgency fades.
URGENCY_STEP, URGENCY_FADING = 0.1, 0.0003


class SectionBoard(CompiledBoard[SectionProblem, Model, State]):
    """An assignment has the students' seats too, dealt over the columns after the room's.

    One without those columns leaves the students where they are.
    """

    distances = model.DISTANCES
    cools_evenly = True
    mends = True

    def __init__(self, problem: SectionProblem, home: Timetable | None = None) -> None:
        self.register = Register(problem)
        self._home = home or {}
        self._first_seats: np.ndarray | None = None
        self._neighbours: dict[int, np.ndarray] = {}
        self._decoded_seats: tuple[bytes, list[tuple[str, ...]]] | None = None
        super().__init__(problem, home)
        suits = self.model.rooms.suits[:, :-1]
        self._one_room_sections, self._their_rooms = np.nonzero(
            suits & (suits.sum(axis=1, keepdims=True) == 1)
        )

    def allowed_slots(self) -> np.ndarray:
        problem = self.problem
        allowed = np.zeros((len(problem.events), len(problem.slots)), np.bool_)
        for row, offer in zip(allowed, offers_of(problem), strict=True):
            codes = list(offer.patterns.weights or offer.patterns.barred)
            row[[problem.slot_index[code] for code in codes]] = True
        return allowed

    def cost_of(self, violation: str) -> int:
        weights = self.problem.weights
        if violation in SEVERITIES:
            return weights.overlap_cost(severity=violation)
        costs = {
            "proximity": weights.proximity,
            "student_clash": weights.student_clash,
            "rule_points": weights.unmet_rule,
            "time_points": weights.unwanted_time,
            "room_points": weights.unwanted_room,
            "upheaval": 1,
        }
        return costs.get(violation, 0)

    def encode_problem(self) -> Model:
        problem, table = self.problem, HourTable(self.problem)
        rooms = encode_rooms(problem, table)
        times = encode_times(problem, table, longest_journey=int(rooms.travel.max()))
        return Model(
            common=self.common,
            times=times,
            rooms=rooms,
            pairs=encode_pairs(problem),
            day_rules=encode_day_rules(problem, times),
            courses=self.register.arrays,
            repair=encode_repair(problem, self.register, self._home),
        )

    def for_kernels(self, arrays: ArraysT) -> ArraysT:
        return cast(ArraysT, LaidOut(cast(tuple, arrays)))

    def new_state(self, core: Core) -> State:
        return empty_state(self.model, core)

    def _reset(self, seed: int) -> None:
        """Start with no section placed, and with the students in groups that keep them together."""
        super()._reset(seed)
        if self._first_seats is None:
            self._load_seats(self.model.repair.seats)
            if choices := len(self.model.courses.movable):
                count = min(FIRST_GROUPING_MOVES * choices, MOST_FIRST_GROUPING_MOVES)
                regrouping.advance(self.kernel_model, self.kernel_state, count, 0.0, False)
            self._first_seats = self.state.sectioning.seats.copy()
        self._load_seats(self._first_seats)

    def _load_seats(self, wanted: np.ndarray) -> None:
        if len(wanted):
            seats.load(self.kernel_model, self.kernel_state, wanted)

    def degrees(self) -> np.ndarray:
        pairs = self.model.pairs
        edges = np.diff(pairs.edge_start + pairs.link_start)
        return edges + np.count_nonzero(pairs.tie_of, axis=1)

    def neighbours(self, event: int) -> np.ndarray:
        """Return the sections that this one is tied to, and those whose only room it may take."""
        if event not in self._neighbours:
            pairs = self.model.pairs
            found = [
                np.flatnonzero(pairs.tie_of[event] | self.state.sectioning.shared[event]),
                pairs.edges[pairs.edge_start[event] : pairs.edge_start[event + 1], model.OTHER],
                pairs.links[pairs.link_start[event] : pairs.link_start[event + 1], model.OTHER],
                self._one_room_sections[self.model.rooms.suits[event, self._their_rooms]],
            ]
            self._neighbours[event] = np.setdiff1d(np.concatenate(found), [event])
        return self._neighbours[event]

    def walk(self, count: int, temperature: float, level: float) -> int:
        events = np.arange(len(self.slots))
        self.state.urgency[:] += URGENCY_FADING * (1 - self.state.urgency)
        if self.standing.distance and len(offenders := self._press_offenders()):
            extra = math.ceil(OFFENDERS_SHARE * len(events))
            events = np.concatenate([events, np.resize(offenders, max(extra, len(offenders)))])

        arrays, state, accepted = self.kernel_model, self.kernel_state, 0
        if choices := len(self.model.courses.movable):
            share = STUDENTS_SHARE * min(1, choices / (AMPLE_CHOICES * len(self.slots)))
            theirs = math.ceil(share * count)
            hottest = HOTTEST_FOR_STUDENTS * max(self.problem.weights.student_clash, 1)
            accepted = regrouping.advance(arrays, state, theirs, min(temperature, hottest), True)
            count -= theirs
        return accepted + moves.advance(arrays, state, events, count, temperature, level)

    def _press_offenders(self) -> np.ndarray:
        """Raise the fines of whatever breaks a hard rule, and return the events that could help."""
        state, day_rules, events = self.state, self.model.day_rules, len(self.slots)
        at_fault = (state.faults > 0) | ~self.allowed[np.arange(events), self.slots]
        over_limit = state.sectioning.headcounts > self.model.courses.limits
        broken = (state.excess > 0) & (day_rules.rules[:, model.DAY_WEIGHT] == model.HARD)
        state.urgency[np.concatenate([at_fault | over_limit, broken])] += URGENCY_STEP
        at_fault[day_rules.members[np.repeat(broken, np.diff(day_rules.member_start))]] = True
        return np.flatnonzero(at_fault)

    def compile_walk(self) -> None:
        moves.advance(self.kernel_model, self.kernel_state, np.arange(1), 0, 0.0, 0.0)

    def remember(self) -> None:
        keeping.remember(self.kernel_model, self.kernel_state)

    def assignment(self, best: bool = False) -> np.ndarray:
        sectioning = self.state.sectioning
        return self._with_seats(
            super().assignment(best), sectioning.best_seats if best else sectioning.seats
        )

    def load(self, assignment: np.ndarray) -> None:
        super().load(assignment[:, :FIRST_SEAT])
        if assignment.shape[1] > FIRST_SEAT:
            wanted = self._seats_of(assignment)
            if self._first_seats is not None and (wanted == NOWHERE).all():
                wanted = self._first_seats
            self._load_seats(wanted)

    def encode(self, timetable: Timetable) -> np.ndarray:
        return self._with_seats(super().encode(timetable), self.register.seats_in(timetable))

    def decode(self, assignment: np.ndarray) -> Timetable:
        problem, held = self.problem, self._seats_of(assignment)
        if self._decoded_seats is None or self._decoded_seats[0] != held.tobytes():
            self._decoded_seats = held.tobytes(), self.register.students_by_event(held)
        _, students = self._decoded_seats
        timetable = {}
        for event in np.flatnonzero(assignment[:, SLOT] != UNPLACED).tolist():
            section, room = problem.events[event], assignment[event, ROOM]
            timetable[section.code] = placements.placed(
                section,
                pattern=problem.slots[assignment[event, SLOT]].code,
                room="" if room == NOWHERE else problem.rooms[room].code,
                students=students[event],
            )
        return timetable

    def _with_seats(self, rows: np.ndarray, held: np.ndarray) -> np.ndarray:
        padded = np.full(math.ceil(len(held) / len(rows)) * len(rows), NOWHERE, np.int32)
        padded[: len(held)] = held
        return np.hstack([rows, padded.reshape(len(rows), len(padded) // len(rows))])

    def _seats_of(self, assignment: np.ndarray) -> np.ndarray:
        if assignment.shape[1] == FIRST_SEAT:
            return self.state.sectioning.seats
        return assignment[:, FIRST_SEAT:].astype(np.int32).ravel()[: self.register.seat_count]
