"""How many of an exam's students sit in each of its rooms, where a file names only the rooms."""

from collections import defaultdict, deque
from collections.abc import Mapping

Seats = dict[str, dict[str, int | None]]  # by exam and room. None is a number still to be found.


def share_rooms(
    given: Seats, *, sizes: Mapping[str, int], capacity: Mapping[str, int]
) -> dict[str, dict[str, int]]:
    """Complete the seats of one period's exams, so that no room overflows if that can be done."""
    seats = {
        exam: {room: count or 0 for room, count in rooms.items()} for exam, rooms in given.items()
    }
    open_exams = [exam for exam, rooms in given.items() if None in rooms.values()]
    users = defaultdict(list)
    for exam in open_exams:
        for position, room in enumerate(seats[exam]):
            seats[exam][room] = int(position < sizes.get(exam, 0))  # a room that is named is used
            users[room].append(exam)
    free = defaultdict(int, capacity)
    for rooms in seats.values():
        for room, count in rooms.items():
            free[room] -= count
    for exam in open_exams:
        left = sizes.get(exam, 0) - sum(seats[exam].values())
        while left and (seated := _seat_more(exam, left, seats=seats, users=users, free=free)):
            left -= seated
        last_room = list(seats[exam])[-1]
        seats[exam][last_room] += left  # for the scorer to report
        free[last_room] -= left
    return seats


def _seat_more(
    exam: str,
    wanted: int,
    *,
    seats: dict[str, dict[str, int]],
    users: Mapping[str, list[str]],
    free: dict[str, int],
) -> int:
    """Seat some more students, shifting other exams among their own rooms. Return how many."""
    # A path lists each exam that gives way, with the room that it leaves and the one it enters.
    paths: dict[str, list[tuple[str, str, str]]] = {room: [] for room in seats[exam]}
    waiting = deque(paths)
    while waiting:
        room = waiting.popleft()
        path = paths[room]
        if free[room] > 0:
            count = min(wanted, free[room], *(seats[who][left] - 1 for who, left, _ in path))
            for who, left, entered in path:
                seats[who][left] -= count
                seats[who][entered] += count
            seats[exam][path[0][1] if path else room] += count
            free[room] -= count
            return count
        for other in users[room]:
            if seats[other][room] < 2:
                continue
            for onward in seats[other]:
                if onward not in paths:
                    paths[onward] = [*path, (other, room, onward)]
                    waiting.append(onward)
    return 0
