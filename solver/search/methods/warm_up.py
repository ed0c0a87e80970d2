"""Finding how hot a search may get, when it has few moves for each event.

Melting a timetable pays only if there is time to cool it slowly. A huge plan in a short run would
never get back to its first timetable. So the search warms that gently, and the temperature at which
the cost has risen by as much as the time can win back is the highest that it will use.
"""

from solver.core.board import Board
from solver.search.methods.survey import COLDEST

# The temperature doubles after so many moves for each event, or so much of the budget.
DOUBLING_MOVES, DOUBLING_SHARE = 10, 0.005
MOVES_TO_WIN_BACK = 3000  # for each event in the whole budget, if the cost has doubled
AMPLE_MOVES = 20_000  # with which there is no limit
LEAST_LIMIT = 2.0


def warm_up_temperature(board: Board, moves: int, used: float) -> float:
    """Return the temperature after this many moves, which have used this share of the budget."""
    doublings = max(moves / (DOUBLING_MOVES * len(board.slots)), used / DOUBLING_SHARE)
    return COLDEST * 2 ** min(doublings, 64)


def hottest_allowed(board: Board, moves: int, used: float, hottest: float) -> float | None:
    """Return `hottest` or a lower limit, or None if the warm-up must go on."""
    temperature = warm_up_temperature(board, moves, used)
    best = board.best_standing
    if temperature >= hottest or best.distance > 0:
        return hottest
    if moves < len(board.slots):  # too few to tell the pace by
        return None
    pace = moves / len(board.slots) / max(used, 1e-9)
    if pace >= AMPLE_MOVES:
        return hottest
    if board.standing.cost > best.cost * (1 + pace / MOVES_TO_WIN_BACK):
        return min(max(temperature, LEAST_LIMIT), hottest)
    return None
