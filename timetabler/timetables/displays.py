"""How a kind of plan shows and exports its timetables. Each kind's `display.py` has a `DISPLAY`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple

from solver.core.placements import Timetable as Placements
from solver.core.problem import ProblemT
from solver.core.score import Figure
from solver.core.soft_rules import SoftRule
from solver.core.words import plural_of
from timetabler.plans.models import Plan
from timetabler.registry import part_of
from timetabler.tables.alternatives import AlternativeList
from timetabler.timetables.allocations import ROOMS, Allocation
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card, Frame
from timetabler.timetables.marks import CLASH
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.report import Report
from timetabler.timetables.roles import Roles
from timetabler.timetables.seats import Seats
from timetabler.timetables.store import placements_of, problem_of
from timetabler.timetables.working import present_timetable


class Headline(NamedTuple):
    """A figure at the head of a page, such as 212 and "students have two exams in a row"."""

    rule: str
    number: int
    words: str


@dataclass(frozen=True)
class Page:
    """A page about one timetable. Its route takes the ids of the plan and the timetable."""

    title: str
    url_name: str


@dataclass(frozen=True, kw_only=True)
class Alternatives:
    """The other times that a kind offers to people who have a clash. They are not for viewers."""

    of: Callable[[Timetable], AlternativeList]  # which is quick where there is no clash
    url_name: str  # of the page that lists them, as in `Page`


@dataclass(frozen=True, kw_only=True)
class Display(Generic[ProblemT]):
    """The words, grids and reports of one kind of plan."""

    # Nouns in the singular, such as exam, student, period and department.
    event: str
    person: str
    slot: str
    group: str
    staff: str = ""  # if the kind has a word for them, and lists name them

    search_hint: str
    person_view: str = "person"  # the workspace's view of one person, and its parameter

    # Returns the display for one problem, where the kind's words depend on what a plan has.
    suited_to: Callable[[ProblemT], "Display"] | None = None

    # What the editor picks up, and where it can be dropped.
    cards: Callable[[ProblemT], list[Card]]
    frame: Callable[[ProblemT], Frame]
    slot_label: Callable[[ProblemT, int], str] = lambda problem, at: problem.slots[at].label
    # Makes, once for a problem, what says of a timetable's tiles how each tries its people.
    strain: Callable[[ProblemT], Callable[[Placements], Mapping[str, str]]] | None = None

    bookings: Callable[[ProblemT, Placements], Iterable[Booking]]
    seats: Callable[[Timetable], Seats] | None = None  # if each person is given one
    alternatives: Alternatives | None = None
    csv: Callable[[ProblemT, Placements], str]
    reports: Sequence[Callable[["Display"], Report]]  # in the order of their menu
    scheduler_pages: Sequence[Page] = ()  # which only this kind has
    scheduler_printouts: Sequence[Page] = ()  # the same, to print; each takes a `day` in its query

    # The names that stand for a cohort of people, each with their number.
    headcounts: Callable[[ProblemT], Mapping[str, int]] = lambda problem: {}
    allocation: Allocation = ROOMS
    personal_rules: tuple[str, ...] = ()  # whose figures read as "212 students have ..."
    personal_labels: Mapping[str, str] = field(default_factory=dict)  # where their own do not fit
    clash_rule: str = CLASH  # that a person breaks who has two events at once
    staff_rules: tuple[str, ...] = ()  # the same for staff, whose labels start with the word
    brief_labels: Mapping[str, str] = field(default_factory=dict)  # of figures, by their rules
    counted_rules: Sequence[SoftRule] = ()  # whose nouns word a figure of one: "1 heavy conflict"
    lists_names: bool = False  # an event has so few people that lists name them
    merges_codes: bool = False  # an event may have several
    weekly: bool = False
    has_own_weeks: bool = False  # an event may be held in only some weeks
    weeks_differ: bool = False  # and in this plan some are
    has_groups: bool = False  # the timetable itself says which people an event has
    has_rooms: bool = True
    rooms_affect_cost: bool = False

    @property
    def events(self) -> str:
        return plural_of(self.event)

    @property
    def people(self) -> str:
        return plural_of(self.person)

    def names_in(self, booking: Booking) -> tuple[str, ...]:
        """Return those whom a list names beside an event."""
        if self.lists_names:
            return booking.people
        return booking.staff if self.staff else ()

    def personal_label(self, figure: Figure) -> str:
        """Return the words that follow "12 students have"."""
        return self.personal_labels.get(figure.rule, figure.label)

    def headlines(self, figures: Sequence[Figure]) -> list[Headline]:
        """Return the figures of the personal and counted rules or, without the first, all."""
        if not self.personal_rules:
            return [self._counted(figure) for figure in figures]
        headlines = []
        for figure in figures:
            if figure.rule in self.personal_rules:
                subject = f"{self.person} has" if figure.people == 1 else f"{self.people} have"
                words = f"{subject} {self.personal_label(figure)}"
                headlines.append(Headline(figure.rule, figure.people, words))
            elif any(rule.name == figure.rule for rule in self.counted_rules):
                headlines.append(self._counted(figure))
        return headlines

    def staff_headlines(self, figures: Sequence[Figure]) -> list[Headline]:
        """Return the figures that count staff, such as 3 and "members of staff with ..."."""
        headlines = []
        for figure in figures:
            if figure.rule in self.staff_rules:
                members = "member" if figure.people == 1 else "members"
                words = f"{members} of {figure.label}"
                headlines.append(Headline(figure.rule, figure.people, words))
        return headlines

    def _counted(self, figure: Figure) -> Headline:
        nouns = {rule.name: rule.noun for rule in self.counted_rules}
        words = nouns.get(figure.rule, figure.label) if figure.count == 1 else figure.label
        return Headline(figure.rule, figure.count, words)


def display_of(plan: Plan) -> Display:
    """Return the kind's display. Words about people need `display_for` or `present_display`."""
    return part_of(plan.kind, "display:DISPLAY", Display)


def display_for(timetable: Timetable) -> Display:
    """Return the display that suits the data on which a timetable rests."""
    display = display_of(timetable.plan)
    if display.suited_to is None:
        return display
    return display.suited_to(problem_of(timetable.plan, timetable.snapshot_id))


def present_display(plan: Plan) -> Display:
    """Return the display that suits the working draft or the live release, if there is one."""
    display = display_of(plan)
    timetable = present_timetable(plan) if display.suited_to else None
    return display_for(timetable) if timetable else display


def alternatives_of(timetable: Timetable) -> AlternativeList | None:
    """Return the timetable's alternative sittings, if it has any."""
    alternatives = display_of(timetable.plan).alternatives
    found = alternatives.of(timetable) if alternatives else None
    return found if found and found.rows else None


def roles_of(timetable: Timetable) -> Roles:
    display = display_for(timetable)
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    headcounts = display.headcounts(problem)
    staff = {name for card in display.cards(problem) for name in card.staff} - headcounts.keys()
    return Roles(usual=display.person, staff=staff, headcounts=headcounts)


def bookings_of(timetable: Timetable) -> list[Booking]:
    """Return the timetable's bookings in time order."""
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    bookings = display_of(timetable.plan).bookings(problem, placements_of(timetable))
    return sorted(bookings, key=lambda booking: (booking.start, booking.code))


def people_in(timetable: Timetable) -> set[str]:
    """Return everybody who has something in the timetable."""
    people: set[str] = set()
    for booking in bookings_of(timetable):
        people.update(booking.people, booking.staff)
    return people


def readers_of(timetable: Timetable) -> set[str]:
    """Return everybody who has a page of their own: its people, and the staff who attend."""
    readers: set[str] = set()
    for booking in bookings_of(timetable):
        readers.update(booking.people, booking.staff, booking.attendants)
    return readers


def attendants_in(timetable: Timetable) -> set[str]:
    return {name for booking in bookings_of(timetable) for name in booking.attendants}


def seated_bookings_of(timetable: Timetable) -> list[Booking]:
    """Return the bookings, with the people of a split event in the rooms that they were given."""
    bookings = bookings_of(timetable)
    seats_of = display_of(timetable.plan).seats
    if seats_of is None or all(len(booking.seats) < 2 for booking in bookings):
        return bookings
    seats = seats_of(timetable)
    return [
        replace(booking, shares=seats[booking.code].shares()) if len(booking.seats) > 1 else booking
        for booking in bookings
    ]
