"""How django-axes tells whose sign-in has failed."""

from typing import Any

from django.http import HttpRequest


def account_of(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Return the e-mail address that was tried, as accounts store it."""
    given = credentials or request.POST
    return str(given.get("username") or "").strip().lower()
