import pytest

from solver.core.placements import Pin
from solver.exams.records import Absence, Rule
from tests.kinds import limit_table
from tests.plans.pages import delete, edit, problem, submit
from timetabler.kinds.exams.lists import LISTS

ECO = 'ÉCO 1 "B"'
PERIOD = {"code": "P7", "date": "2030-01-07", "time": "18:00"}


@pytest.mark.parametrize("tab", LISTS)
def test_saving_any_row_as_it_is_changes_nothing_but_the_revision(owner, full_plan, tab):
    before, rows = problem(full_plan), list(LISTS[tab].rows(full_plan))[:4]
    for row in rows:
        assert submit(owner, full_plan, f"{tab}/{row.pk}/edit/") == ""
    assert problem(full_plan) == before
    assert full_plan.revision == len(rows) > 0


def test_added_rows_reach_the_problem(owner, plan):
    period = plan.periods.get(code="P2").pk
    for tab, given in {
        "exams": {"code": " LAW 1 ", "features": "big screen\r\nsink", "staff": "Staff, One"},
        "students": {"code": "009", "exams": "LAW 1\nART1, BIO1"},
        "enrolments": {"students": "s1 s2\n010", "exams": "LAW 1"},
        "periods": PERIOD,
        "rooms": {"code": "Old Hall", "seats": 5, "unavailable": ["P7", "P1"], "features": "sink"},
        "rules": {"kind": "rooms", "exams": "LAW 1", "rooms": "Old Hall", "periods": ["P1"]},
        "pins": {"exam": "LAW 1", "period": period},
        "absences": {"role": "staff", "people": "Staff, One", "periods": ["P3"]},
    }.items():
        assert submit(owner, plan, f"{tab}/new/", **given) == ""
    made = problem(plan)
    law = made.exams[-1]
    assert (law.code, law.students) == ("LAW 1", ("009", "s1", "s2", "010"))
    assert (law.features, law.staff) == (("big screen", "sink"), ("Staff, One",))
    assert len(made.sittings["009"]) == 3
    assert (made.rooms[-1].unavailable, made.rooms[-1].features) == (("P1", "P7"), ("sink",))
    assert made.rules == (Rule("rooms", ("LAW 1",), ("Old Hall",)),)
    assert made.pins == (Pin("LAW 1", "P2"),)
    assert made.absences == (Absence("Staff, One", ("P3",), staff=True),)


@pytest.mark.parametrize(
    ("tab", "given", "message"),
    [
        ("exams", {"code": "ART1"}, "ART1 is already one of this plan's exams"),
        ("exams", {"code": "A\tB"}, "control character"),
        ("exams", {"code": "X", "title": "a\0b"}, "Null characters"),
        ("periods", PERIOD | {"time": "09:00", "minutes": 180}, "P1 and P7 both start on Mon 7"),
        ("periods", PERIOD | {"date": "0030-01-07"}, "Check the year"),
        ("rules", {"exams": "ART1"}, "at least two exams"),
        ("rules", {"exams": "ART1\nART 2"}, "no exam “ART 2”"),
        ("rules", {"kind": "periods", "exams": "ART1"}, "Choose the periods"),
        ("enrolments", {"students": "s1", "exams": "ART1"}, "already"),
        ("absences", {"people": "s1", "when": "Fryday"}, "“fryday” is not a day or a time"),
        ("arrangements", {"students": "s1\ns99", "extra_time": "25%"}, "no student “s99”"),
        ("absences", {"people": "s1"}, "Give a date"),
        ("absences", {"people": "s1", "first_day": "2031-01-01", "when": None}, "No period falls"),
    ],
)
def test_a_refusal_names_the_cause_and_stores_nothing(owner, plan, tab, given, message):
    before = problem(plan)
    assert message in submit(owner, plan, f"{tab}/new/", **given)
    assert (problem(plan), plan.revision) == (before, 0)


@pytest.mark.parametrize(
    ("tab", "held", "given"),
    [
        ("exams", 4, {"code": "X"}),
        ("periods", 6, PERIOD),
        ("rooms", 2, {"code": "X", "seats": 1}),
        ("enrolments", 8, {"students": "s9", "exams": "ART1"}),
    ],
)
def test_limits(owner, plan, monkeypatch, tab, held, given):
    limit_table(monkeypatch, tab, held)
    assert f"at most {held} {tab}" in submit(owner, plan, f"{tab}/new/", **given)
    limit_table(monkeypatch, tab, held + 1)
    assert submit(owner, plan, f"{tab}/new/", **given) == ""


def test_the_first_releases_form_turns_dates_into_periods_of_one_row(owner, plan):
    submit(owner, plan, "absences/new/", people="s1", periods=["P6"])
    submit(owner, plan, "absences/new/", people="s1\ns2", first_day="2030-01-08", when=None)
    assert problem(plan).absences == (
        Absence("s1", ("P3", "P4", "P6")),
        Absence("s2", ("P3", "P4")),
    )


def test_a_new_code_is_followed_everywhere(owner, full_plan):
    renamed = {"exams": "ART1", "periods": "P1", "rooms": "Old Hall", "students": "s5"}
    expected = repr(problem(full_plan))
    for tab, code in renamed.items():
        assert edit(owner, full_plan, tab, code, code=f"new {tab}") == ""
        expected = expected.replace(f"'{code}'", f"'new {tab}'")
    assert repr(problem(full_plan)) == expected


def test_deleting_an_exam_says_what_it_touches(owner, full_plan):
    going = full_plan.exams.filter(code__in=["ART1", "DAN1"])
    assert delete(owner, full_plan, "exams", going) == [
        "3 enrolments are deleted.",
        "1 student takes nothing else, and leaves the plan.",
        f"The rule “In this order: ART1, {ECO}” is deleted.",
        "The rule “Straight after each other: BIO1, DAN1, CHE1” is deleted.",
        "The rule “Only in these periods: ART1, BIO1” no longer names ART1.",
        "The pin on ART1 is deleted.",
    ]
    left = problem(full_plan)
    assert [rule.exams for rule in left.rules] == [("BIO1",), (ECO,)]
    assert not left.pins
    assert not full_plan.students.filter(code="s5").exists()


def test_deleting_enrolments_counts_the_students_who_leave(owner, plan):
    going = LISTS["enrolments"].rows(plan).filter(exam__code__in=["BIO1", "CHE1"])
    before = plan.students.count()
    assert delete(owner, plan, "enrolments", going) == [
        "2 students take nothing else, and leave the plan."
    ]
    assert plan.students.count() == before - 2


def test_a_tick_box_stands_beside_its_label(owner, plan):
    assert 'class="field check"' in owner.get(f"{plan.get_absolute_url()}exams/new/").text


def test_deleting_a_period_says_what_it_touches(owner, full_plan):
    assert delete(owner, full_plan, "periods", full_plan.periods.filter(code="P1")) == [
        "The list of periods when Old Hall is closed no longer names P1.",
        "The rule “Only in these periods: ART1, BIO1” no longer names P1.",
        "The pin on ART1 is deleted.",
        "The absence of s5 is deleted.",
        "The absence of Staff, One no longer names P1.",
    ]
    assert problem(full_plan).absences == (Absence("Staff, One", ("P6",), staff=True),)


@pytest.mark.parametrize("tab", LISTS)
def test_deleting_from_any_table_leaves_a_sound_plan(owner, full_plan, tab):
    before, rows = problem(full_plan), LISTS[tab].rows(full_plan)
    count = rows.count()
    delete(owner, full_plan, tab, rows[:1])
    assert problem(full_plan) != before
    assert (rows.count(), full_plan.revision) == (count - 1, 1)


def test_a_deletion_is_asked_again_if_the_plan_has_changed(owner, plan):
    url = f"/plans/{plan.pk}/rooms/delete/?row={plan.rooms.get(code='LAB').pk}"
    submit(owner, plan, "rules/new/", kind="rooms", exams="ART1", rooms="LAB")
    assert "nothing was deleted" in owner.post(url, {"revision": 0}).text
    assert plan.rooms.count() == 2


def test_rows_are_reached_only_through_their_own_plan(owner, plan, empty_plan):
    base, room = f"/plans/{empty_plan.pk}/rooms/", plan.rooms.first()
    assert owner.get(f"{base}{room.pk}/edit/").status_code == 404
    owner.post(f"{base}delete/?row={room.pk}&row=x", {"revision": 0})
    assert plan.rooms.count() == 2


@pytest.mark.parametrize(("back", "followed"), [("{}rules/?q=a", True), ("/elsewhere/", False)])
def test_a_form_returns_only_to_a_page_of_its_plan(owner, plan, back, followed):
    base = plan.get_absolute_url()
    back = back.format(base)
    answers = {"kind": "own_room", "exams": "ART1"}
    response = owner.post(f"{base}rules/new/", answers, query_params={"back": back})
    assert response.url == (back if followed else f"{base}rules/")


@pytest.mark.parametrize(
    ("source", "typed", "codes"),
    [
        ("exams", "b", ["BIO1", ECO]),
        ("exams", "paper c", ["CHE1"]),
        ("features", "SCR", ["big screen"]),
        ("people", "one", ["Staff, One"]),
    ],
)
def test_suggestions(owner, full_plan, source, typed, codes):
    found = owner.get(f"/plans/{full_plan.pk}/suggest/{source}/", {"q": typed}).json()
    assert [code for code, _ in found["suggestions"]] == codes
