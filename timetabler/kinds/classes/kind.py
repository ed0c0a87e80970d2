"""Plans of weekly classes, as the data pages know them."""

from timetabler.kinds.classes.forms import GridForm
from timetabler.kinds.classes.schema import SCHEMA, SLOTS
from timetabler.plans.descriptions import Action
from timetabler.plans.kinds import Kind
from timetabler.plans.lists import data_list, data_lists
from timetabler.plans.record_storage import RecordStorage

STORAGE = RecordStorage(SCHEMA)
MAKE_GRID = Action("grid", "Make a weekly grid", GridForm, ticked=False)

KIND = Kind(
    label="Weekly classes",
    storage=STORAGE,
    lists=data_lists(STORAGE, data_list(STORAGE, SLOTS, actions=[MAKE_GRID])),
)
