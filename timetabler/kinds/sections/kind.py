"""Plans of course sections, as the data pages know them."""

from timetabler.kinds.sections.lists import conflict_list
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.plans.kinds import Kind
from timetabler.plans.lists import data_lists
from timetabler.plans.record_storage import RecordStorage

STORAGE = RecordStorage(SCHEMA)

KIND = Kind(
    label="Course sections",
    about="A term of sections that meet in patterns, such as Monday and Wednesday at 9. Each gets "
    "a pattern and a room. Begin with the sections and patterns.",
    icon="book-open",
    storage=STORAGE,
    lists=data_lists(STORAGE, conflict_list(STORAGE)),
    rule_lists=("conflicts",),
)
