"""Changing cells in place, filtering, and changing many rows at once."""

from urllib.parse import urlencode

import pytest

from tests.imports.pages import form_fields
from tests.kinds import OTHER_SCHEMAS
from tests.plans.pages import problem
from timetabler import listing
from timetabler.kinds.exams.models import Pin
from timetabler.plans.kinds import kind_named, kind_of
from timetabler.plans.views import editing


def opened(client, plan, tab, row, column):
    """Open a cell. Return what saves it, which gives the complaints."""
    url = f"/plans/{plan.pk}/{tab}/cell/?row={row.pk}&column={column}"
    form = client.get(url).context["form"]
    sent = {each.name: each.value() for each in form if each.value() is not None}
    sent["seen"] = form.seen()

    def save(**changes):
        response = client.post(url, sent | changes)
        if "data-saved" in response.text:
            return ""
        if response.context["form"] is None:
            return response.text
        sent["seen"] = form_fields(response.text)["seen"]
        return " ".join(each[0] for each in response.context["form"].errors.values())

    return save


def set_column(client, plan, tab, query, **sent):
    return client.post(f"/plans/{plan.pk}/{tab}/set/?{urlencode(query, doseq=True)}", sent)


def shown(client, plan, tab, **query):
    found = client.get(f"/plans/{plan.pk}/{tab}/", query).context["listing"]["rows"]
    return [{cell["column"].key: cell["text"] for cell in row} for row in found]


def test_a_cell_is_one_step_of_the_history(owner, plan):
    art = plan.exams.get(code="ART1")
    assert opened(owner, plan, "exams", art, "department")(department="Arts") == ""
    assert problem(plan).exams[0].department == "Arts"
    assert plan.steps.get().text == "Changed “Department” to Arts for Paper ART1 (ART1)."


def test_a_new_code_is_followed(owner, full_plan):
    art = full_plan.exams.get(code="ART1")
    assert opened(owner, full_plan, "exams", art, "exam")(exam="ART9") == ""
    assert full_plan.rules.get(kind="periods").exams == ["ART9", "BIO1"]


@pytest.mark.parametrize(
    ("tab", "code", "column", "sent", "cause"),
    [
        ("exams", "ART1", "exam", {"exam": "BIO1"}, "BIO1 is already one"),
        ("exams", "ART1", "length", {"minutes": "0"}, "Write a length"),
        ("rooms", "LAB", "spaced", {"spaced_seats": "3"}, "cannot have 3 spaced seats"),
        ("periods", "P2", "starts", {"start": "09:00"}, "both start on"),
        ("students", "s1", "student", {"code": "s2"}, "s2 is already one"),
    ],
)
def test_a_fault_gives_its_cause_and_stores_nothing(owner, plan, tab, code, column, sent, cause):
    before = problem(plan)
    assert cause in opened(owner, plan, tab, getattr(plan, tab).get(code=code), column)(**sent)
    assert (problem(plan), plan.revision, plan.steps.count()) == (before, 0, 0)


def test_a_pin_is_checked_as_in_its_form(owner, plan):
    first, second = plan.periods.all()[:2]
    Pin.objects.create(exam=plan.exams.get(code="ART1"), period=first)
    pin = Pin.objects.create(exam=plan.exams.get(code="BIO1"), period=second)
    assert "shares students with ART1" in opened(owner, plan, "pins", pin, "pin")(period=first.pk)
    assert shown(owner, plan, "pins")[1]["pin"] == (
        "Paper BIO1 (BIO1) is held on Mon 7 Jan 2030, 14:00"
    )


def test_a_colleagues_change_to_another_cell_stays(owner, teammate, plan):
    art = plan.exams.get(code="ART1")
    save = opened(owner, plan, "exams", art, "title")
    opened(teammate, plan, "exams", art, "length")(minutes="45")
    assert save(title="Drawing") == ""
    art.refresh_from_db()
    assert (art.title, art.minutes) == ("Drawing", 45)


def test_a_colleagues_change_to_the_same_cell_is_shown_first(owner, teammate, plan):
    art = plan.exams.get(code="ART1")
    save = opened(owner, plan, "exams", art, "title")
    opened(teammate, plan, "exams", art, "title")(title="Painting")
    assert "changed this to “Painting”" in save(title="Drawing")
    assert problem(plan).exams[0].title == "Painting"
    assert save(title="Drawing") == ""
    assert problem(plan).exams[0].title == "Drawing"


def test_what_was_typed_for_a_deleted_row_is_given_back(owner, plan):
    save = opened(owner, plan, "rooms", plan.rooms.get(code="LAB"), "building")
    plan.rooms.filter(code="LAB").delete()
    assert "This was not saved: Annexe" in save(building="Annexe")


def check_every_cell(client, plan):
    """Saving a cell as it stands is accepted, and changes nothing."""
    before = problem(plan)
    for tab, page in kind_of(plan).lists.items():
        for column in page.columns:
            if column.edits and (row := page.rows(plan).last()):
                assert opened(client, plan, tab, row, column.key)() == "", (tab, column.key)
        for name in page.settable:
            if row := page.rows(plan).last():
                url = f"/plans/{plan.pk}/{tab}/set/?row={row.pk}&column={name}"
                assert client.get(url).status_code == 200
    assert problem(plan) == before


def test_every_cell_of_an_exam_plan_can_be_saved(owner, full_plan):
    check_every_cell(owner, full_plan)


@pytest.mark.parametrize("kind", OTHER_SCHEMAS)
def test_every_cell_of_the_other_kinds_can_be_saved(owner, institution, kind):
    plan = kind_named(kind).create_sample(institution)
    plan.records.filter(table="enrolments", position__gt=20).delete()
    check_every_cell(owner, plan)


def test_all_that_match_are_changed_across_pages_in_one_step(owner, plan, monkeypatch):
    monkeypatch.setattr(listing, "PAGE_SIZE", 2)
    plan.exams.exclude(code="BIO1").update(department="Arts")
    assert [row["exam"] for row in shown(owner, plan, "exams", with_department=" ")] == ["BIO1"]
    query = {"all": "on", "with_department": "Arts", "column": "minutes"}
    set_column(owner, plan, "exams", query, minutes="45")
    assert [exam.minutes for exam in problem(plan).exams] == [45, 120, 45, 45]
    assert plan.steps.get().text == "Changed “Length” to 45 min for 3 exams."


def test_one_bad_row_stops_the_change_of_all(owner, plan):
    query = {"all": "on", "column": "spaced_seats"}
    assert "LAB has 2 seats" in set_column(owner, plan, "rooms", query, spaced_seats="5").text
    assert not plan.rooms.exclude(spaced_seats=0).exists()


@pytest.mark.parametrize(
    ("how", "closed"),
    [
        ("add", ["Mon 7 Jan; Tue 8 Jan afternoon", "Mon 7 Jan afternoon; Tue 8 Jan afternoon"]),
        ("remove", ["Mon 7 Jan morning", ""]),
        ("replace", ["Mon 7 Jan afternoon; Tue 8 Jan afternoon"] * 2),
    ],
)
def test_closures_are_added_removed_or_replaced_and_shown_as_dates(owner, plan, how, closed):
    plan.rooms.filter(code="HALL").update(unavailable=["P1", "P2"])
    query = {"all": "on", "column": "unavailable"}
    set_column(owner, plan, "rooms", query, unavailable=["P2", "P4"], how=how)
    assert [row["closed"] for row in shown(owner, plan, "rooms")] == closed


def test_ticked_enrolments_move_to_another_exam(owner, plan):
    rows = plan.exams.get(code="CHE1").enrolments.values_list("pk", flat=True)
    set_column(owner, plan, "enrolments", {"row": list(rows), "column": "exams"}, exams="DAN1")
    assert [sorted(exam.students) for exam in problem(plan).exams[2:]] == [[], ["s2", "s3", "s5"]]


def test_too_many_rows_are_refused(owner, plan, monkeypatch):
    monkeypatch.setattr(editing, "MOST_TICKED", 3)
    url = f"/plans/{plan.pk}/exams/delete/?all=on"
    assert "Narrow the list" in owner.post(url, {"revision": 0}, follow=True).text
    assert plan.exams.count() == 4


@pytest.mark.parametrize("query", ["set/?all=on&column=exam", "cell/?row=1&column=students"])
def test_only_what_is_offered_can_be_changed(owner, plan, query):
    assert owner.post(f"/plans/{plan.pk}/exams/{query}", {"exam": "X"}).status_code == 404


@pytest.mark.parametrize("kind", OTHER_SCHEMAS)
def test_each_filter_finds_as_many_rows_as_it_says(owner, institution, kind):
    plan, tried = kind_named(kind).create_sample(institution), 0
    for page in kind_of(plan).lists.values():
        for each in page.filters:
            offer = each.offer(plan, {})
            for value, label in offer.options[:3] if offer else []:
                found = page.found(page.rows(plan), {each.name: value})
                assert label.endswith(f"({found.count():,})")
                tried += 1
    assert tried


def test_numbers_in_records_sort_by_size(owner, institution):
    plan = kind_named("classes").create_sample(institution)
    kind_of(plan).storage.put(plan, "rooms", {"room": "Booth", "seats": 9})
    assert shown(owner, plan, "rooms", sort="seats")[0]["room"] == "Booth"


def test_slots_are_ticked_and_read_as_a_sentence(owner, institution):
    plan = kind_named("classes").create_sample(institution)
    slots = problem(plan).slots
    ticked = [slot.code for slot in slots if slot.meeting.day == 0] + [slots[-1].code]
    teacher = plan.records.filter(table="teachers").first()
    assert opened(owner, plan, "teachers", teacher, "availability")(forbidden=["", *ticked]) == ""
    [row] = shown(owner, plan, "teachers", q="mon all day fri 18:30")
    assert row["availability"] == "Cannot teach Mon all day; Fri 18:30"


def test_a_wish_reads_as_a_sentence(owner, institution):
    plan = kind_named("roster").create_sample(institution)
    days = ("2031-12-24", "2031-12-25", "2031-12-26", "2031-12-31")
    person = problem(plan).people[0].code
    kind_of(plan).storage.put(plan, "wishes", {"person": person, "wish": "off", "values": days})
    assert shown(owner, plan, "wishes", q="2031-12-31") == [
        {"wish": f"{person} would like to be off on Wed 24 Dec to Fri 26 Dec, Wed 31 Dec"}
    ]
