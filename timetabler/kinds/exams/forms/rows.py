"""What the forms of exams, periods, rooms and journeys add to those that their tables imply."""

from timetabler.kinds.exams.forms.fields import PeriodsField
from timetabler.plans.forms.fields import DayField, ListField, suggestions_url
from timetabler.plans.forms.rows import RowForm
from timetabler.tables.table import Values

USUAL_PERIOD_MINUTES = 180


class ExamForm(RowForm):
    left_out = ("merged_into",)  # merging has forms of its own
    released_fields = ("code", "title", "minutes", "department", "features", "staff", "no_exam")

    features = ListField("features", required=False)

    def prepare(self) -> None:
        super().prepare()
        if not self.initial["most_rooms"]:
            del self.initial["most_rooms"]  # a 0 would read as an exam without a room

    def values(self) -> Values:
        return super().values() | {"listed": True}

    def cell_values(self, cleaned: Values) -> Values:
        return super().cell_values(cleaned) | {"listed": True}


class PeriodForm(RowForm):
    date = DayField()

    def prepare(self) -> None:
        super().prepare()
        self.initial.setdefault("minutes", USUAL_PERIOD_MINUTES)


class RoomForm(RowForm):
    released_fields = ("code", "seats", "building", "unavailable", "penalty", "features")
    field_order = [
        "code",
        "seats",
        "spaced_seats",
        "building",
        "campus",
        "latitude",
        "longitude",
        "features",
        "reserved",
        "penalty",
    ]

    features = ListField("features", required=False)
    unavailable = PeriodsField(required=False)

    def prepare(self) -> None:
        super().prepare()
        self.fields["building"].widget.attrs["data-suggest"] = suggestions_url(
            self.plan, "buildings"
        )
        self.fields["campus"].widget.attrs["data-suggest"] = suggestions_url(self.plan, "campuses")
        if not self.initial["spaced_seats"]:
            del self.initial["spaced_seats"]  # a 0 would read as a room that seats nobody


class JourneyForm(RowForm):
    intro = "A journey takes the same time either way, and counts before the rooms' positions."

    def prepare(self) -> None:
        super().prepare()
        for name in ("origin", "destination"):
            self.fields[name].widget.attrs["data-suggest"] = suggestions_url(self.plan, "places")

    def save(self) -> str:
        super().save()
        self.unmatched = []  # the list names every unknown place itself
        return f"{'Saved' if self.old else 'Added'} {self.table.name_of(self.values())}."
