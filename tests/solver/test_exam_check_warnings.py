"""The check's warnings: clashes that have a weight, and whatever can have no effect."""

import re

import pytest

from solver.core.placements import Pin, Room
from solver.exams.diagnosis import wording
from solver.exams.records import Exam, Journey, Rule
from tests.solver.exam_cases import findings, obstacle, sized, warning, weights
from tests.solver.problems import exams
from timetabler.kinds.exams.settings import SETTINGS

FOUR = exams(A="xyz", B="xyz", C="xyz", D="xy")
WEIGHTED = weights(clash=100)
ONE = [sized("A", 1)]
PLACED = Room("N", 5, latitude=52.0, longitude=0.0), Room("S", 5, latitude=51.0, longitude=0.0)


def test_unavoidable_clashes_are_a_warning_once_they_have_a_weight():
    assert "With a weight on “A clash that cannot be avoided” (clash)" in obstacle(FOUR).remedy
    found = warning(FOUR, weights=WEIGHTED)
    assert found.cause.startswith("At least 2 students will need an alternative sitting. A, B, C")
    assert found.people == ("x", "y")


@pytest.mark.parametrize(
    ("papers", "parts", "least"),
    [
        (FOUR[:2], {"rules": (Rule("same_period", ("A", "B")),)}, "3 students"),
        (FOUR[2:], {"pins": (Pin("C", "P1"), Pin("D", "P1"))}, "2 students"),
        ([Exam(code, seats=40, cohorts=("Law",)) for code in "ABCD"], {}, "40 students"),
        # Nobody sits more than two, but each two exams share two students.
        (exams(A="abcdef", B="abghij", C="cdghkl", D="efijkl"), {}, "2 students"),
    ],
)
def test_the_students_who_must_clash_are_counted(papers, parts, least):
    assert f"At least {least} will need" in warning(papers, weights=WEIGHTED, **parts).cause


@pytest.mark.parametrize("wish", ["back_to_back", "overload", "over_day_limit"])
def test_a_clash_should_cost_more_than_a_student_s_other_wishes(wish):
    found = warning(FOUR[:2], weights=weights(clash=1000, **{wish: 1000}))
    assert "may then choose clashes that it could avoid" in found.cause
    assert "such as to 10,000" in found.remedy
    assert findings(FOUR[:2], weights=weights(clash=10_000, **{wish: 1000})) == []
    assert findings(FOUR[:2], weights=weights(clash=0, **{wish: 1000})) == []


def test_staff_have_a_weight_of_their_own():
    papers = [sized(code, 1, staff=("T",)) for code in "ABCD"]
    assert "(staff_clash)" in obstacle(papers, weights=WEIGHTED).remedy
    found = warning(papers, weights=weights(staff_clash=1))
    assert found.cause.startswith("At least 1 member of staff will be needed at two exams at once.")


def test_a_weight_on_clashes_lifts_no_rule_and_warns_of_nothing_avoidable():
    rules = (Rule("different_periods", tuple("ABCD")),)
    assert (
        "because A, B, C and D must be in different"
        in obstacle(FOUR, rules=rules, weights=WEIGHTED).cause
    )
    assert findings(FOUR[:3], weights=WEIGHTED) == []


@pytest.mark.parametrize(
    ("parts", "setting"),
    [
        ({"weights": weights(far_back_to_back=5)}, "(far_back_to_back)"),
        ({"weights": weights(staff_far_back_to_back=5)}, "(staff_far_back_to_back)"),
        ({"time_to_travel": True}, "(time_to_travel)"),
    ],
)
def test_distance_needs_positions_or_journeys(parts, setting):
    rooms = Room("N", 5, "North"), Room("S", 5, "South")
    assert f"{setting} can have no effect" in warning(ONE, rooms=rooms, **parts).cause
    assert findings(ONE, rooms=PLACED, **parts) == []
    assert findings(ONE, rooms=rooms, journeys=(Journey("North", "South", 5),), **parts) == []


def test_a_room_lacks_the_position_that_others_have():
    parts = {"rooms": (*PLACED, Room("HUT", 5, "Hut")), "time_to_travel": True}
    assert "there is none for HUT" in warning(ONE, **parts).cause
    assert findings(ONE, journeys=(Journey("Hut", "Main", 5),), **parts) == []


def test_nobody_asks_for_a_reserved_room():
    rooms = Room("HALL", 5), Room("LAB", 5, features=("pc",), reserved=True)
    assert warning(ONE, rooms=rooms).cause.startswith("No exam asks for LAB.")
    assert findings([sized("A", 1, features=("pc",))], rooms=rooms) == []


def test_a_size_alone_clashes_with_nothing():
    papers = Exam("A", seats=9), Exam("B", seats=9, cohorts=("Law",)), Exam("C", ("x",), seats=9)
    found = warning(papers)
    assert found.events == ("A",)
    assert "no students and no cohort" in found.cause


def test_remedies_name_settings_as_their_page_does():
    texts = " ".join(each for each in vars(wording).values() if isinstance(each, str))
    named = set(re.findall(r"“(.+?)” \((\w+)\)", texts))
    assert len(named) == 9
    assert named <= {(each.label, each.name) for group in SETTINGS.values() for each in group}


def test_a_second_sitting_is_taken_if_the_first_is():
    papers = Exam("A", ("x",), seats=9, sitting_of="A"), Exam("A#2", seats=9, sitting_of="A")
    assert findings(papers) == []
