"""Duty rosters, as the data pages know them."""

from timetabler.kinds.rosters.forms import PreassignForm
from timetabler.kinds.rosters.lists import wish_list
from timetabler.kinds.rosters.schema import HOLIDAYS, SCHEMA
from timetabler.plans.descriptions import Action
from timetabler.plans.kinds import Kind
from timetabler.plans.lists import data_list, data_lists
from timetabler.plans.record_storage import RecordStorage

STORAGE = RecordStorage(SCHEMA)
PREASSIGN = Action("preassign", "Preassign this year's", PreassignForm, ticked=False)

KIND = Kind(
    label="Duty roster",
    about="Shifts, calls or invigilation. Each duty gets the people that it needs, shared out "
    "fairly and with rest between. Begin with the people and the duties.",
    icon="users",
    sample_name="Sample duty roster",
    storage=STORAGE,
    lists=data_lists(
        STORAGE, data_list(STORAGE, HOLIDAYS, actions=[PREASSIGN]), wish_list(STORAGE)
    ),
    rule_lists=("wishes",),
)
