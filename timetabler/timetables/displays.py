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
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.report import Report
from timetabler.timetables.roles import Roles
from timetabler.timetables.seats import Seats
from timetabler.timetables.store import placements_of, problem_of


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

    search_hint: str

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
    staff_rules: tuple[str, ...] = ()  # the same for staff, whose labels start with the word
    brief_labels: Mapping[str, str] = field(default_factory=dict)  # of figures, by their rules
    counted_rules: Sequence[SoftRule] = ()  # whose nouns word a figure of one: "1 heavy conflict"
    lists_names: bool = False  # an event has so few people that lists name them
    merges_codes: bool = False  # an event may have several
    weekly: bool = False
    has_rooms: bool = True
    rooms_affect_cost: bool = False

    @property
    def events(self) -> str:
        return plural_of(self.event)

    @property
    def people(self) -> str:
        return plural_of(self.person)

    def headlines(self, figures: Sequence[Figure]) -> list[Headline]:
        """Return the figures of the personal rules or, if the kind has none, every figure."""
        if not self.personal_rules:
            return [self._counted(figure) for figure in figures]
        headlines = []
        for figure in figures:
            if figure.rule in self.personal_rules:
                subject = f"{self.person} has" if figure.people == 1 else f"{self.people} have"
                headlines.append(Headline(figure.rule, figure.people, f"{subject} {figure.label}"))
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
    return part_of(plan.kind, "display:DISPLAY", Display)


def alternatives_of(timetable: Timetable) -> AlternativeList | None:
    """Return the timetable's alternative sittings, if it has any."""
    alternatives = display_of(timetable.plan).alternatives
    found = alternatives.of(timetable) if alternatives else None
    return found if found and found.rows else None


def roles_of(timetable: Timetable) -> Roles:
    display = display_of(timetable.plan)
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
