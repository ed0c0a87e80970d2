"""Keeping the best timetable that has been met, with its students."""

from solver.core.compiled import kernel, step
from solver.core.compiled.generic import COST, DISTANCE, keep_if_best
from solver.sections.board.model import Model, State


@step
def keep_best(model: Model, state: State) -> None:
    best, sectioning = state.core.best, state.sectioning
    before = best[DISTANCE], best[COST]
    keep_if_best(model.common, state.core)
    if before != (best[DISTANCE], best[COST]) and not sectioning.is_kept[0]:
        sectioning.is_kept[0] = True
        for seat in range(len(sectioning.seats)):
            sectioning.best_seats[seat] = sectioning.seats[seat]


@kernel
def remember(model: Model, state: State) -> None:
    keep_best(model, state)
