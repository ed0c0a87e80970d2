"""Starting a plan from the exam timetable that an office already has."""

import io
import random
from datetime import datetime

import pytest
from openpyxl import Workbook
from pytest_django.asserts import assertContains, assertNotContains

from tests.imports.pages import confirm, preview, submit, upload
from timetabler.imports import drafts
from timetabler.kinds.exams.storage import STORAGE
from timetabler.timetables.store import placements_of, score_of

OURS = """Module Code,Module Title,School,Exam Date,Start Time,End Time,Venue,Students
LAW1,Contract,Law,14/01/2030,09:00,12:00,Great Hall,3
ART1,Drawing,Art,14/01/2030,09:00,10:00,great hall,1
BIO1,Cells,Biology,14/01/2030,11:00,12:30,Great Hall,2
CHE1,Bonds,Chemistry,15/01/2030,14:00,16:00,"Lab 1, Lab 2",4
DAN1,Essay,Dance,15/01/2030,14:00,15:00,Online,1
"""
TAKERS = {"LAW1": "abc", "ART1": "d", "BIO1": "ad", "CHE1": "abcd", "DAN1": "e"}
ENROLMENTS = "student,exam\n" + "".join(
    f"{student}1,{exam}\n" for exam, students in TAKERS.items() for student in students
)


def seats_of(plan):
    return dict(plan.rooms.values_list("code", "seats"))


def errors_of(page):
    return [str(each) for each in page.context["preview"].files[0].reading.errors]


def test_a_timetable_alone_makes_the_whole_plan_in_one_step(owner, empty_plan):
    page = preview(owner, empty_plan, ours=OURS)
    for words in ("Make 5 exams", "Make 3 periods", "only a lower bound", "Great Hall: 5 seats"):
        assertContains(page, words)
    assert not empty_plan.exams.exists()

    page = confirm(owner, page)
    assertContains(page, "Nothing says yet which exams share students")
    draft = page.context["timetable"]
    problem = STORAGE.problem(empty_plan)
    assert [(each.start, each.minutes) for each in problem.periods] == [
        (datetime(2030, 1, 14, 9), 180),
        (datetime(2030, 1, 14, 11), 90),
        (datetime(2030, 1, 15, 14), 120),
    ]
    # Contract is still being sat when Cells starts.
    assert seats_of(empty_plan) == {"Great Hall": 5, "Lab 1": 2, "Lab 2": 2}
    law, *_, dance = problem.exams
    assert (law.title, law.department, law.minutes, law.size) == ("Contract", "Law", 180, 3)
    assert (dance.seating, placements_of(draft)["DAN1"].seats) == ("none", ())
    assert (draft.uploaded, draft.hard, empty_plan.steps.count()) == (True, 0, 1)


@pytest.mark.parametrize("order", ["together", "enrolments first", "timetable first"])
@pytest.mark.parametrize("with_sizes", [True, False])
def test_enrolments_may_come_in_any_order(owner, empty_plan, order, with_sizes):
    ours = OURS if with_sizes else OURS.replace(",Students", ",Notes")
    uploads = {
        "together": [{"ours": ours, "enrolments": ENROLMENTS}],
        "enrolments first": [{"enrolments": ENROLMENTS}, {"ours": ours}],
        "timetable first": [{"ours": ours}, {"enrolments": ENROLMENTS}],
    }
    for files in uploads[order]:
        page = upload(owner, empty_plan, **files)
    assertNotContains(page, "Nothing says yet")
    broken = [each for each in score_of(page.context["timetable"]).violations if each.hard]
    assert [(each.rule, each.people) for each in broken] == [("clash", ("a1",))]
    assert seats_of(empty_plan) == {"Great Hall": 5, "Lab 1": 2, "Lab 2": 2}
    law = empty_plan.exams.get(code="LAW1")
    assert (law.title, law.minutes, law.seats) == ("Contract", 180, 0)


def test_later_enrolments_leave_a_corrected_room_alone(owner, empty_plan):
    upload(owner, empty_plan, ours=OURS)
    upload(owner, empty_plan, rooms="room,seats\nGreat Hall,300\n")
    upload(owner, empty_plan, enrolments=f"{ENROLMENTS}f1,CHE1\ng1,CHE1\n")
    assert seats_of(empty_plan) == {"Great Hall": 300, "Lab 1": 3, "Lab 2": 3}


def test_a_workbook_with_a_row_for_each_room(owner, empty_plan):
    book, file = Workbook(), io.BytesIO()
    book.active.append(["Winter examinations"])
    book.active.append(["Code", "Date", "Time", "Duration", "Room", "Capacity", "Candidates"])
    for room in range(1, 7):
        book.active.append(["LAW1", datetime(2030, 1, 7), "9:30 am", "2h", f"R{room}", 40, room])
    book.save(file)
    page = preview(owner, empty_plan, {"winter.xlsx": file.getvalue()})
    assertContains(page, "Let an exam use up to 6 rooms")
    assertContains(page, "are added up, so LAW1 has 21 students")
    draft = confirm(owner, page).context["timetable"]
    assert placements_of(draft)["LAW1"].seats == tuple((f"R{at}", at) for at in range(1, 7))
    assert (draft.hard, set(seats_of(empty_plan).values())) == (0, {40})


def test_without_lengths_no_exam_runs_into_the_next_sitting(owner, empty_plan):
    upload(owner, empty_plan, ours="Exam,Date,Start\nA1,2030-01-07,09:00\nB1,2030-01-07,10:30\n")
    assert list(empty_plan.exams.values_list("minutes", flat=True)) == [90, 120]


def test_rooms_of_one_number_in_two_buildings_stay_apart(owner, empty_plan):
    rows = "A1,2030-01-07,09:00,Arts,101,5\nB1,2030-01-07,09:00,Law,101,7\n"
    upload(owner, empty_plan, ours=f"Exam,Date,Start,Building,Room,Seats\n{rows}")
    assert seats_of(empty_plan) == {"Arts 101": 5, "Law 101": 7}


def test_dates_that_could_be_swapped_are_asked_about(owner, empty_plan):
    page = preview(owner, empty_plan, ours="Exam,Date,Start\nA1,02/01/2030,09:00\n")
    assertContains(page, "Which comes first?")
    confirm(owner, submit(owner, page, f0_question_0="1"))
    assert str(empty_plan.periods.get().date) == "2030-02-01"


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("X1,,,16/01/2030,09:00,08:00,Gym,1", "it ends at 08:00, which is not after its start."),
        ("X1,,,16/01/2030,09:00,late,Gym,1", "end is 'late': write a time"),
        ("X1,,,16/01/2030,,,Gym,1", "give its start."),
        ("LAW1,,,16/01/2030,09:00,10:00,Gym,3", "LAW1 is already on Mon 14 Jan 2030, 09:00"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(owner, empty_plan, row, fault):
    page = confirm(owner, preview(owner, empty_plan, ours=f"{OURS}{row}\n", enrolments=ENROLMENTS))
    assert errors_of(page)[0].startswith(f"line 7: {fault}")
    assert (empty_plan.exams.count(), empty_plan.timetables.count()) == (0, 0)


def test_a_failure_while_storing_the_draft_leaves_no_tables(owner, empty_plan, monkeypatch):
    page = preview(owner, empty_plan, ours=OURS)
    monkeypatch.setattr(drafts, "save_placements", lambda *_: 1 / 0)
    assertContains(confirm(owner, page), "Nothing was changed.")
    assert (empty_plan.periods.count(), empty_plan.steps.count()) == (0, 0)


def test_a_plan_that_is_set_up_gains_only_what_is_ticked(owner, plan):
    page = preview(owner, plan, ours="Exam,Date,Start,Room\nBIO1,2030-01-07,11:00,Gym\n")
    assertNotContains(page, 'name="confirm"')
    page = submit(owner, page, f0_offer_periods="on")
    assert errors_of(page) == ["line 2: there is no room Gym in this plan."]
    page = submit(owner, page, f0_offer_rooms="on", f0_offer_no_exam="on")
    assert confirm(owner, page).context["timetable"].hard == 0
    assert seats_of(plan) == {"HALL": 10, "LAB": 2, "Gym": 3}
    assert (plan.periods.count(), plan.exams.filter(no_exam=True).count()) == (7, 3)


@pytest.mark.parametrize("seed", range(5))
def test_the_rooms_that_are_made_always_hold_the_timetable(owner, empty_plan, seed):
    rng = random.Random(seed)
    rows = ["Exam,Date,Start,Length,Rooms,Students"]
    for number in range(40):
        rooms = "; ".join(rng.sample(["A", "B", "C", "D", "E", "F"], rng.randint(1, 5)))
        when = f"2030-01-0{rng.randint(1, 3)},{rng.randint(9, 14):02}:00,{rng.choice([60, 180])}"
        rows.append(f"E{number},{when},{rooms},{rng.randint(5, 400)}")
    assert upload(owner, empty_plan, ours="\n".join(rows)).context["timetable"].hard == 0


@pytest.mark.parametrize(("choice", "rooms"), [("all", ("Lab 1", "Lab 2")), ("periods", ())])
def test_it_is_pinned_in_one_step(owner, empty_plan, choice, rooms):
    address = f"{upload(owner, empty_plan, ours=OURS).context['timetable'].get_absolute_url()}pin/"
    assertContains(owner.get(address), "Pin the periods only")
    assertContains(owner.post(address, {"pin": choice}, follow=True), "of 5 exams, as in “ours”")
    pins = {pin.event: (pin.slot, pin.rooms) for pin in STORAGE.problem(empty_plan).pins}
    assert (len(pins), pins["CHE1"], empty_plan.steps.count()) == (5, ("P03", rooms), 2)


def test_nothing_is_pinned_to_a_period_that_has_moved(owner, empty_plan):
    address = f"{upload(owner, empty_plan, ours=OURS).context['timetable'].get_absolute_url()}pin/"
    empty_plan.periods.filter(code="P03").update(date="2030-02-01")
    page = owner.post(address, {"pin": "all"})
    assertContains(page, "no longer has the period on Tue 15 Jan 2030, 14:00. Nothing was pinned.")
    assert not STORAGE.problem(empty_plan).pins
