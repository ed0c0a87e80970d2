"""Quick estimates of whether an exam can find seats, by itself or by trading places with another.

They change nothing, and only spare the search from seating moves that will be refused.
"""

from solver.core.compiled import step
from solver.core.compiled.chance import below
from solver.core.compiled.vectors import unsigned
from solver.exams.board.chains import price_alone
from solver.exams.board.model import BREACHES, EXCESS, NOWHERE, Model
from solver.exams.board.rooms import price_of_joining
from solver.exams.board.spacing import seats_taken
from solver.exams.board.state import PERIOD, ROOM, SEATED, State

MOST_ROOMS = 16  # with more to choose from, one is taken to be free
PARTNERS = 8  # exams of a period that are asked to trade


@step
def _has_one_room(state: State, exam: int) -> bool:
    return state.assignment[exam, ROOM] != NOWHERE and state.assignment[exam, ROOM + 1] == NOWHERE


@step
def may_find_room(model: Model, state: State, exam: int, period: int, limit: float) -> bool:
    """Return whether a room of the period looks able to take the exam for at most `limit`."""
    rooms = model.rooms
    first = rooms.first_fitting[exam]
    if len(rooms.seats) - first > MOST_ROOMS or not _has_one_room(state, exam):
        return True
    for at in range(first, len(rooms.seats)):
        room = unsigned(at)
        free = max(rooms.seats[room] - state.room_use[period, room, SEATED], 0)
        lacking = max(seats_taken(rooms, exam, room, model.size[exam]) - free, 0)
        fine = state.fines[EXCESS] * lacking
        if fine <= limit:
            cost, breaches = price_of_joining(rooms, state, exam, period, room)
            if fine + cost + state.fines[BREACHES] * breaches <= limit:
                return True
    return False


@step
def _price_of_replacing(model: Model, state: State, leaving: int, joining: int) -> float:
    """Estimate what it adds to give one exam's only room to another exam."""
    rooms = model.rooms
    period = unsigned(state.assignment[leaving, PERIOD])
    room = unsigned(state.assignment[leaving, ROOM])
    over = state.room_use[period, room, SEATED] - rooms.seats[room]
    more = seats_taken(rooms, joining, room, model.size[joining])
    more -= seats_taken(rooms, leaving, room, model.size[leaving])
    old_length, new_length = unsigned(rooms.length[leaving]), unsigned(rooms.length[joining])
    lengths = int(state.lengths[period, room, new_length] == 0)
    lengths -= int(state.lengths[period, room, old_length] == 1 and old_length != new_length)
    return state.fines[EXCESS] * (max(over + more, 0) - max(over, 0)) + rooms.mixed_cost * lengths


@step
def may_trade(model: Model, state: State, exam: int, partner: int, slack: float) -> bool:
    """Return whether exams of two periods look able to take each other's place within `slack`."""
    origin = unsigned(state.assignment[exam, PERIOD])
    goal = unsigned(state.assignment[partner, PERIOD])
    # If these differ, then some third exam is in the way.
    shared = state.shared[exam, goal]
    if shared != state.shared[partner, origin]:
        return False
    price = price_alone(model, state, exam, origin, goal)
    price += price_alone(model, state, partner, goal, origin)
    price += 2 * shared * model.pairs.price[origin, goal]
    if not (_has_one_room(state, exam) and _has_one_room(state, partner)):
        return price <= slack
    if price > slack + 2 * model.rooms.mixed_cost and state.totals[EXCESS] == 0:
        return False
    of_rooms = _price_of_replacing(model, state, exam, partner)
    of_rooms += _price_of_replacing(model, state, partner, exam)
    return price + of_rooms <= slack


@step
def find_partner(model: Model, state: State, exam: int, goal: int, slack: float) -> int:
    """Return an exam of the period `goal` that this one may trade places with, or NOWHERE."""
    count = state.lists.length[goal]
    at = below(state.rng, count)
    for _ in range(min(PARTNERS, count)):
        partner = state.lists.exams[goal, at]
        if may_trade(model, state, exam, partner, slack):
            return partner
        at = at + 1 if at + 1 < count else 0
    return NOWHERE
