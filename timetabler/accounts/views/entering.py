"""Setting up, joining, signing in and signing out."""

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from timetabler.accounts import first_admin, membership
from timetabler.accounts.access import public
from timetabler.accounts.forms import JoinForm, SetupForm, SignInForm
from timetabler.accounts.models import User
from timetabler.accounts.ways_in import passwords_are_off

BACKEND = "django.contrib.auth.backends.ModelBackend"


class SignInView(LoginView):
    template_name = "accounts/sign_in.html"
    authentication_form = SignInForm
    extra_context = {"has_accounts": lambda: User.objects.exists()}

    def post(self, request: HttpRequest, *args: str, **kwargs: object) -> HttpResponse:
        if not settings.PASSWORDS_ON:
            return passwords_are_off(request)
        return super().post(request, *args, **kwargs)


sign_in = public(SignInView.as_view())
sign_out = public(LogoutView.as_view())


@public
@never_cache
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if first_admin.is_open(token):
        form = SetupForm(request.POST or None)
        if not form.is_valid():
            return render(request, "accounts/setup.html", {"form": form})
        if user := first_admin.create_first_admin(token, **form.cleaned_data):
            login(request, user, backend=BACKEND)
            return redirect("plans:list")
    return render(request, "accounts/setup_closed.html", status=404)


@public
@never_cache
def join(request: HttpRequest, token: str) -> HttpResponse:
    if invitation := membership.open_invitation(token):
        form = JoinForm(request.POST or None)
        if not settings.PASSWORDS_ON or not form.is_valid():
            return render(request, "accounts/join.html", {"form": form, "invitation": invitation})
        if user := membership.join(invitation, **form.cleaned_data):
            login(request, user, backend=BACKEND)
            return redirect("plans:list")
    return render(request, "accounts/form.html", {"heading": "Create account"}, status=404)
