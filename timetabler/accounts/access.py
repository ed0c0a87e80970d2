"""Who may use a view.

Every view takes exactly one of `public`, `institution_view` and `plans.access.plan_view`, which
records the rule as the view's `access` attribute.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from inspect import iscoroutinefunction
from typing import Any
from zoneinfo import ZoneInfo

from asgiref.sync import sync_to_async
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils import timezone

from timetabler.accounts.models import Member, Role, User

View = Callable[..., Any]
Arguments = dict[str, Any]


@dataclass(frozen=True)
class Access:
    """A view's rule: its scope is "public", "institution" or "plan", and it may need a role."""

    scope: str
    role: Role | None = None


def signed_in_user(request: HttpRequest) -> User:
    """Return the user of a view that only members may use."""
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user


def public(view: View) -> View:
    """Open a view to anyone, signed in or not."""
    return _declare(login_not_required(view), Access("public"))


def institution_view(role: Role) -> Callable[[View], View]:
    """Open a view to members who hold `role`. The view is given their `member`."""
    return member_view("institution", role, resolve=_with_member)


def member_view(
    scope: str, role: Role, resolve: Callable[[Member, Arguments], Arguments]
) -> Callable[[View], View]:
    """Guard a plain or async view, and run it in the institution's time zone.

    `resolve` turns the URL's arguments into the view's. It goes before the check of the role, so
    that what belongs to another institution is always simply not found.
    """

    def admit(request: HttpRequest, given: Arguments) -> tuple[ZoneInfo, Arguments]:
        member = getattr(request.user, "member", None)
        if member is None:
            raise PermissionDenied("Your account does not belong to an institution.")
        arguments = resolve(member, given)
        if not member.holds(role):
            raise PermissionDenied(f"This needs the {role} role, and yours is {member.role}.")
        return member.institution.zone, arguments

    def decorate(view: View) -> View:
        def guarded(request: HttpRequest, **given: Any) -> Any:
            zone, arguments = admit(request, given)
            with timezone.override(zone):
                return view(request, **arguments)

        async def guarded_async(request: HttpRequest, **given: Any) -> Any:
            zone, arguments = await sync_to_async(admit)(request, given)
            with timezone.override(zone):
                return await view(request, **arguments)

        wrapper: View = guarded_async if iscoroutinefunction(view) else guarded
        return _declare(wraps(view)(wrapper), Access(scope, role))

    return decorate


def _with_member(member: Member, given: Arguments) -> Arguments:
    return {**given, "member": member}


def _declare(view: View, access: Access) -> View:
    vars(view)["access"] = access
    return view
