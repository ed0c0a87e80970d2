"""What the form of any change does."""

from typing import Any

from django import forms

from timetabler.plans.forms import fields
from timetabler.plans.models import Plan


class WhatIfForm(forms.Form):
    """It offers what the timetable's own data holds, not the plan's."""

    label: str

    def __init__(self, plan: Plan, problem: Any, data: Any) -> None:
        super().__init__(data)
        self.problem, self.possible = problem, True
        self.prepare()
        for field in self.fields.values():
            if isinstance(field, fields.PeriodsField):
                field.offer(problem.periods)
            elif isinstance(field, fields.CodeField):
                field.bind(plan)
        for name, choices in self.choices().items():
            self.fields[name].choices = choices  # type: ignore[attr-defined]
            self.possible &= bool(choices)

    def prepare(self) -> None:
        """Add fields that depend on the problem."""

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        return {}

    def change(self) -> Any:
        raise NotImplementedError
