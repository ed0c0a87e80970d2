"""Kempe chains between two days, which move exams that a hard rule holds on one day.

No chain between two periods can take such a group to another day, and in a full timetable a block
jump nearly always makes a clash. Here the exams in the way go to the periods that the group leaves.
"""

from solver.core.compiled import step
from solver.exams.board.model import IN_STEP, KIND, OTHER, Model, Pairs
from solver.exams.board.state import PERIOD, State, add_to_move, in_move
from solver.exams.board.terms import SAME_DAY, day_of

LONGEST = 40  # exams; a longer chain is dear to price and is seldom accepted


@step
def is_held_to_a_day(pairs: Pairs, exam: int) -> bool:
    """Return whether a hard rule holds the exam on the day of another, in any of its periods."""
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        if pairs.links[link, IN_STEP] and pairs.links[link, KIND] == SAME_DAY:
            return True
    return False


@step
def _add_group(pairs: Pairs, state: State, at: int, length: int) -> int:
    """Add the exams that rules hold on the day of the move's exam `at`, all shifted as it is.

    Return the length of the move, or 0 if one of them would miss the new day.
    """
    move = state.move
    exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        other = pairs.links[link, OTHER]
        if not pairs.links[link, IN_STEP] or in_move(move, length, other):
            continue
        theirs = state.assignment[other, PERIOD]
        if day_of(pairs.begins, theirs) != day_of(pairs.begins, origin):
            continue  # the link is broken already
        their_goal = theirs - origin + goal
        if not 0 <= their_goal < len(pairs.begins):
            return 0
        if day_of(pairs.begins, their_goal) != day_of(pairs.begins, goal):
            return 0
        length = add_to_move(move, length, other, theirs, their_goal)
    return length


@step
def _add_displaced(pairs: Pairs, state: State, at: int, length: int) -> int:
    """Send the exams that would clash with the move's exam `at` to the period that it leaves."""
    move = state.move
    exam, origin, goal = move.exam[at], move.origin[at], move.goal[at]
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        other = pairs.other[edge]
        if state.assignment[other, PERIOD] == goal and not in_move(move, length, other):
            length = add_to_move(move, length, other, goal, origin)
    return length


@step
def gather_day_chain(model: Model, state: State, exam: int, goal: int) -> int:
    """List the exams that must change days for this one to reach `goal`.

    Return the length of the move, or 0 if it cannot be made.
    """
    pairs, move = model.pairs, state.move
    origin = state.assignment[exam, PERIOD]
    if day_of(pairs.begins, origin) == day_of(pairs.begins, goal):
        return 0
    length = add_to_move(move, 0, exam, origin, goal)
    done = 0
    while done < length:
        if length > LONGEST or not model.times.allowed[move.exam[done], move.goal[done]]:
            return 0
        length = _add_group(pairs, state, done, length)
        if length == 0:
            return 0
        length = _add_displaced(pairs, state, done, length)
        done += 1
    return length
