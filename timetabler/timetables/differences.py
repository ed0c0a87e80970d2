"""What differs between two timetables, which may rest on different data."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from solver.core.score import headcount_of
from solver.core.splits import new_splits
from timetabler.timetables.allocations import ROOMS, Allocation
from timetabler.timetables.bookings import Booking, by_event, when_of
from timetabler.timetables.displays import (
    Display,
    display_for,
    display_of,
    roles_of,
    seated_bookings_of,
)
from timetabler.timetables.models import Timetable
from timetabler.timetables.moved import regrouped
from timetabler.timetables.reports.sheets import Recipe, Sheet, SheetRow
from timetabler.timetables.reports.sorting import in_order
from timetabler.timetables.roles import Roles
from timetabler.timetables.seats import OwnAlternative, OwnSeat, Seats, at_other_time, place_of
from timetabler.timetables.store import (
    figures_of,
    hard_count,
    hard_violations_of,
    placements_of,
    problem_of,
)

LEADING_FIGURES = 5


class Position(NamedTuple):
    time: str
    allocation: str


NOWHERE = Position("", "")


class FigureChange(NamedTuple):
    """A value is None where a timetable does not have the figure."""

    label: str
    before: float | None
    after: float | None
    change: float | None

    @property
    def percent(self) -> int | None:
        """How large the change is, beside the first value."""
        if not self.before or not self.change:
            return None
        return int(100 * abs(self.change) / self.before)


@dataclass(frozen=True)
class ChangedEvent:
    """An event's meetings in both timetables. One of the two lists may be empty."""

    before: list[Booking]
    after: list[Booking]
    seats_before: Mapping[str, OwnSeat]
    seats_after: Mapping[str, OwnSeat]
    alternatives_before: Mapping[str, OwnAlternative]
    alternatives_after: Mapping[str, OwnAlternative]

    @property
    def differs(self) -> bool:
        return (
            self.before != self.after
            or self.seats_before != self.seats_after
            or self.alternatives_before != self.alternatives_after
        )

    @property
    def moves_everybody(self) -> bool:
        """Whether all its people have a new time, which spares looking at them one by one."""
        has_alternatives = self.alternatives_before or self.alternatives_after
        return not has_alternatives and when_of(self.before) != when_of(self.after)

    @property
    def stand_ins_affected(self) -> set[str]:
        """The cohorts' students for whom it differs, where only some of a cohort attend."""
        was = set(self.before[0].stand_ins if self.before else ())
        now = set(self.after[0].stand_ins if self.after else ())
        has_moved = self.moves_everybody or ROOMS.describe(self.before) != ROOMS.describe(
            self.after
        )
        return was | now if has_moved else was ^ now

    @property
    def latest(self) -> Booking:
        return (self.after or self.before)[0]


@dataclass(frozen=True)
class Differences:
    """Clock times are compared, since a slot's code may have come to mean another time.

    Seats can show special arrangements, and so are compared only `with_private`.
    """

    before: Timetable
    after: Timetable
    with_private: bool = False

    @cached_property
    def display(self) -> Display:
        """It speaks of students if either timetable has them."""
        before = display_for(self.before)
        return before if before.has_groups else display_for(self.after)

    @cached_property
    def regrouped(self) -> set[str]:
        """The students who have changed group, which is no move of a section."""
        return regrouped(self.before, self.after)

    @property
    def has_seats(self) -> bool:
        return self.with_private and self.display.seats is not None

    @cached_property
    def splits(self) -> list[str]:
        """A sentence for each event that is now split over more rooms."""
        rooms = problem_of(self.after.plan, self.after.snapshot_id).rooms
        found = new_splits(placements_of(self.before), placements_of(self.after), rooms)
        return list(found.values())

    @cached_property
    def events(self) -> Sheet:
        return self.events_recipe.sheet()

    @cached_property
    def people(self) -> Sheet:
        return self.people_recipe.sheet()

    @property
    def people_on_page(self) -> Sheet:
        """The people's rows in the columns of `events`, with who it is in the last."""
        titles = {event.latest.code: event.latest.title for event in self._changed_events}
        roles = self._roles
        rows = []
        for person, code, change, was, was_in, now, now_in, *rest in self.people.rows:
            if self.has_seats:
                was_in, now_in = rest[0] or was_in, rest[1] or now_in
            is_usual = person not in roles.staff and person not in roles.headcounts
            who = person if is_usual else f"{person} ({roles.of(person)})"
            rows.append((code, titles[code], change, was, was_in, now, now_in, who))
        return replace(self.events, rows=rows)

    @property
    def kinds_of_change(self) -> str:
        """Words such as "new time for 2 and new room for 7"."""
        counts = Counter(row[2].lower() for row in self.events.rows)
        words = [
            f"{change} for {count:,}" if change.startswith("new") else f"{count:,} {change}"
            for change, count in counts.most_common()
        ]
        return " and ".join(words)

    @property
    def events_recipe(self) -> Recipe:
        """A row for each event that has moved, or has been added or removed."""
        display = self.display
        return Recipe(
            title=f"{display.events.capitalize()} moved",
            headings=(
                display.event.capitalize(),
                "Title",
                *display.allocation.headings,
                display.people.capitalize(),
            ),
            rows=self._event_rows,
        )

    @property
    def people_recipe(self) -> Recipe:
        """A row for each person and event whose time, room or seat differs for that person."""
        display = self.display
        headings = [display.person.capitalize(), display.event.capitalize(), *ROOMS.headings]
        if self.has_seats:
            headings += ["Seat before", "Seat now"]
        recipe = Recipe(
            title=f"{display.people.capitalize()} affected",
            headings=headings,
            rows=lambda: in_order(self._person_rows(self._changed_events)),
            on_page={}
            if display.has_rooms
            else {ROOMS.heading_before: "", ROOMS.heading_after: ""},
        )
        return self._roles.added_to(recipe)

    def _event_rows(self) -> Iterator[SheetRow]:
        allocation = self.display.allocation
        for event in self._changed_events:
            was = Position(when_of(event.before), allocation.describe(event.before))
            now = Position(when_of(event.after), allocation.describe(event.after))
            if was != now:
                booking = event.latest
                change = _name_of_change(was, now, allocation)
                yield booking.code, booking.title, change, *was, *now, booking.headcount

    def _person_rows(self, events: list[ChangedEvent]) -> Iterator[SheetRow]:
        has_seats = self.has_seats
        for event in events:
            before = _positions_by_person(event.before, event.alternatives_before)
            after = _positions_by_person(event.after, event.alternatives_after)
            for person in before | after:
                was = before.get(person, NOWHERE)
                now = after.get(person, NOWHERE)
                old_alternative = event.alternatives_before.get(person)
                new_alternative = event.alternatives_after.get(person)
                old_seat = event.seats_before.get(person) or _seat_in(old_alternative)
                new_seat = event.seats_after.get(person) or _seat_in(new_alternative)
                if person in self.regrouped and NOWHERE in (was, now):
                    change = "Joined group" if was == NOWHERE else "Left group"
                elif was != now:
                    change = _name_of_change(was, now, ROOMS)
                elif old_seat and new_seat and old_seat != new_seat:
                    change = _name_of_seat_change(old_seat, new_seat)
                else:
                    continue
                row = [person, event.latest.code, change, *was, *now]
                if has_seats:
                    row.append(_seat_in_words(old_seat, _held(event.before, old_alternative)))
                    row.append(_seat_in_words(new_seat, _held(event.after, new_alternative)))
                yield tuple(row)

    @cached_property
    def people_count(self) -> int:
        """How many are affected, with each cohort's students and without the staff."""
        names: set[str] = set()
        others = []
        for event in self._changed_events:
            if event.moves_everybody:
                for meeting in (*event.before, *event.after):
                    # A class lists its cohorts with its staff, and `Roles` tells them apart.
                    names.update(meeting.people, meeting.cohorts, meeting.staff)
            else:
                others.append(event)
        names.update(row[0] for row in self._person_rows(others))
        if self.display.has_groups:  # so a cohort's students are counted one by one
            names -= self._roles.headcounts.keys()
            names.update(*(event.stand_ins_affected for event in self._changed_events))
        return self._roles.count(names)

    @cached_property
    def _roles(self) -> Roles:
        before, after = roles_of(self.before), roles_of(self.after)
        headcounts = {**before.headcounts, **after.headcounts}
        return replace(after, staff=before.staff | after.staff, headcounts=headcounts)

    @property
    def figures(self) -> list[FigureChange]:
        """Every figure: first in people, then in how often, and last the cost."""
        return _changes(
            self._in_people(self.before) | self._totals(self.before),
            self._in_people(self.after) | self._totals(self.after),
        )

    @property
    def main_figures(self) -> list[FigureChange]:
        """The same, without saying again how often what it has said of people."""
        personal = {*self.display.personal_rules, self.display.clash_rule}
        both = (*figures_of(self.before), *figures_of(self.after))
        said = {figure.label for figure in both if figure.rule in personal}
        return [figure for figure in self.figures if figure.label not in said]

    @property
    def leading_figures(self) -> list[FigureChange]:
        """The few that head a comparison: those in people or, if the kind has none, the first."""
        in_people = _changes(self._in_people(self.before), self._in_people(self.after))
        if in_people and self.display.counted_rules:
            return self.main_figures[:LEADING_FIGURES]
        return (in_people or self.figures)[:LEADING_FIGURES]

    def _in_people(self, timetable: Timetable) -> dict[str, float]:
        """Return how many people have a clash, and each unmet wish that is personal."""
        display = display_for(timetable)
        if not display.personal_rules:
            return {}
        figures = figures_of(timetable)
        clashes = [
            each for each in hard_violations_of(timetable) if each.rule == display.clash_rule
        ]
        with_clash = headcount_of(clashes) + sum(
            figure.people for figure in figures if figure.rule == display.clash_rule
        )
        counts: dict[str, float] = {f"{display.people} with a clash": with_clash}
        for figure in figures:
            if figure.rule in display.personal_rules and figure.rule != display.clash_rule:
                counts[f"{display.people} with {figure.label}"] = figure.people
        return counts

    @cached_property
    def _changed_events(self) -> list[ChangedEvent]:
        before = by_event(seated_bookings_of(self.before))
        seats_before = self._seats(self.before)
        after = by_event(seated_bookings_of(self.after))
        seats_after = self._seats(self.after)
        events = [
            ChangedEvent(
                before=before.get(code, []),
                after=after.get(code, []),
                seats_before=seats_before[code].seats if code in seats_before else {},
                seats_after=seats_after[code].seats if code in seats_after else {},
                alternatives_before=seats_before[code].alternatives if code in seats_before else {},
                alternatives_after=seats_after[code].alternatives if code in seats_after else {},
            )
            for code in sorted(before | after)
        ]
        return [event for event in events if event.differs]

    def _seats(self, timetable: Timetable) -> Seats:
        seats_of = display_of(timetable.plan).seats
        return seats_of(timetable) if seats_of and self.with_private else {}

    def _totals(self, timetable: Timetable) -> dict[str, float]:
        counts = {figure.label: figure.count for figure in figures_of(timetable)}
        hard = hard_count(timetable, with_private=self.with_private)
        return {"hard violations": hard, **counts, "cost": timetable.cost}


def _changes(before: Mapping[str, float], after: Mapping[str, float]) -> list[FigureChange]:
    changes = {label: after[label] - before[label] for label in before.keys() & after.keys()}
    return [
        FigureChange(label, before.get(label), after.get(label), changes.get(label))
        for label in {**after, **before}
    ]


def _positions_by_person(
    meetings: list[Booking], alternatives: Mapping[str, OwnAlternative]
) -> dict[str, Position]:
    """Return where each person is, and each cohort, whose people are not listed."""
    if not meetings:
        return {}
    time = when_of(meetings)
    # All the meetings of an event have the same people and rooms.
    positions = dict.fromkeys(meetings[0].cohorts, Position(time, meetings[0].rooms))
    positions |= {person: Position(time, room) for person, room in meetings[0].seated()}
    for person in alternatives.keys() & positions.keys():
        own, rooms = at_other_time(meetings[0], alternatives[person])
        own_time = f"{own.when} (alternative sitting)" if own.has_time else own.when
        positions[person] = Position(own_time, rooms)
    return positions


def _seat_in(alternative: OwnAlternative | None) -> OwnSeat | None:
    """A cohort has many seats, which are not compared."""
    return alternative.seats[0] if alternative and len(alternative.seats) == 1 else None


def _held(meetings: list[Booking], alternative: OwnAlternative | None) -> list[Booking]:
    """Return the meetings at the times at which somebody attends them."""
    return [at_other_time(meetings[0], alternative)[0]] if alternative else meetings


def _name_of_change(was: Position, now: Position, allocation: Allocation) -> str:
    if was == NOWHERE:
        return "Added"
    if now == NOWHERE:
        return "Removed"
    if was.time == now.time:
        return allocation.change
    return "New time"


def _name_of_seat_change(was: OwnSeat, now: OwnSeat) -> str:
    if was.room != now.room:
        return ROOMS.change
    if was.number != now.number:
        return "New seat"
    return "New time"


def _seat_in_words(seat: OwnSeat | None, meetings: list[Booking]) -> str:
    """Return the room and the number, with the person's own hours if they are not everybody's."""
    if seat is None:
        return ""
    if seat.minutes == meetings[0].minutes:
        return place_of(seat)
    return f"{place_of(seat)}, {replace(meetings[0], minutes=seat.minutes).hours}"
