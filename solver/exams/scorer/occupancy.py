"""Whether each room can take the exams that start in it, beside those that are still there."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from solver.core.placements import Room
from solver.core.score import Violation
from solver.core.words import counted, listed
from solver.exams.room_use import extended_lengths, seats_taken, wanting_own_rooms
from solver.exams.scorer.sheet import Occupants, Sheet


@dataclass
class Earlier:
    """What earlier periods have left in a room when a period starts."""

    running: dict[int, int] = field(default_factory=dict)  # the students of each exam
    just_there: list[int] = field(default_factory=list)  # exams that leave no turnaround
    extra_time: Counter[int] = field(default_factory=Counter)  # each exam's students who stay on


NOTHING_LEFT = Earlier()


def seats(sheet: Sheet) -> Iterator[Violation]:
    """Report each room, or each period under a seat limit, that has too few seats."""
    occupants, limit = sheet.judged_rooms, sheet.problem.seat_limit
    if limit is not None:
        occupants = defaultdict(dict)
        for exam, period in sheet.period_of.items():
            if sheet.exams[exam].needs_room:
                occupants[period, ""][exam] = sheet.exams[exam].size
    earlier = _left_by_earlier(sheet, occupants)
    for (period, name), seated in occupants.items():
        room = sheet.rooms[name] if limit is None else Room("", limit, spaced_seats=limit)
        yield from _shortage(sheet, room, period, seated, earlier.get((period, name), NOTHING_LEFT))


def _shortage(
    sheet: Sheet, room: Room, period: int, seated: dict[int, int], earlier: Earlier
) -> Iterator[Violation]:
    def taken(students: dict[int, int]) -> int:
        return sum(seats_taken(room, sheet.exams[exam], count) for exam, count in students.items())

    present, when = earlier.running | seated, sheet.time(period)
    needed = taken(present)
    if needed > room.seats:
        if room.code:
            rule = "room_overfull"
            spaced = ", with spacing" if needed > sum(present.values()) else ""
            message = (
                f"{room.code} has {room.seats:,} seats, "
                f"but {needed:,} are needed on {when}{spaced}."
            )
        else:
            rule = "period_overfull"
            message = f"{when} needs {needed:,} seats, but has {room.seats:,}."
        yield Violation(
            rule,
            hard=True,
            message=message,
            events=sheet.codes(*present),
            people=sheet.students(*present),
            size=needed - room.seats,
        )
    short = taken(earlier.extra_time) - max(room.seats - needed, 0)
    if short > 0:
        yield Violation(
            "held_over",
            hard=True,
            message=f"{room.code or 'The sitting'} is {counted(short, 'seat')} short on {when}, "
            f"while extra time in {sheet.names(*earlier.extra_time)} is still running.",
            events=sheet.codes(*earlier.extra_time, *seated),
            size=short,
            private=True,
        )


def _left_by_earlier(sheet: Sheet, occupants: Occupants) -> dict[tuple[int, str], Earlier]:
    """Return what is left in each room at the start of each period.

    A timetable does not say where a split exam's students with extra time sit, so each of its
    rooms must allow for all of them.
    """
    calendar, extended = sheet.calendar, extended_lengths(sheet.problem)
    turnaround = sheet.problem.turnaround
    found: dict[tuple[int, str], Earlier] = defaultdict(Earlier)
    if not (turnaround or extended or calendar.has_overlaps):
        return found
    for (period, room), seated in occupants.items():
        for exam, students in seated.items():
            begin, end = sheet.begin(exam), sheet.end(exam)
            own_ends = [begin + minutes for minutes in extended.get(exam, ())]
            for later in calendar.starting_before(period, max([end + turnaround, *own_ends])):
                start = calendar.begins[later]
                if turnaround and begin < start < end + turnaround:
                    found[later, room].just_there.append(exam)
                if start < end:
                    found[later, room].running[exam] = students
                elif staying := sum(start < own_end for own_end in own_ends):
                    found[later, room].extra_time[exam] = min(staying, students)
    return found


def sharing(sheet: Sheet) -> Iterator[Violation]:
    """Report each room that is closed, or holds exams that it should not hold together."""
    earlier = _left_by_earlier(sheet, sheet.judged_rooms)
    alone = wanting_own_rooms(sheet.problem)
    for (period, name), seated in sheet.judged_rooms.items():
        yield from _closed(sheet, sheet.rooms[name], period, seated)
        if (period, name) in earlier:
            yield from _still_in_use(sheet, name, period, earlier[period, name], alone)
        if len(seated) > 1 and not sheet.problem.share_rooms:
            yield Violation(
                "room_shared",
                hard=True,
                message=f"{name} holds {sheet.names(*seated)} on "
                f"{sheet.time(period)}, but exams may not share a room.",
                events=sheet.codes(*seated),
                people=sheet.students(*seated),
                size=len(seated),
            )


def _closed(sheet: Sheet, room: Room, period: int, seated: dict[int, int]) -> Iterator[Violation]:
    by_closure = defaultdict(list)
    for exam in seated:
        during = sheet.calendar.during(period, sheet.exams[exam].minutes)
        closed = [
            each for each in (period, *during) if sheet.periods[each].code in room.unavailable
        ]
        if closed:
            by_closure[closed[0]].append(exam)
    for closed_in, exams in by_closure.items():
        yield Violation(
            "room_unavailable",
            hard=True,
            message=f"{room.code} is not available on {sheet.time(closed_in)}, "
            f"but holds {sheet.names(*exams)}.",
            events=sheet.codes(*exams),
            people=sheet.students(*exams),
            size=len(exams),
        )


def _still_in_use(
    sheet: Sheet, room: str, period: int, earlier: Earlier, alone: set[int]
) -> Iterator[Violation]:
    starting = list(sheet.occupants[period, room])
    if earlier.just_there:
        before = earlier.just_there
        why = f"needs {counted(sheet.problem.turnaround, 'minute')} to be turned around after"
    elif earlier.running and not alone.isdisjoint([*earlier.running, *starting]):
        before = list(earlier.running)
        why = "may not be shared, and still holds"
    else:
        return
    yield Violation(
        "room_in_use",
        hard=True,
        message=f"{sheet.names(*starting)} cannot start on {sheet.time(period)}: "
        f"{room} {why} {sheet.names(*before)}.",
        events=sheet.codes(*before, *starting),
        people=sheet.students(*before, *starting),
    )


def wishes(sheet: Sheet) -> Iterator[Violation]:
    """Report each room that is in use in a period, and that holds exams of several lengths."""
    weights = sheet.problem.weights
    for (slot, name), seated in sheet.judged_rooms.items():
        period, codes = sheet.time(slot), sheet.codes(*seated)
        if weights.room_opened:
            message = f"{name} is in use on {period}."
            yield Violation(
                "room_opened", hard=False, message=message, events=codes, cost=weights.room_opened
            )
        lengths = sorted({sheet.exams[exam].minutes for exam in seated})
        if len(lengths) > 1:
            extra = len(lengths) - 1
            yield Violation(
                "mixed_lengths",
                hard=False,
                message=f"{name} has exams of {listed(map(str, lengths))} minutes on {period}.",
                events=codes,
                count=extra,
                size=extra,
                cost=weights.mixed_lengths * extra,
            )
