"""Changing a password, and resetting one that is forgotten."""

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm, PasswordResetForm, SetPasswordForm
from django.contrib.auth.views import PasswordResetConfirmView
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy

from timetabler.accounts import audit
from timetabler.accounts.access import institution_view, public
from timetabler.accounts.models import Activity, Member, Role, User
from timetabler.accounts.ways_in import needs_passwords

SECONDS_BETWEEN_MAILS = 300


@institution_view(Role.DEPARTMENT)
@needs_passwords
def change(request: HttpRequest, member: Member) -> HttpResponse:
    if not member.user.has_usable_password():
        return render(request, "accounts/no_passwords.html")
    form = PasswordChangeForm(member.user, request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        audit.record(member.user, Activity.ACCESS, "Changed their password.")
        messages.success(request, "Your password is changed, and other browsers are signed out.")
        return redirect("plans:list")
    return render(request, "accounts/form.html", {"form": form, "heading": "Change password"})


@public
@needs_passwords
def forgotten(request: HttpRequest) -> HttpResponse:
    """Mail a reset link. The answer is the same whether or not the address has an account."""
    if not settings.MAIL_CONFIGURED:
        return render(request, "accounts/no_mail.html")
    form = PasswordResetForm(request.POST or None)
    if not form.is_valid():
        return render(request, "accounts/form.html", {"form": form, "heading": "Reset password"})
    if _may_mail(form.cleaned_data["email"]):
        form.save(
            request=request,
            subject_template_name="accounts/reset_subject.txt",
            email_template_name="accounts/reset.txt",
            extra_email_context={"site": settings.SITE_URL},
        )
    messages.info(request, "If that address has an account, a link is on its way to it.")
    return redirect("accounts:sign_in")


def _may_mail(email: str) -> bool:
    """Allow one message to an address every few minutes."""
    key = email.lower().encode().hex()[:200]  # a cache key is short, and has plain characters
    return cache.add(f"reset:{key}", True, timeout=SECONDS_BETWEEN_MAILS)


class ResetView(PasswordResetConfirmView):
    template_name = "accounts/form.html"
    extra_context = {"heading": "Set password"}
    success_url = reverse_lazy("accounts:sign_in")

    def form_valid(self, form: "SetPasswordForm[User]") -> HttpResponse:
        lift_lockout(username=form.user.email)
        if hasattr(form.user, "member"):
            audit.record(form.user, Activity.ACCESS, "Reset their password.")
        messages.success(self.request, "Your password is set. Sign in with it.")
        return super().form_valid(form)


reset = public(needs_passwords(ResetView.as_view()))
