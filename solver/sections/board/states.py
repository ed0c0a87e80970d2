"""Making the state of an empty board."""

import math

import numpy as np

from solver.core.compiled.generic import NOWHERE, Core
from solver.sections.board.model import LONGEST_CHAIN, Model, Scratch, Sectioning, State


def empty_state(model: Model, core: Core) -> State:
    events, day_rules = len(core.assignment), len(model.day_rules.rules)
    words = math.ceil(events / 64)
    return State(
        core=core,
        hours=np.zeros(events, np.int32),
        weeks=np.zeros(events, np.int64),
        close_to=np.zeros((len(model.times.gaps), words), np.int64),
        moving=np.zeros((1, words), np.int64),
        in_room=np.zeros((len(model.rooms.travel), words), np.int64),
        excess=np.zeros(day_rules, np.int64),
        faults=np.zeros(events, np.int64),
        urgency=np.ones(events + day_rules),
        sectioning=_empty_sectioning(model, events, words),
        scratch=_scratch(model, events),
    )


def _empty_sectioning(model: Model, events: int, words: int) -> Sectioning:
    tied = np.zeros((events, 64 * words), np.bool_)
    tied[:, :events] = model.pairs.tie_of
    seats = model.courses.seat_start[-1]
    most_parts = np.diff(model.courses.part_start).max(initial=0)
    return Sectioning(
        seats=np.full(seats, NOWHERE, np.int32),
        best_seats=np.full(seats, NOWHERE, np.int32),
        is_kept=np.zeros(1, np.bool_),
        headcounts=np.zeros(events, np.int64),
        shared=np.zeros((events, events), np.int32),
        tied=np.packbits(tied, axis=1, bitorder="little").view(np.int64),
        old_seats=np.zeros((2, most_parts), np.int32),
    )


def _scratch(model: Model, events: int) -> Scratch:
    pairs = model.pairs
    most_edges = np.diff(pairs.edge_start + pairs.room_edge_start + pairs.link_start).max()
    most_offences = 2 * events + most_edges + 1  # each event may have both a tie and the room
    most_blocks = np.diff(model.times.block_start).max()
    return Scratch(
        counts=np.zeros(4, np.int64),
        offenders=np.zeros(most_offences, np.int32),
        offences=np.zeros(most_offences),
        nearby=np.zeros((events, 2), np.int32),
        chain=np.zeros((LONGEST_CHAIN, 5), np.int32),
        day_blocks=np.zeros((events * most_blocks, 4), np.int64),
    )
