"""What a door says of who sits behind it, when an exam is divided among its rooms by surname."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby

from solver.exams.room_shares import Shares, in_order
from timetabler.tables.contacts import Name

MOST_RUNS = 3  # a door with more of them is no help


def ranges_by_room(
    shares: Shares, names: Mapping[str, Name], ranks: Mapping[str, int]
) -> dict[str, str]:
    """Return words such as "surnames Adams to Kim" for each room that has few enough runs.

    A room has several once seats have outlasted a change of rooms. Students without a name go by
    their codes.
    """
    students = in_order(shares, ranks)

    def label(at: int, *, beside: int) -> str:
        """Give the whole name where the next room begins or ends with the same surname."""
        name = names.get(students[at])
        if name is None:
            return students[at]
        other = names.get(students[beside]) if 0 <= beside < len(students) else None
        is_shared = other is not None and other.surname.casefold() == name.surname.casefold()
        return name.surname_first if is_shared else name.surname

    runs = defaultdict(list)
    for (room, is_named), places in groupby(
        range(len(students)), key=lambda at: (shares[students[at]], students[at] in names)
    ):
        run = list(places)
        first, last = label(run[0], beside=run[0] - 1), label(run[-1], beside=run[-1] + 1)
        is_one = len(run) == 1 or first == last
        span = max(first, last, key=len) if is_one else f"{first} to {last}"
        runs[room].append(f"surnames {span}" if is_named else f"codes {span}")
    return {room: "; ".join(own) for room, own in runs.items() if len(own) <= MOST_RUNS}
