"""Exam plans, as the data pages know them."""

from timetabler.kinds.exams import links
from timetabler.kinds.exams.contents import ExamContents
from timetabler.kinds.exams.forms.copying import ExamCopyForm
from timetabler.kinds.exams.lists import LISTS
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.suggestions import SOURCES
from timetabler.plans.kinds import Kind

KIND = Kind(
    label="Exams",
    about="An exam season. Each exam gets a sitting and rooms, so that nobody has a clash and "
    "students get their rest. Begin with a file of enrolments.",
    icon="graduation-cap",
    storage=STORAGE,
    lists=LISTS,
    rule_lists=("rules", "absences", "pins"),
    sample_name="Sample university",
    suggestions=SOURCES,
    copy_form=ExamCopyForm,
    contents=ExamContents(),
    check_template="exams/check.html",
    finding_links=links.finding_links,
)
