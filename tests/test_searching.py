"""A query finds the same rows in memory and in the database, whichever that is."""

import pytest
from django.urls import reverse

from timetabler.searching import Query

CASES = [
    ("économie", "Économie", True),
    ("ECONOMIE", "Économie", True),
    ("Économie", "economie", True),
    ("économie", "E\u0301conomie", True),
    ("strasse", "Straße", True),
    ("straße", "STRASSE", True),
    ("ФИЗИКА", "физика", True),
    ("istanbul", "İSTANBUL", True),
    ("lodz", "Łódź", True),
    ("o'neil", "O\u2019Neil", True),
    ("数学", "高等数学", True),
    ("00e9", "é", False),
    ("Lab 1", "Lab 1", True),
    ("Lab 1", "LAB-1", True),
    ("Lab 1", "Lab 10", False),
    ("Lab 1", "Lab 2, year 1", False),
    ("Hall A", "Hall B", False),
    ("calculus i", "Calculus II", False),
    ("math 101", "MATH101", True),
    ("algebra linear", "Linear algebra", True),
    ("c++", "C++ in depth", True),
    ("(a|[\\", "(a|[\\", True),
    ("a.c", "abc", False),
    ("100%", "1000", False),
    ("a\0b", "ab", True),
    ("é" * 300, "É" * 20, False),
]


@pytest.mark.parametrize(("typed", "text", "found"), CASES, ids=range(len(CASES)))
def test_texts_columns_and_lists_of_codes_match_alike(empty_plan, typed, text, found):
    empty_plan.rooms.create(code="R", seats=1, building=text, features=["x", text])
    query, rooms = Query(typed), empty_plan.rooms.all()
    assert query.matches([text]) == found
    assert query.filter(rooms, ["building"]).exists() == found
    assert query.filter(rooms, ["features"]).exists() == found


def test_a_label_is_not_taken_from_the_next_field():
    assert not Query("lab 1").matches(["Physics lab", "1"])


def test_a_person_is_found_by_whole_words():
    assert Query("muller").names_one_of(["s1", "Dr Müller"])
    assert not Query("s1").names_one_of(["s10", "xs1"])


def test_lists_and_suggestions_ignore_case_and_accents(plan, owner):
    plan.exams.create(code="ÉCO 101", title="Économie", position=9, listed=True)
    assert "ÉCO 101" in owner.get(reverse("plans:exams", args=[plan.pk]), {"q": "économie"}).text
    for typed in ("éco", "eco 10", "economie"):
        answer = owner.get(reverse("plans:suggest", args=[plan.pk, "exams"]), {"q": typed})
        assert answer.json()["suggestions"] == [["ÉCO 101", "Économie"]]
