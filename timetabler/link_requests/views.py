"""The public form. Its answer is the same whether or not an address is known."""

import time
from http import HTTPStatus

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from timetabler.accounts.access import public
from timetabler.link_requests.letters import send_link
from timetabler.link_requests.limits import count_request
from timetabler.people.contacts import has_addresses
from timetabler.publishing.editions import current_edition
from timetabler.publishing.missing_links import add_missing_links
from timetabler.publishing.views.readers import public_plan, render_for_reader

# Queueing a message takes a few milliseconds, which would otherwise give a known address away.
LEAST_SECONDS = 0.3


class AddressForm(forms.Form):
    address = forms.EmailField(
        label="Your e-mail address",
        max_length=254,
        widget=forms.EmailInput(attrs={"autocomplete": "email"}),
        help_text="The one that your institution has for you.",
    )


@public
def ask(request: HttpRequest, token: str) -> HttpResponse:
    plan = public_plan(token)
    edition = current_edition(plan.pk)
    can_send = settings.MAIL_CONFIGURED and has_addresses(plan.pk)
    form = AddressForm(request.POST or None)
    limit = None
    if can_send and form.is_valid():
        address = form.cleaned_data["address"]
        limit = count_request(plan.pk, address=address, client=request.META.get("REMOTE_ADDR", ""))
        if limit is None:
            add_missing_links([plan.pk])
            answer_at = time.monotonic() + LEAST_SECONDS
            send_link(plan, edition, address)
            time.sleep(max(0, answer_at - time.monotonic()))
            return redirect(f"{request.path}?asked")
        form.add_error(None, limit.refusal)
    context = {
        "edition": edition,
        "form": form,
        "has_mail": settings.MAIL_CONFIGURED,
        "can_send": can_send,
        "asked": "asked" in request.GET,
    }
    response = render_for_reader(request, "link_requests/ask.html", plan, context)
    # Told to send no referrer at all, a browser hides a form's origin, and Django refuses it.
    response["Referrer-Policy"] = "strict-origin"
    if limit:
        response.status_code = HTTPStatus.TOO_MANY_REQUESTS
    return response
