"""The form of a pin."""

from solver.core.errors import ProblemError
from timetabler import wording
from timetabler.kinds.exams.forms.fields import CodeField, CodesField, PeriodField
from timetabler.kinds.exams.models import Pin
from timetabler.kinds.exams.pins import check_pin
from timetabler.plans.forms.rows import RowForm
from timetabler.tables.table import Values


class PinRowForm(RowForm):
    intro = "Every new run keeps a pinned exam in its period."

    exam = CodeField("exams")
    period = PeriodField(error_messages={"required": "Choose a period."})
    rooms = CodesField("rooms", required=False)

    def prepare(self) -> None:
        super().prepare()
        if self.rows:
            self.initial["period"] = self.rows[0].period

    def values(self) -> Values:
        return super().values() | {"period": self.cleaned_data["period"].code}

    def cell_values(self, cleaned: Values) -> Values:
        values = super().cell_values(cleaned)
        if "period" in values:
            values["period"] = values["period"].code
        return values

    def check_stored(self, row: Values) -> list[str]:
        check_pin(self.plan.exams.get(code=row["exam"]), self.plan.periods.get(code=row["period"]))
        return []

    def save(self) -> str:
        exam = self.plan.exams.get(code=self.cleaned_data["exam"])
        period = self.cleaned_data["period"]
        others = Pin.objects.exclude(pk__in=[row.pk for row in self.rows])
        if held := others.filter(exam=exam).first():
            raise ProblemError(f"{exam} is pinned to {held.period} already. Edit that pin instead.")
        super().save()
        check_pin(exam, period)
        return f"{exam} is pinned to {wording.when(period.start)}."
