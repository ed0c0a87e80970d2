"""Who may use a department's own pages: its members, and schedulers on its behalf."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from solver.core.words import name_key
from timetabler.accounts.access import View, signed_in_user
from timetabler.accounts.models import Member, Role
from timetabler.departments.description import Description, described
from timetabler.departments.models import Consultation, OfDepartment, consultation_of
from timetabler.departments.names import departments_in, keys_of
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan

Owned = TypeVar("Owned", bound=OfDepartment)


@dataclass(frozen=True, kw_only=True)
class Department:
    """One department of a plan, with the member who is acting for it."""

    name: str
    member: Member
    consultation: Consultation

    @property
    def plan(self) -> Plan:
        return self.consultation.plan

    @property
    def description(self) -> Description[Any]:
        return described(self.plan)

    @property
    def may_answer(self) -> bool:
        """Whether it can still confirm and ask. A scheduler can enter a late answer for it."""
        return self.consultation.is_open or self.member.can_schedule

    def is_called(self, name: str) -> bool:
        return name_key(name) == name_key(self.name)

    def own(self, rows: Iterable[Owned]) -> list[Owned]:
        return [row for row in rows if self.is_called(row.department)]

    def own_or_404(self, rows: Iterable[Owned]) -> Owned:
        """Return the one row. Another department's is simply not found."""
        found = self.own(rows)
        if not found:
            raise Http404
        return found[0]

    def url(self, page: str, /, *ids: int, **query: str | int) -> str:
        given = {"department": self.name, **query}
        return reverse(f"departments:{page}", args=[self.plan.pk, *ids], query=given)


def departments_open_to(member: Member, plan: Plan) -> list[Department]:
    """Return those of the plan's departments that the member may act for."""
    consultation = consultation_of(plan)
    if member.can_schedule:
        names = list(departments_in(plan).values())
    elif consultation.is_visible:
        own = keys_of(member)
        names = [name for key, name in departments_in(plan).items() if key in own]
    else:
        names = []
    return [Department(name=name, member=member, consultation=consultation) for name in names]


def department_view(view: View) -> View:
    """Turn the URL's plan into the `department` that its query names, or the member's first."""

    @wraps(view)
    def guarded(request: HttpRequest, plan: Plan, **given: Any) -> HttpResponse:
        member = signed_in_user(request).member
        if not member.is_department and not member.can_schedule:
            raise PermissionDenied("Only a department's own people and schedulers can open this.")
        name = request.GET.get("department")
        for department in departments_open_to(member, plan):
            if name is None or department.is_called(name):
                return view(request, department, **given)
        raise Http404

    return plan_view(Role.DEPARTMENT)(guarded)
