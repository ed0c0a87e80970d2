"""Who may call a route. Only a token counts, and never a session."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from ninja.security import HttpBearer

from timetabler.accounts.models import Member, Role
from timetabler.api import tokens
from timetabler.plans.access import plan_of
from timetabler.plans.models import Plan


class Request(HttpRequest):
    """A request whose token has been accepted."""

    auth: Member


class BearerToken(HttpBearer):
    def __init__(self, role: Role) -> None:
        super().__init__()
        self.role = role

    def authenticate(self, request: HttpRequest, token: str) -> Member | None:
        found = tokens.recognise(token.strip())
        if found is None:
            return None
        member = found.as_member()
        if not member.holds(self.role):
            raise PermissionDenied(f"This needs the {self.role} role, and yours is {member.role}.")
        return member


VIEWER = BearerToken(Role.VIEWER)
SCHEDULER = BearerToken(Role.SCHEDULER)


def plan_for(request: Request, plan_id: int) -> Plan:
    return plan_of(request.auth, plan_id)
