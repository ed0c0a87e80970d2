"""Leaving for the provider, and coming back."""

import logging
from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from http import HTTPStatus

from django.conf import settings
from django.contrib.auth import login, logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from timetabler.accounts.access import View, public
from timetabler.accounts.views.entering import BACKEND
from timetabler.environment import Provider
from timetabler.signon import staff, students
from timetabler.signon.identity import Identity
from timetabler.signon.provider import identify, redirect_to
from timetabler.signon.refusals import Refusal
from timetabler.signon.views.own_timetable import path_of

logger = logging.getLogger(__name__)

ERRAND = "sign_on"  # in the session: where they were going, and by which invitation
STUDENT_SESSION = timedelta(hours=2)  # short, since students often share computers


def _with_provider(view: Callable[[HttpRequest, Provider], HttpResponse]) -> View:
    """Give the view the provider, and turn its refusals into pages."""

    @wraps(view)
    def explained(request: HttpRequest) -> HttpResponse:
        try:
            return view(request, _provider())
        except Refusal as refusal:
            if refusal.cause:
                logger.warning("Single sign-on failed. %s: %s", refusal.heading, refusal.cause)
            context = {
                "refusal": refusal,
                "is_about_them": refusal.status == HTTPStatus.FORBIDDEN and not refusal.cause,
            }
            return render(request, "signon/refused.html", context, status=refusal.status)

    return public(never_cache(require_GET(explained)))


def _provider() -> Provider:
    if settings.SIGN_ON is None:
        raise Refusal(
            "Single sign-on is not set up",
            "This site has no provider. Sign in with your password, or open your personal link.",
            status=HTTPStatus.NOT_FOUND,
        )
    return settings.SIGN_ON


@_with_provider
def start(request: HttpRequest, provider: Provider) -> HttpResponse:
    """A link leads here, and not a form, whose redirect the content security policy would stop."""
    response = redirect_to(
        provider,
        request,
        return_address=request.build_absolute_uri(reverse("signon:finish")),
        ask_again="again" in request.GET,
    )
    wanted = request.GET.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
    request.session[ERRAND] = {
        "next": wanted if is_ours else "",
        "invitation": request.GET.get("invitation", ""),
    }
    return response


@_with_provider
def finish(request: HttpRequest, provider: Provider) -> HttpResponse:
    identity = identify(provider, request)
    errand = request.session.pop(ERRAND, {})
    wanted = errand.get("next", "")
    user = staff.account_of(identity, errand.get("invitation", ""))
    matches = students.matches_of(identity)
    own_pages = [path_of(link) for link in students.links_of(matches)]
    if user is None and not own_pages:
        raise _why_unknown(identity, matches)

    logout(request)  # whoever was here before leaves nothing behind
    request.session.clear_expired()  # there may be a session for every student
    if user:
        login(request, user, backend=BACKEND)
    else:
        request.session.set_expiry(STUDENT_SESSION)
    if own_pages:
        students.remember(request, matches)

    if wanted in own_pages:
        return redirect(wanted)
    wants_timetable = wanted.startswith(reverse("signon:timetable"))
    if user is None or (wants_timetable and own_pages):
        return redirect("signon:timetable")
    if wanted and not wants_timetable:
        return redirect(wanted)
    return redirect(settings.LOGIN_REDIRECT_URL)


def _why_unknown(identity: Identity, matches: list[students.Match]) -> Refusal:
    if staff.has_expired_invitation(identity):
        return Refusal("Your invitation has expired", "Ask an administrator for a new one.")
    if matches:
        if identity.is_verified:
            for_staff = f"ask an administrator to invite {identity.address}"
        else:
            for_staff = "your provider must first verify your address"
        return Refusal(
            "No timetable is published for you",
            f"There is none yet for {matches[0].values[0]}. Try again when it has been announced, "
            f"or ask the timetable office. If you work on the timetables, {for_staff}.",
        )
    if identity.address and not identity.is_verified:
        return Refusal(
            "Your address is not verified",
            f"Your provider does not confirm that {identity.address} is yours. Verify it there, "
            "or ask whoever runs this site.",
        )
    return Refusal(
        "You are not known here",
        f"There is no account, invitation or timetable for {identity.address or 'you'}. Staff need "
        "an invitation from an administrator. Students can ask the timetable office.",
    )
