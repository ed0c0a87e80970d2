"""Making, recognising and revoking tokens."""

import hashlib
import secrets

from django.db import transaction
from django.utils import timezone

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Member, User
from timetabler.api.models import Token

SHOWN_CHARACTERS = 8


@transaction.atomic
def make(by: Member, *, name: str, role: str) -> str:
    """Return the secret of a new token. Only its digest is kept. Logs hide it by its shape."""
    secret = secrets.token_hex(32)
    beginning = secret[:SHOWN_CHARACTERS]
    # What stands for its address is none, so that it can be neither invited nor mailed.
    user = User(name=f"{name} (API)", email=f"token {beginning}", is_active=False)
    user.set_unusable_password()
    user.save()
    by.institution.tokens.create(
        user=user, name=name, role=role, digest=_digest(secret), beginning=beginning
    )
    audit.record(by.user, Activity.ACCESS, f"Made the token “{name}” ({beginning}), as {role}.")
    return secret


def recognise(secret: str) -> Token | None:
    """Return the token that has this secret, unless it is revoked, and note that it is in use."""
    working = Token.objects.filter(digest=_digest(secret), revoked=None)
    token = working.select_related("user", "institution").first()
    if token is None:
        return None
    # Only the day is kept, since on SQLite a request that writes would wait for any large import.
    today = timezone.localdate(timezone=token.institution.zone)
    if token.last_used != today:
        working.update(last_used=today)
    return token


@transaction.atomic
def revoke(by: Member, token: Token) -> None:
    if Token.objects.filter(pk=token.pk, revoked=None).update(revoked=timezone.now()):
        audit.record(by.user, Activity.ACCESS, f"Revoked the token “{token}” ({token.beginning}).")


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
