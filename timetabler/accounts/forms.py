"""The forms for setting up, inviting, joining and signing in."""

from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.http import QueryDict

from timetabler.accounts.models import Institution, Role


def _time_zones() -> list[tuple[str, str]]:
    """Offer UTC and the zones that are named after places."""
    places = [zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/")]
    return [(zone, zone.replace("_", " ")) for zone in ["UTC", *sorted(places)]]


class JoinForm(forms.Form):
    name = forms.CharField(
        label="Your name", max_length=200, widget=forms.TextInput(attrs={"autocomplete": "name"})
    )
    password = forms.CharField(
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text="At least 10 characters.",
    )


class SetupForm(JoinForm):
    institution = forms.CharField(max_length=200, widget=forms.TextInput(attrs={"autofocus": True}))
    time_zone = forms.ChoiceField(
        choices=_time_zones,
        widget=forms.Select(attrs={"data-local-zone": True}),
        help_text="That of the times in your timetables.",
    )
    email = forms.EmailField(
        label="E-mail address",
        max_length=254,
        widget=forms.EmailInput(attrs={"autocomplete": "username"}),
        help_text="You will sign in with this.",
    )
    field_order = ["institution", "time_zone", "name", "email", "password"]

    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        if not settings.PASSWORDS_ON:
            del self.fields["password"]
            self.fields["email"].help_text = "It must be the one that you have in single sign-on."


class InstitutionForm(forms.ModelForm):
    time_zone = forms.ChoiceField(
        choices=_time_zones, help_text="Timetables keep their clock times, in the new zone."
    )

    class Meta:
        model = Institution
        fields = ["name", "time_zone"]


class InviteForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254)
    role = forms.ChoiceField(
        choices=Role,
        initial=Role.SCHEDULER,
        widget=forms.RadioSelect,
        help_text="A viewer reads plans and timetables, with students' codes. A scheduler also "
        "changes, runs and publishes them. An administrator also manages members.",
    )


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That e-mail address and password do not match an account.",
    }
