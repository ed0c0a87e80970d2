"""Plans of course sections, as the data pages know them."""

from timetabler.kinds.sections.contents import SectionContents, first_steps, folded_tabs
from timetabler.kinds.sections.forms.copying import SectionCopyForm
from timetabler.kinds.sections.holding import STORAGE
from timetabler.kinds.sections.lists import LISTS
from timetabler.kinds.sections.suggestions import SUGGESTIONS
from timetabler.plans.kinds import Kind

RULE_LISTS = ("rules", "preferences", "conflicts", "pins")

KIND = Kind(
    label="Course sections",
    about="A term of lectures, tutorials and labs of any length. Each gets a time and a room, and "
    "students are put into groups. Type in the courses, or upload the sections.",
    icon="book-open",
    storage=STORAGE,
    lists=LISTS,
    rule_lists=RULE_LISTS,
    counted_rule_lists=RULE_LISTS,
    data_tabs=(
        "terms",
        "grid",
        "patterns",
        "rooms",
        "closures",
        "travel",
        "courses",
        "sections",
        "requests",
        "cohorts",
        "enrolments",
    ),
    main_tab="courses",
    folded_tabs=folded_tabs,
    first_steps=first_steps,
    contents=SectionContents(),
    suggestions=SUGGESTIONS,
    copy_form=SectionCopyForm,
)
