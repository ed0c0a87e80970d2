import pytest

from timetabler import listing
from timetabler.kinds.exams.lists import LISTS


def rows(client, url, **query):
    found = client.get(url, query).context["listing"]["rows"]
    return [[cell["text"] for cell in row] for row in found]


@pytest.mark.parametrize(
    ("query", "codes"),
    [
        ({}, "ART1 BIO1 CHE1"),
        ({"page": 2}, "DAN1"),
        ({"page": 99}, "DAN1"),
        ({"sort": "-students"}, "BIO1 ART1 CHE1"),
        ({"sort": "unknown", "page": "x"}, "ART1 BIO1 CHE1"),
        ({"q": "paper bio"}, "BIO1"),
        ({"q": "%"}, ""),
    ],
)
def test_searching_sorting_and_paging(viewer, plan, monkeypatch, query, codes):
    monkeypatch.setattr(listing, "PAGE_SIZE", 3)
    assert [row[1] for row in rows(viewer, f"/plans/{plan.pk}/exams/", **query)] == codes.split()


@pytest.mark.parametrize("tab", LISTS)
def test_every_list_searches_and_sorts_by_every_column(owner, viewer, full_plan, empty_plan, tab):
    plan, viewer = full_plan, owner if LISTS[tab].private else viewer
    plan.rooms.update(building="Block 1")
    for column in LISTS[tab].columns:
        assert rows(viewer, f"/plans/{plan.pk}/{tab}/", sort=f"-{column.key}", q="1")
    assert f"No {LISTS[tab].plural} yet" in viewer.get(f"/plans/{empty_plan.pk}/{tab}/").text


def test_an_exam_lists_its_students_with_all_their_exams(viewer, plan):
    assert rows(viewer, plan.exams.get(code="ART1").get_absolute_url()) == [
        ["s1", "2", "ART1, BIO1"],
        ["s2", "2", "ART1, CHE1"],
    ]


def test_a_rule_is_found_by_the_words_on_the_page(viewer, plan):
    plan.rules.create(kind="before", exams=["ART1", "BIO1"])
    plan.rules.create(kind="same_period", exams=["ART1", "DAN1"], weight=5)
    assert rows(viewer, f"/plans/{plan.pk}/rules/", q="same time") == [
        [
            "Paper ART1 (ART1) and Paper DAN1 (DAN1) should be in the same period",
            "2",
            "Wish, weight 5",
            "",
        ]
    ]


def test_a_rule_is_found_by_a_code_with_accents(viewer, full_plan):
    assert len(rows(viewer, f"/plans/{full_plan.pk}/rules/", q="ÉCO")) == 2


def test_an_absence_is_shown_by_date(viewer, plan):
    plan.absences.create(person="s1", periods=["P1", "P2", "P4"])
    assert rows(viewer, f"/plans/{plan.pk}/absences/") == [
        ["s1", "Cannot attend on Mon 7 Jan 2030, Tue 8 Jan 2030 (14:00).", "Student", "3", ""]
    ]
