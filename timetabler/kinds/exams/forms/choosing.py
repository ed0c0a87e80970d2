"""The fields by which a rule chooses its exams, and a preview of those that they choose."""

from dataclasses import dataclass
from typing import Any

from django import forms

from solver.core.words import counted
from solver.exams.choosing import ExamChoice
from timetabler import wording
from timetabler.kinds.exams.coverage import Survey
from timetabler.kinds.exams.rule_table import CONDITIONS, DEPARTMENTS, PREFIXES, choice_of
from timetabler.kinds.exams.suggestions import departments_in, tags_in
from timetabler.plans.forms.fields import ListField, PlanField
from timetabler.plans.models import Plan
from timetabler.tables import limits, lists
from timetabler.tables.codes import Codes
from timetabler.tables.table import Values

LISTED, GROUP, ALL = "listed", "group", "all"
MOST_SHOWN = 6


class DepartmentsField(ListField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__("departments", DEPARTMENTS, **kwargs)

    def known(self) -> Codes:
        return Codes(departments_in(self.plan))


class TagsField(ListField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__("tags", lists.NAMES, **kwargs)

    def known(self) -> Codes:
        return Codes(tags_in(self.plan))


class ChoiceFields(forms.Form):
    """A form that uses these must bind its `PlanField`s."""

    which = forms.ChoiceField(
        label="Which exams",
        required=False,
        choices=[
            (LISTED, "Those that I list"),
            (GROUP, "By department, tag, code or size"),
            (ALL, "All exams"),
        ],
        initial=LISTED,
        widget=forms.RadioSelect,
    )
    department = DepartmentsField(required=False)
    tag = TagsField(required=False)
    # A form's fields are kept apart from its attributes, so this does not hide its own `prefix`.
    prefix = ListField(  # type: ignore[assignment]
        "prefixes", PREFIXES, label="Code starts with", required=False
    )
    min_size = forms.IntegerField(
        label="Fewest students", required=False, min_value=0, max_value=limits.MOST_SEATS
    )
    max_size = forms.IntegerField(
        label="Most students", required=False, min_value=0, max_value=limits.MOST_SEATS
    )

    def choosing_values(self) -> Values:
        """Return the columns that choose exams. Fields that do not apply are left blank."""
        given = self.cleaned_data
        group = given if given.get("which") == GROUP else {}
        return {
            "department": tuple(group.get("department", ())),
            "tag": tuple(group.get("tag", ())),
            "prefix": tuple(group.get("prefix", ())),
            "min_size": group.get("min_size"),
            "max_size": group.get("max_size"),
            "all_exams": given.get("which") == ALL,
        }

    def choice(self) -> ExamChoice | None:
        return choice_of(self.choosing_values() | {"exams": ()})


@dataclass(frozen=True)
class Preview:
    summary: str = ""
    exams: str = ""
    doubts: tuple[str, ...] = ()


class PreviewForm(ChoiceFields):
    """Takes what has been filled in so far."""

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        for field in self.fields.values():
            if isinstance(field, PlanField):
                field.bind(plan)

    def preview(self, survey: Survey) -> Preview:
        faults = [str(self.errors[name][0]) for name in CONDITIONS if name in self.errors]
        if faults and self.cleaned_data.get("which") == GROUP:
            return Preview(doubts=tuple(faults))
        if (choice := self.choice()) is None:
            return Preview(exams="The exams that you choose will be shown here.")
        exams = survey.exams(with_sizes=choice.by_size)
        chosen = choice.among(exams)
        names = [f"{exam.title} ({exam.code})" if exam.title else exam.code for exam in chosen]
        return Preview(
            summary=f"{len(chosen):,} of {counted(len(exams), 'exam')} at present.",
            exams=wording.some_of(names, MOST_SHOWN),
            doubts=tuple(choice.doubts(exams, chosen=names)),
        )
