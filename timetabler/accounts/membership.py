"""Inviting people, and changing what they may do. An institution always keeps an administrator."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import timedelta

from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from solver.core.errors import ProblemError
from solver.core.words import listed
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Institution, Invitation, Member, Role, User

INVITATION_DAYS = 7


@transaction.atomic
def invite(by: Member, email: str, role: str, departments: Sequence[str] = ()) -> str:
    """Invite somebody to a member's institution, and return the path of their link."""
    path = make_invitation(by.institution, email, role, departments)
    audit.record(
        by.user, Activity.ACCESS, f"Invited {email.lower()} as {_in_words(role, departments)}."
    )
    return path


def make_invitation(
    institution: Institution, email: str, role: str, departments: Sequence[str] = ()
) -> str:
    """Return the path of a link to join by. Only its hash is kept, so each is a new one."""
    email = email.lower()
    token = secrets.token_urlsafe(32)
    if Member.objects.filter(user__email=email).exists():
        raise ProblemError(f"{email} already has an account.")
    expires = timezone.now() + timedelta(days=INVITATION_DAYS)
    institution.invitations.update_or_create(
        email=email,
        defaults={
            "role": role,
            "departments": list(departments),
            "digest": _digest(token),
            "expires": expires,
        },
    )
    return reverse("accounts:join", args=[token])


def open_invitation(token: str) -> Invitation | None:
    return Invitation.objects.filter(digest=_digest(token), expires__gt=timezone.now()).first()


@transaction.atomic
def join(invitation: Invitation, name: str, password: str | None) -> User | None:
    """Use up the invitation, with a password or none. A former member gets their account back."""
    used, _ = Invitation.objects.filter(pk=invitation.pk, digest=invitation.digest).delete()
    if not used or Member.objects.filter(user__email=invitation.email).exists():
        return None
    user = User.objects.filter(email=invitation.email).first() or User(email=invitation.email)
    user.name = name
    user.is_active = True
    user.set_password(password)
    user.save()
    Member.objects.create(
        user=user,
        institution=invitation.institution,
        role=invitation.role,
        departments=invitation.departments,
    )
    audit.record(user, Activity.ACCESS, f"Joined as {invitation.role}.")
    return user


@transaction.atomic
def change_role(by: Member, member: Member, role: str, departments: Sequence[str] = ()) -> None:
    institution = Institution.objects.select_for_update().get(pk=by.institution_id)
    if role != Role.ADMINISTRATOR:
        _require_another_administrator(institution, besides=member)
    was, now = _in_words(member.role, member.departments), _in_words(role, departments)
    audit.record(by.user, Activity.ACCESS, f"Changed {member.user} from {was} to {now}.")
    institution.members.filter(pk=member.pk).update(role=role, departments=list(departments))


@transaction.atomic
def remove(by: Member, member: Member) -> None:
    """Remove a member and close their account. Their name stays on what they did."""
    institution = Institution.objects.select_for_update().get(pk=by.institution_id)
    _require_another_administrator(institution, besides=member)
    audit.record(by.user, Activity.ACCESS, f"Removed {member.user}.")
    User.objects.filter(member=member).update(is_active=False)
    member.delete()


def reset_path(user: User) -> str:
    """Return the path of a link that sets the user's password.

    It works until the password changes, the user signs in, or a day passes.
    """
    encoded_id = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("accounts:reset", args=[encoded_id, default_token_generator.make_token(user)])


def reset_path_for_email(email: str) -> str:
    user = User.objects.filter(email=email.lower(), is_active=True).first()
    if user is None:
        raise ProblemError(f"No account has the address {email}.")
    return reset_path(user)


def _in_words(role: str, departments: Sequence[str]) -> str:
    return f"{role} ({listed(departments)})" if departments else role


def _require_another_administrator(institution: Institution, besides: Member) -> None:
    if not institution.members.filter(role=Role.ADMINISTRATOR).exclude(pk=besides.pk).exists():
        raise ProblemError("Make somebody else an administrator first.")


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
