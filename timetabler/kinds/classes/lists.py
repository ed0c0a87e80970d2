"""The pages of teachers' absences and of pins, which name slots by their days and times."""

from functools import partial

from timetabler.kinds.classes.forms import PinForm
from timetabler.kinds.classes.schema import PINS, SLOTS, TEACHERS
from timetabler.listing import Column, Text
from timetabler.plans.descriptions import DataList, PlanColumn
from timetabler.plans.lists import data_list, plain_column
from timetabler.plans.models import Plan, Record
from timetabler.plans.storage import Storage
from timetabler.tables import times


def teacher_list(storage: Storage) -> DataList:
    columns = [
        Column(
            "Teacher",
            lambda record: record.cells["teacher"],
            order=("cells__teacher",),
            edits=("teacher",),
        ),
        PlanColumn(
            "Availability", text_in=partial(_sentences, storage), wraps=True, edits=("forbidden",)
        ),
    ]
    return data_list(
        storage, TEACHERS, columns=columns, replacing={"teacher", "forbidden"}, searches_words=True
    )


def _sentences(storage: Storage, plan: Plan) -> Text:
    slots = storage.times(plan, SLOTS)

    def sentence(record: Record) -> str:
        forbidden = storage.values(TEACHERS, record)["forbidden"]
        if not forbidden:
            return "Can teach at any time"
        if len(forbidden) == len(slots):
            return "Cannot teach at any time"
        return f"Cannot teach {times.in_words(forbidden, slots)}"

    return sentence


def pin_list(storage: Storage) -> DataList:
    columns = [
        plain_column(storage, PINS, PINS.column("class")),
        PlanColumn("When", text_in=partial(_pinned_times, storage), opens_form=True),
    ]
    return data_list(
        storage,
        PINS,
        columns=columns,
        replacing={"class", "slot"},
        filter_by=(),
        to_set=["rooms"],
        form=PinForm,
    )


def _pinned_times(storage: Storage, plan: Plan) -> Text:
    slots = storage.times(plan, SLOTS)
    labels = {slot.code: f"{times.day_name(slot.day)} {slot.hours}" for slot in slots}
    return lambda record: labels[record.cells["slot"]]
