"""How django-axes tells whose sign-in has failed."""

from typing import Any

from django.http import HttpRequest


def account_of(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return str((credentials or request.POST).get("username") or "").strip().lower()
