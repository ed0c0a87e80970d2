"""The pages on which an administrator makes and revokes tokens."""

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Member, Role
from timetabler.api import tokens
from timetabler.api.models import ROLES
from timetabler.plans.views.forms import posted


class TokenForm(forms.Form):
    name = forms.CharField(
        max_length=100, help_text="Such as Nightly sync. The audit log and the history show it."
    )
    role = forms.ChoiceField(
        choices=ROLES,
        initial=Role.VIEWER,
        widget=forms.RadioSelect,
        help_text="A viewer reads releases, with students' codes. A scheduler also uploads, runs "
        "and publishes, and reads names, seats and personal links.",
    )


@institution_view(Role.ADMINISTRATOR)
@never_cache
def token_list(request: HttpRequest, member: Member) -> HttpResponse:
    form = TokenForm(posted(request))
    secret = ""
    if form.is_valid():
        secret = tokens.make(member, **form.cleaned_data)
        form = TokenForm()
    listed = member.institution.tokens.order_by(F("revoked").desc(nulls_first=True), "name")
    return render(request, "api/tokens.html", {"form": form, "secret": secret, "tokens": listed})


@institution_view(Role.ADMINISTRATOR)
def revoke(request: HttpRequest, member: Member, token_id: int) -> HttpResponse:
    token = get_object_or_404(member.institution.tokens, pk=token_id)
    if request.method != "POST":
        return render(request, "api/revoke.html", {"token": token})
    tokens.revoke(member, token)
    messages.success(request, f"“{token}” is revoked.")
    return redirect("tokens:list")
