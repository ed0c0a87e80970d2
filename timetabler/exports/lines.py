"""What one row of a file is about, and what its cells may need to look up."""

from dataclasses import dataclass
from functools import cached_property

from timetabler.people import contacts
from timetabler.publishing.models import PersonalLink
from timetabler.timetables.bookings import Booking, buildings_of
from timetabler.timetables.displays import roles_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.roles import Roles
from timetabler.timetables.store import problem_of


@dataclass(frozen=True)
class Lookups:
    """Each is fetched only if a column asks for it. `site` is where personal links start."""

    timetable: Timetable
    site: str

    @cached_property
    def buildings(self) -> dict[str, str]:
        return buildings_of(problem_of(self.timetable.plan, self.timetable.snapshot_id).rooms)

    @cached_property
    def roles(self) -> Roles:
        return roles_of(self.timetable)

    @cached_property
    def names(self) -> dict[str, str]:
        return contacts.names_of(self.timetable.plan_id)

    @cached_property
    def surnames(self) -> dict[str, str]:
        names = contacts.names_with_surnames(self.timetable.plan_id)
        return {code: name.surname for code, name in names.items()}

    @cached_property
    def addresses(self) -> dict[str, str]:
        return contacts.addresses_of(self.timetable.plan_id)

    @cached_property
    def links(self) -> dict[str, str]:
        # Reversing the route once, and not for each of many thousands of people, keeps this quick.
        before, _, after = PersonalLink(token="TOKEN").get_absolute_url().partition("TOKEN")
        tokens = self.timetable.plan.links.values_list("person", "token")
        return {person: f"{self.site}{before}{token}{after}" for person, token in tokens}


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    lookups: Lookups
    booking: Booking  # in a person's row, at their own time and of their own length
    code: str
    rooms: tuple[str, ...]
    headcount: int
    person: str = ""
    seat: int = 0
    note: str = ""
