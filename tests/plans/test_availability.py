"""Availability in words: its form, its list, its file, and how it follows the plan."""

from datetime import date, datetime, time

import pytest

from solver.exams.records import Absence, Exam, ExamProblem, Period
from solver.kinds import parts_of
from tests.imports.pages import preview, preview_replacing, upload, upload_replacing
from tests.plans.pages import delete, problem, submit
from tests.plans.test_lists import rows
from timetabler.kinds.exams import changes
from timetabler.kinds.exams.models import Enrolment
from timetabler.kinds.exams.periods import lay_out, replace_periods
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.plans.models import Plan
from timetabler.timetables.store import take_snapshot

# The plan's periods are at 09:00 and 14:00, from Monday 7 to Wednesday 9 January 2030.


def closed(made, person):
    """The periods in which the solver keeps this person's exams out."""
    return sorted({period for (_, period), people in made.absent.items() if person in people})


def listed(client, plan):
    return rows(client, f"/plans/{plan.pk}/absences/")


def page_after(client, plan, **given):
    assert submit(client, plan, "absences/new/", **given) == ""
    return client.get(f"/plans/{plan.pk}/absences/").text


def test_an_examiner_can_attend_only_in_the_mornings(owner, plan):
    plan.exams.filter(code="ART1").update(staff=["Dr Lee"])
    page = page_after(
        owner, plan, role="staff", people="dr lee", only=True, when_boxes=["Every day morning"]
    )
    assert "Dr Lee can attend only in the mornings." in page
    assert closed(problem(plan), "Dr Lee") == ["P2", "P4", "P6"]
    assert listed(owner, plan) == [["Dr Lee", "Can attend only in the mornings.", "Staff", "3", ""]]


def test_ticks_come_back_when_a_row_is_edited(owner, plan):
    boxes = ["Monday afternoon", "Wednesday all day"]
    submit(owner, plan, "absences/new/", people="s1\ns2", when_boxes=boxes)
    assert closed(problem(plan), "s2") == ["P2", "P5", "P6"]
    page = owner.get(f"/plans/{plan.pk}/absences/{plan.absences.first().pk}/edit/")
    assert page.context["ticks"].boxes == set(boxes)
    assert page.context["ticks"].words == ""


def test_the_ticked_rows_are_changed_together(owner, plan):
    submit(owner, plan, "absences/new/", people="s1\ns2\ns3", when="Monday")
    ticked = "&".join(f"row={row.pk}" for row in plan.absences.all()[:2])
    assert submit(owner, plan, f"absences/change/times/?{ticked}", when="Tuesday") == ""
    held = dict(plan.absences.values_list("person", "when"))
    assert held == {"s1": "Tuesday", "s2": "Tuesday", "s3": "Monday"}


def test_the_first_releases_form_keeps_the_words_and_only(owner, plan):
    row = plan.absences.create(person="s1", when="mornings", only=True)
    sent = {"role": "student", "people": "s1", "first_day": "", "last_day": "", "periods": "P2"}
    assert owner.post(f"/plans/{plan.pk}/absences/{row.pk}/edit/", sent).status_code == 302
    assert closed(problem(plan), "s1") == ["P4", "P6"]


def test_the_preview_names_the_periods_or_the_fault(owner, plan):
    url = f"/plans/{plan.pk}/periods/meant/"
    page = owner.get(url, {"when_boxes": "Monday afternoon", "when": "last day"}).text
    assert "3 of 6 periods" in page
    assert "Mon 7 Jan 2030 (14:00) · Wed 9 Jan 2030" in page
    assert "“&lt;b&gt;” is not a day or a time" in owner.get(url, {"when": "<b>"}).text
    assert "no such period" in owner.get(url, {"when": "Sunday"}).text


def test_a_what_ifs_preview_has_its_own_periods(owner, plan):
    later = changes.add_period("NEW", datetime(2030, 1, 10, 9), 180).apply(problem(plan))
    asked = {"when": "last day", "snapshot": take_snapshot(plan, later).pk}
    assert "Thu 10 Jan 2030" in owner.get(f"/plans/{plan.pk}/periods/meant/", asked).text


def test_words_that_contradict_cannot_attend_are_refused(owner, plan):
    assert "without “not”" in submit(owner, plan, "absences/new/", people="s1", when="never Monday")
    assert "so choose" in submit(owner, plan, "absences/new/", people="s1", when="only mornings")
    assert not plan.absences.exists()
    page = page_after(owner, plan, people="s1", when="never Monday", only=True)
    assert "s1 can attend at any time except on Mondays." in page


def test_somebody_without_an_exam_is_kept_and_counts_later(owner, plan):
    page = page_after(owner, plan, people="s11", when="Monday")
    assert "do not yet include “s11” (did you mean “s1”?)" in page
    assert listed(owner, plan)[0][-1] == "Has no exam yet"
    submit(owner, plan, "enrolments/new/", students="s11", exams="ART1")
    assert closed(problem(plan), "s11") == ["P1", "P2"]


def test_staff_entered_as_students_are_pointed_out(owner, plan):
    plan.exams.filter(code="ART1").update(staff=["Dr Lee"])
    assert "“Dr Lee” is among the staff" in page_after(owner, plan, people="Dr Lee", when="Monday")


def test_availability_outlasts_the_enrolments(owner, plan):
    submit(owner, plan, "absences/new/", people="s1\ns2", when="Monday")
    delete(owner, plan, "enrolments", Enrolment.objects.filter(student__code="s1"))
    upload_replacing(owner, plan, enrolments="student,exam\ns3,ART1\n")
    upload_replacing(owner, plan, enrolments="student,exam\ns1,ART1\ns2,BIO1\n")
    assert closed(problem(plan), "s1") == closed(problem(plan), "s2") == ["P1", "P2"]


def test_a_cohort_can_be_unavailable(owner, plan):
    plan.exams.create(code="LAW1", seats=5, cohorts=["Law 1"], listed=True, position=9)
    upload(owner, plan, absences="person,role,when\nlaw 1,cohort,Tuesday\n")
    made = problem(plan)
    assert closed(made, "cohort Law 1") == ["P3", "P4"]
    assert SCHEMA.rows(made)["absences"][0]["role"] == "cohort"
    assert SCHEMA.problem(SCHEMA.rows(made)) == made


def test_one_line_of_a_file_names_many_people(owner, plan):
    upload(owner, plan, religious="People,When,Only\ns1; s2; s3,Mon pm or Weds,\ns4,mornings,yes\n")
    made = problem(plan)
    assert closed(made, "s1") == closed(made, "s3") == ["P2", "P5", "P6"]
    assert closed(made, "s4") == ["P2", "P4", "P6"]


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        ("Fryday", "“fryday” is not a day"),
        ("", "the periods cell is blank"),
        ("only mornings", "a column headed only"),
        ("never on Friday", "leave out “not” or “never”"),
    ],
)
def test_a_files_faults_are_placed(owner, plan, cell, fault):
    page = preview(owner, plan, absences=f"person,periods,when\ns1,P1,\ns2,,{cell}\n")
    assert fault in page.text
    assert "ine 3" in page.text


def test_words_follow_new_periods(owner, plan):
    submit(owner, plan, "absences/new/", people="s1", when="Friday afternoon or Saturday")
    days = {"first": date(2030, 2, 1), "last": date(2030, 2, 2), "weekdays": range(7)}
    replace_periods(plan, lay_out(**days, sittings=[(time(9), 180), (time(14), 180)]))
    assert closed(problem(plan), "s1") == ["P02", "P03", "P04"]
    upload_replacing(owner, plan, periods="period,date,start,minutes\nQ,2030-02-09,09:00,180\n")
    assert closed(problem(plan), "s1") == ["Q"]


def test_words_follow_a_what_if_and_listed_periods_stay(plan):
    plan.absences.create(person="s1", when="last day", periods=["P6"])
    later = changes.add_period("NEW", datetime(2030, 1, 10, 9), 180)
    assert closed(problem(plan), "s1") == ["P5", "P6"]
    assert closed(later.apply(problem(plan)), "s1") == ["NEW", "P6"]


def test_only_never_becomes_always(owner, plan):
    plan.absences.create(person="s1", periods=["P6"], only=True)
    replacing = preview_replacing(
        owner, plan, periods="period,date,start,minutes\nP1,2030-01-07,09:00,180\n"
    )
    assert "when the plan has no period, so their exams cannot be held: “s1”." in replacing.text
    assert delete(owner, plan, "periods", plan.periods.filter(code="P6")) == [
        "The list of the only times when s1 can attend no longer names P6."
    ]
    assert closed(problem(plan), "s1") == ["P1", "P2", "P3", "P4", "P5"]
    assert listed(owner, plan)[0][-1] == "Gives no time to attend"
    made = problem(plan)
    assert any("s1" in finding.people for finding in parts_of(made).diagnose(made).findings)


def test_an_absence_holds_off_exams_that_run_into_it():
    periods = (
        Period("long", datetime(2030, 1, 7, 9), 180),
        Period("short", datetime(2030, 1, 7, 11, 30), 60),
    )
    exams = (Exam("A", ("s1",), minutes=180), Exam("B", ("s1",), minutes=60))
    made = ExamProblem(exams, periods, absences=(Absence("s1", ("short",)),))
    assert set(made.absent) == {(0, "long"), (0, "short"), (1, "short")}


def test_next_terms_copy_keeps_what_is_said_in_words(owner, plan):
    plan.absences.create(person="s1", when="mornings", only=True)
    plan.absences.create(person="s2", when="2030-01-08", periods=["P1"])
    plan.absences.create(person="s3", periods=["P1"])
    plan.rules.create(kind="periods", exams=["ART1"], when="2030-01-08 to 2030-01-09 mornings")
    upload(
        owner,
        plan,
        travel="from,to,minutes\nMain,Science,12\n",
        settings="setting,value\nturnaround,15\n",
        rooms="room,seats,spaced_seats,campus\nHALL,10,4,North\nLAB,2,,\n",
    )
    assert submit(owner, plan, "copy/", name="Next", first_day="2030-05-06") == ""
    copy = Plan.objects.get(name="Next")
    assert list(copy.absences.values_list("person", "when", "periods", "only")) == [
        ("s1", "mornings", [], True),
        ("s2", "2030-05-07", [], False),
    ]
    before, after = problem(plan), problem(copy)
    assert after.rules[0].values == ("P3", "P5")
    assert (after.turnaround, after.journeys[0].minutes) == (15, 12)
    assert after.rooms == before.rooms
    assert after.rooms[0].spaced_seats == 4
