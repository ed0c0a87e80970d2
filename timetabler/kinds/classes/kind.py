"""Plans of weekly classes, as the data pages know them."""

from django.urls import reverse

from timetabler.kinds.classes.forms import AttendanceForm, GridForm
from timetabler.kinds.classes.lists import pin_list, teacher_list
from timetabler.kinds.classes.schema import CLASSES, SCHEMA, SLOTS
from timetabler.plans.contents import MenuLink
from timetabler.plans.descriptions import Action
from timetabler.plans.kinds import Kind
from timetabler.plans.lists import data_list, data_lists
from timetabler.plans.record_storage import RecordStorage

STORAGE = RecordStorage(SCHEMA)
MAKE_GRID = Action("grid", "Make a weekly grid", GridForm, ticked=False)
SET_ATTENDANCE = Action("attendance", "Say how courses are attended", AttendanceForm, ticked=False)

KIND = Kind(
    label="Weekly classes",
    about="A teaching week on one grid of equal slots. Each class gets a slot and a room, without "
    "clashes for students or teachers. Begin with the classes and rooms.",
    icon="calendar-range",
    storage=STORAGE,
    lists=data_lists(
        STORAGE,
        data_list(STORAGE, CLASSES, actions=[SET_ATTENDANCE]),
        data_list(STORAGE, SLOTS, actions=[MAKE_GRID]),
        teacher_list(STORAGE),
        pin_list(STORAGE),
    ),
    rule_lists=("teachers", "pins"),
    counted_rule_lists=("teachers", "pins"),
    menu_links=[MenuLink(label="Convert to sections…", route="plans:convert", icon="book-open")],
    questions_page=lambda plan: reverse("plans:classes_act", args=[plan.pk, SET_ATTENDANCE.slug]),
)
