"""Exam plans, as the data pages know them."""

from timetabler.kinds.exams import overview
from timetabler.kinds.exams.forms.copying import ExamCopyForm
from timetabler.kinds.exams.lists import LISTS
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.suggestions import SOURCES
from timetabler.plans.kinds import Kind

KIND = Kind(
    label="Exams",
    storage=STORAGE,
    lists=LISTS,
    rule_lists=("rules", "absences", "pins"),
    sample_name="Sample university",
    suggestions=SOURCES,
    copy_form=ExamCopyForm,
    overview_template="exams/overview.html",
    overview=overview.overview,
    check_template="exams/check.html",
    finding_links=overview.finding_links,
)
