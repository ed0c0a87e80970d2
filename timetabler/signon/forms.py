"""The form on which an administrator names the claims."""

from typing import Any

from django import forms

from timetabler.signon.models import has_several_institutions


class StudentClaimForm(forms.Form):
    code_claim = forms.CharField(
        label="The claim with a student's code",
        max_length=200,
        required=False,
        help_text="Such as student_number. Its value must be the code that your plans use. Enter "
        "email to go by the plans' e-mail addresses, or nothing to keep students from signing in.",
    )
    home_claim = forms.CharField(
        label="The claim that names your institution",
        max_length=200,
        required=False,
        help_text="Such as email or schac_home_organization. It is needed if the provider also "
        "signs in people from elsewhere, whose codes could equal your students'.",
    )
    home_value = forms.CharField(
        label="Its value for your people",
        max_length=200,
        required=False,
        help_text="Such as example.edu. Of an address, only the part after the @ need match.",
    )

    def clean_home_value(self) -> str:
        return self.cleaned_data["home_value"].removeprefix("@")

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors or not given["code_claim"]:
            return given
        if given["home_claim"] and not given["home_value"]:
            self.add_error("home_value", "Say what that claim must be.")
        elif given["home_value"] and not given["home_claim"]:
            self.add_error("home_claim", "Name the claim that has that value.")
        elif not given["home_claim"] and has_several_institutions():
            self.add_error("home_claim", "Several institutions use this site, so this is needed.")
        return given
