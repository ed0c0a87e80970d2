"""The one-time link by which the first administrator makes their account."""

import secrets

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from timetabler.accounts.models import Institution, Member, Role, SetupLink, User


def setup_path() -> str | None:
    """Return the link's path, which is the same until used, or None once it is not needed."""
    if _has_administrator():
        return None
    link, _ = SetupLink.objects.get_or_create(pk=1, defaults={"token": secrets.token_urlsafe(32)})
    return reverse("accounts:setup", args=[link.token])


def is_open(token: str) -> bool:
    """Say whether this is the link's token, and the link can still be used."""
    link = SetupLink.objects.first()
    if link is None or _has_administrator():
        return False
    return constant_time_compare(link.token, token)


@transaction.atomic
def create_first_admin(
    token: str,
    *,
    institution: str,
    time_zone: str,
    name: str,
    email: str,
    password: str | None = None,
) -> User | None:
    """Use up the link. Of two requests that race, only the one that deletes it gets an account."""
    used, _ = SetupLink.objects.filter(token=token).delete()
    if not used:
        return None
    user = User.objects.create_user(email, name, password)
    Member.objects.create(
        user=user,
        institution=Institution.objects.create(name=institution, time_zone=time_zone),
        role=Role.ADMINISTRATOR,
    )
    return user


def _has_administrator() -> bool:
    return Member.objects.filter(role=Role.ADMINISTRATOR).exists()
