"""What every kind's form of a request has."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.urls import reverse

from timetabler.plans.forms.fields import ListField, PlanField
from timetabler.plans.models import Plan
from timetabler.tables.table import Values

LONGEST_TEXT = 2000


def text_field(label: str, *, required: bool, **more: Any) -> forms.CharField:
    """Return a box for a few sentences."""
    return forms.CharField(
        label=label,
        required=required,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": 3}),
        **more,
    )


class RequestForm(forms.Form):
    """A kind adds the fields of its rule. `own` has the codes of the department's events."""

    reason = text_field(
        "Why",
        required=True,
        help_text="Whoever decides reads this. Other departments do not.",
        error_messages={"required": "Give the reason, so that the request can be weighed."},
    )

    def __init__(self, data: Any, plan: Plan, *, department: str, own: Collection[str]) -> None:
        super().__init__(data)
        self.plan, self.department_name, self.own = plan, department, own
        for field in self.fields.values():
            if isinstance(field, PlanField):
                field.bind(plan)
            if isinstance(field, ListField) and field.source:
                # The plan's own suggestions are for schedulers.
                field.widget.attrs["data-suggest"] = reverse(
                    "departments:suggest", args=[plan.pk, field.source]
                )
        self.prepare()

    def prepare(self) -> None:
        """Fit the fields to the department."""

    def begin_from_event(self, code: str) -> None:
        """Fill in the event that a new request is about."""
        raise NotImplementedError

    def begin_from_rule(self, rule: Values) -> None:
        """Fill in the fields of a request that is being changed."""
        raise NotImplementedError

    def rule_values(self) -> Values:
        """Return the whole row of the rule that is asked for."""
        raise NotImplementedError
