"""Plans of course sections, as the data pages know them."""

from timetabler.kinds.sections.schema import SCHEMA
from timetabler.plans.kinds import Kind
from timetabler.plans.lists import data_lists
from timetabler.plans.record_storage import RecordStorage

STORAGE = RecordStorage(SCHEMA)

KIND = Kind(
    label="Course sections", storage=STORAGE, lists=data_lists(STORAGE), rule_lists=("conflicts",)
)
