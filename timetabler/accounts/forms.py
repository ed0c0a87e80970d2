"""The forms for setting up, inviting, joining and signing in."""

from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.http import QueryDict
from django.urls import reverse_lazy

from timetabler.accounts.models import Institution, Role
from timetabler.wording import one_line

MOST_DEPARTMENTS = 200
NO_DEPARTMENT = "Name at least one department."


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


class DepartmentsField(forms.CharField):
    """The names of departments, one on each line. Those that the plans have are suggested."""

    def __init__(self, *, required: bool) -> None:
        attrs = {
            "rows": 3,
            "placeholder": "One on each line",
            "data-suggest": reverse_lazy("departments:names"),
        }
        super().__init__(
            required=required,
            max_length=20_000,
            widget=forms.Textarea(attrs),
            help_text="As your plans name them. Letter case and spaces do not matter.",
            error_messages={"required": NO_DEPARTMENT},
        )

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        lines = map(one_line, super().clean(value).splitlines())
        names = list(dict.fromkeys(line for line in lines if line))
        if self.required and not names:
            raise forms.ValidationError(NO_DEPARTMENT)
        if len(names) > MOST_DEPARTMENTS:
            raise forms.ValidationError(f"Name at most {MOST_DEPARTMENTS} departments.")
        return names


class DepartmentsForm(forms.Form):
    departments = DepartmentsField(required=True)


class InviteForm(forms.Form):
    fields_template = "accounts/invite_fields.html"

    email = forms.EmailField(label="E-mail address", max_length=254)
    role = forms.ChoiceField(
        choices=Role,
        initial=Role.SCHEDULER,
        widget=forms.RadioSelect,
        help_text="A department answers for its own part of a plan, and sees no students. A viewer "
        "reads plans and timetables, with students' codes. A scheduler also changes, runs and "
        "publishes them. An administrator also manages members.",
    )
    departments = DepartmentsField(required=False)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("role") != Role.DEPARTMENT:
            given["departments"] = []
        elif given.get("departments") == []:
            self.add_error("departments", NO_DEPARTMENT)
        return given


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That e-mail address and password do not match an account.",
    }
