"""Which ways of signing in this installation offers."""

from functools import wraps
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from timetabler.accounts.access import View


def for_templates(request: HttpRequest) -> dict[str, object]:
    """A context processor. `provider` is the provider's name, or blank if there is none."""
    provider = settings.SIGN_ON.name if settings.SIGN_ON else ""
    return {"ways_in": {"passwords": settings.PASSWORDS_ON, "provider": provider}}


def needs_passwords(view: View) -> View:
    """While passwords are switched off, answer with a page that says so."""

    @wraps(view)
    def guarded(request: HttpRequest, **given: Any) -> HttpResponse:
        if not settings.PASSWORDS_ON:
            return passwords_are_off(request)
        return view(request, **given)

    return guarded


def passwords_are_off(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/no_passwords.html", status=HTTPStatus.FORBIDDEN)
