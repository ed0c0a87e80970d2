"""What the forms of an exam, a period and a room add to those that their tables imply."""

from timetabler.kinds.exams.forms.fields import PeriodsField
from timetabler.plans.forms.fields import DayField, ListField
from timetabler.plans.forms.rows import RowForm
from timetabler.tables.table import Values

USUAL_PERIOD_MINUTES = 180


class ExamForm(RowForm):
    left_out = ("merged_into",)  # merging has forms of its own

    features = ListField("features", required=False)

    def values(self) -> Values:
        return super().values() | {"listed": True}


class PeriodForm(RowForm):
    date = DayField()

    def prepare(self) -> None:
        super().prepare()
        self.initial.setdefault("minutes", USUAL_PERIOD_MINUTES)


class RoomForm(RowForm):
    features = ListField("features", required=False)
    unavailable = PeriodsField(required=False)
