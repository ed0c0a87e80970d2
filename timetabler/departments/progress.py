"""Which departments have answered. One has when all of its events stand as it confirmed them."""

from dataclasses import dataclass, field
from datetime import datetime

from django.utils import timezone

from solver.core.words import name_key
from timetabler.accounts.models import Member, Role
from timetabler.departments.events import events_of
from timetabler.departments.names import departments_in, keys_of, members_by_key
from timetabler.plans.models import Plan


@dataclass(kw_only=True)
class Progress:
    name: str
    members: list[Member] = field(default_factory=list)
    is_invited: bool = False  # somebody has been invited for it, and has yet to join
    events: int = 0
    confirmed: int = 0
    last_confirmed: datetime | None = None
    requests: int = 0
    undecided: int = 0
    reminded: datetime | None = None

    @property
    def has_answered(self) -> bool:
        return self.confirmed == self.events


@dataclass(frozen=True)
class Survey:
    departments: list[Progress]
    events_of_nobody: int  # those that name no department

    @property
    def answered(self) -> int:
        return sum(each.has_answered for each in self.departments)

    @property
    def to_remind(self) -> list[Progress]:
        return [each for each in self.departments if each.members and not each.has_answered]

    @property
    def without_members(self) -> list[Progress]:
        return [each for each in self.departments if not each.members]


def survey(plan: Plan) -> Survey:
    members = members_by_key(plan.institution)
    invitations = plan.institution.invitations.filter(
        role=Role.DEPARTMENT, expires__gt=timezone.now()
    )
    invited = {key for invitation in invitations for key in keys_of(invitation)}
    found = {
        key: Progress(name=name, members=members.get(key, []), is_invited=key in invited)
        for key, name in departments_in(plan).items()
    }
    of_nobody = 0
    for event in events_of(plan):
        progress = found.get(name_key(event.department))
        if progress is None:
            of_nobody += 1
            continue
        progress.events += 1
        if event.confirmation and event.is_confirmed:
            progress.confirmed += 1
            at = event.confirmation.at
            progress.last_confirmed = max(at, progress.last_confirmed or at)
    for asked in plan.requests.only("plan", "department", "decision"):
        if progress := found.get(name_key(asked.department)):
            progress.requests += 1
            progress.undecided += asked.is_undecided
    for reminder in plan.reminders.order_by("at"):
        if progress := found.get(name_key(reminder.department)):
            progress.reminded = reminder.at
    return Survey(list(found.values()), of_nobody)
