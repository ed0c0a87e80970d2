"""Correcting how a file is read, and what the institution remembers of it."""

import io

import xlsxwriter

from tests.imports.pages import confirm, preview, submit, upload
from timetabler.kinds.exams.models import Enrolment

STATUSES = "Student ID,Course,Status\n1,A1,RE\n2,A1,DD\n3,A1,ZQ\n"


def enrolled(plan):
    rows = Enrolment.objects.filter(exam__plan=plan).values_list("student__code", "exam__code")
    return sorted(rows)


def test_an_unknown_status_must_be_decided_and_is_then_remembered(owner, empty_plan):
    page = confirm(owner, preview(owner, empty_plan, export=STATUSES))
    assert enrolled(empty_plan) == []
    values = [each.text for each in page.context["preview"].files[0].reading.values["status"]]
    confirm(owner, submit(owner, page, **{f"f0_status_{values.index('ZQ')}": "yes"}))
    assert enrolled(empty_plan) == [("1", "A1"), ("3", "A1")]

    upload(owner, empty_plan, export="Student ID,Course,Status\n1,A1,RE\n")
    upload(owner, empty_plan, export=STATUSES + "4,A1,ZQ\n")
    assert len(enrolled(empty_plan)) == 3
    assert preview(owner, empty_plan, a=STATUSES + "4,A1,QQ\n").context["preview"].unsettled


def test_a_correction_sent_with_import_is_previewed_first(owner, empty_plan):
    page = preview(
        owner, empty_plan, export="Student ID,Course,Status\n1,A1,RE\n2,A1,RE\n3,A1,RW\n"
    )
    page = confirm(owner, page, f0_status_1=None)
    assert "Check the result" in page.text
    assert enrolled(empty_plan) == []
    confirm(owner, page)
    assert enrolled(empty_plan) == [("1", "A1"), ("2", "A1")]


def test_a_mapping_is_remembered_for_its_institution_alone(owner, outsider, empty_plan):
    file = "student,badge,exam\n1,x7,A1\n2,x8,A1\n"
    page = preview(owner, empty_plan, export=file)
    confirm(owner, submit(owner, page, f0_column_0="", f0_column_1="student"))
    upload(owner, empty_plan, export=file + "3,x9,A1\n")
    assert [student for student, _ in enrolled(empty_plan)] == ["x7", "x8", "x9"]
    theirs = outsider.user.member.institution.plans.create(name="Theirs")
    upload(outsider, theirs, export=file)
    assert [student for student, _ in enrolled(theirs)] == ["1", "2"]


def test_a_file_can_be_left_out(owner, empty_plan):
    page = preview(owner, empty_plan, notes="", rooms="room,seats\nA,9\n")
    confirm(owner, submit(owner, page, f0_table="-"))
    assert empty_plan.rooms.count() == 1


def test_swappable_dates_are_asked_about(owner, empty_plan):
    page = preview(owner, empty_plan, periods="period,date,start,minutes\nA,03/04/2030,9:00,60\n")
    (question,) = page.context["preview"].files[0].reading.questions
    month_first = [each.choices.date_order for each in question.options].index("mdy")
    confirm(owner, submit(owner, page, f0_question_0=month_first))
    assert str(empty_plan.periods.get().date) == "2030-03-04"


def test_another_sheet_can_be_chosen(owner, empty_plan):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name in ("North", "South"):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["room", "seats"])
            sheet.write_row(1, 0, [f"{name} hall", 90])
    page = preview(owner, empty_plan, {"rooms.xlsx": data.getvalue()})
    confirm(owner, submit(owner, page, f0_sheet="South"))
    assert empty_plan.rooms.get().code == "South hall"


def test_the_first_day_is_asked_for_and_can_be_corrected(owner, empty_plan):
    text = "day,start,end,week\nMon,9:00,11:00,1\nMon,9:00,11:00,2\n"
    asked = preview(owner, empty_plan, periods=text)
    assert "What is the date of the first Monday?" in asked.text
    refused = submit(owner, asked, f0_question_0="2027-01-13")
    assert "is a Wednesday" in refused.text
    confirm(owner, submit(owner, refused, f0_first_day="2027-01-11"))
    assert [period.date.day for period in empty_plan.periods.all()] == [11, 18]


def test_a_question_can_be_answered_by_leaving_the_file_out(owner, empty_plan):
    files = {"staff.csv": b"Id,Code,Load\n0,t2,7\n1,t4,6\n", "halls.csv": b"room,seats\nA,9\n"}
    asked = preview(owner, empty_plan, files)
    (question,) = asked.context["preview"].files[0].reading.questions
    confirm(owner, submit(owner, asked, f0_question_0=len(question.options) - 1))
    assert (empty_plan.rooms.count(), empty_plan.students.count()) == (1, 0)


def test_groups_of_exams_are_stored_as_the_rule_that_was_chosen(owner, plan):
    asked = preview(owner, plan, {"together.csv": b"group,exams\n1,ART1; BIO1\n"})
    confirm(owner, submit(owner, asked, f0_question_0=0))
    assert list(plan.rules.values_list("kind", "exams")) == [("same_period", ["ART1", "BIO1"])]
