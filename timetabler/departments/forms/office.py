"""The forms with which schedulers open a plan, decide on a request and resolve a comment."""

from datetime import date
from typing import Any

from django import forms
from django.utils import timezone

from solver.core.placements import MOST_WEIGHT
from timetabler.departments.description import Description
from timetabler.departments.forms.asking import text_field
from timetabler.departments.models import Decision
from timetabler.plans.forms.fields import DayField

MUST, NUMBER = "must", "number"


class OpeningForm(forms.Form):
    closes = DayField(label="Last day for answers")
    note = text_field(
        "Note to departments",
        required=False,
        help_text="It heads their pages, and is in every message to them.",
    )

    def clean_closes(self) -> date:
        closes = self.cleaned_data["closes"]
        if closes < timezone.localdate() and closes != self.initial.get("closes"):
            raise forms.ValidationError("That day has passed. Choose today or a later one.")
        return closes


class DecisionForm(forms.Form):
    """`cleaned_data["weight"]` is what an accepted rule gets, and None for a hard one."""

    decision = forms.ChoiceField(
        choices=[(each.value, each.label) for each in (Decision.ACCEPTED, Decision.DECLINED)]
    )
    strength = forms.ChoiceField(label="Accept it as", required=False, widget=forms.RadioSelect)
    weight = forms.IntegerField(
        required=False,
        min_value=0,
        max_value=MOST_WEIGHT,
        help_text="The cost of each failure to meet it, beside those in the settings.",
    )
    reply = text_field("Reply", required=False, help_text="The department reads this.")

    def __init__(self, data: Any, description: Description[Any], *, asked: int | None) -> None:
        super().__init__(data, initial={"strength": _value_of(asked)})
        offered = [
            (_value_of(weight), words.capitalize()) for words, weight in description.weights.items()
        ]
        strength = self.fields["strength"]
        assert isinstance(strength, forms.ChoiceField)
        strength.choices = [*offered, (NUMBER, "A number")]
        strength.help_text = (
            f"Anything but “{description.weight_in_words(None)}” is a wish, which a run weighs "
            "against the others."
        )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("decision") == Decision.DECLINED:
            if given.get("reply") == "":
                self.add_error("reply", "Tell the department why it is declined.")
        elif given.get("strength") == "":
            self.add_error("strength", "Say how much it is to matter.")
        elif given.get("strength") == NUMBER:
            if "weight" in given and given["weight"] is None:
                self.add_error("weight", "Give the weight.")
        elif "strength" in given:
            given["weight"] = None if given["strength"] == MUST else int(given["strength"])
        return given


class CommentForm(forms.Form):
    text = text_field("Comment", required=True)


class ResolvingForm(forms.Form):
    reply = text_field("Reply", required=False)


def _value_of(weight: int | None) -> str:
    return MUST if weight is None else str(weight)
