"""Changes to several exams at once."""

from django import forms

from solver.core.errors import ProblemError
from solver.core.words import counted, listed, name_key
from timetabler import wording
from timetabler.kinds.exams import merges
from timetabler.kinds.exams.forms.choosing import TagsField
from timetabler.kinds.exams.forms.fields import CodesField
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.storage import IDS_AT_ONCE


class ExamsForm(ChangeForm):
    exams = CodesField("exams", label="Codes", help_text="You can paste a column of codes.")

    def prepare(self) -> None:
        self.initial = {"exams": [exam.code for exam in self.rows]}


class TagForm(ExamsForm):
    intro = "A rule can choose exams by their tag, as in “all exams tagged first-year”."
    tags = TagsField()
    state = forms.ChoiceField(
        label="These exams",
        choices=[("add", "Gain the tags"), ("remove", "Lose the tags")],
        initial="add",
        widget=forms.RadioSelect,
    )

    def save(self) -> str:
        codes, tags = set(self.cleaned_data["exams"]), self.cleaned_data["tags"]
        adding = self.cleaned_data["state"] == "add"
        keys = set(map(name_key, tags))
        exams = [exam for exam in self.plan.exams.all() if exam.code in codes]
        for exam in exams:
            exam.tags = [tag for tag in exam.tags if name_key(tag) not in keys]
            if adding:
                exam.tags += tags
                exam.listed = True  # or the tag would be missing from exports
        self.plan.exams.bulk_update(exams, ["tags", "listed"], batch_size=IDS_AT_ONCE)
        named, many = listed(f"“{tag}”" for tag in tags), counted(len(exams), "exam")
        return f"Tagged {many} with {named}." if adding else f"Took {named} off {many}."


class NoExamForm(ExamsForm):
    intro = "A course with no exam keeps its students, and is left out of every new timetable."
    state = forms.ChoiceField(
        label="These courses",
        choices=[("none", "Have no exam"), ("sat", "Have an exam after all")],
        initial="none",
        widget=forms.RadioSelect,
    )

    def prepare(self) -> None:
        super().prepare()
        if self.rows and all(exam.no_exam for exam in self.rows):
            self.initial["state"] = "sat"

    def save(self) -> str:
        none = self.cleaned_data["state"] == "none"
        exams = self.plan.exams.filter(code__in=self.cleaned_data["exams"])
        changed = exams.update(no_exam=True, listed=True) if none else exams.update(no_exam=False)
        return f"Marked {counted(changed, 'course')} as having {'no' if none else 'an'} exam."


class MergeForm(ExamsForm):
    intro = (
        "Cross-listed codes become one exam, with all of their students. It has the title and "
        "length of the first code, and still shows every code. You can undo this at any time."
    )
    button = "Merge"

    def prepare(self) -> None:
        self.rows = sorted(self.rows, key=lambda exam: (-exam.minutes, -exam.size))
        super().prepare()

    def save(self) -> str:
        codes = self.cleaned_data["exams"]
        if len(codes) < 2:
            raise ProblemError("List at least two codes to merge.")
        merges.merge(self.plan, codes)
        return f"Merged {wording.some_of(codes[1:], 5)} into {codes[0]}."


class SeparateForm(ExamsForm):
    intro = (
        "Each code becomes an exam of its own again, with its own students. Naming the main code "
        "of an exam separates all of its codes."
    )
    button = "Undo merge"

    def save(self) -> str:
        freed = merges.separate(self.plan, self.cleaned_data["exams"])
        if not freed:
            raise ProblemError("None of these codes is merged with another.")
        return f"Separated {counted(freed, 'code')}."
