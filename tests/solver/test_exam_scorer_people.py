"""The scorer's terms on loads, staff, weighted clashes and cohorts, worked out by hand."""

import pytest

from solver.exams.records import Absence, Exam
from tests.solver.exam_cases import broken, costs, scored, sized, timed, weights
from tests.solver.problems import exams, periods, placed

THREE = exams(A="xy", B="xy", C="x")
STAFFED = [sized(code, 1, staff=("T", "U")) for code in "ABC"]
ONE_DAY, AT_ONCE = placed(A="P1", B="P2", C="P3"), placed(A="P1", B="P1", C="P1")
LAW = Exam("A", seats=50, cohorts=("Law",)), Exam("B", ("x",), seats=31, cohorts=("Law",))


@pytest.mark.parametrize(("limit", "beyond"), [(1, 2 + 1), (2, 1), (3, 0)])
def test_each_exam_beyond_the_day_limit_costs(limit, beyond):
    wish = weights(over_day_limit=10, day_limit=limit)
    assert scored(ONE_DAY, THREE, weights=wish).cost == 10 * beyond


def test_the_day_limit_starts_again_each_day():
    timetable = placed(A="P2", B="P3", C="P4")
    assert scored(timetable, THREE, periods(2), weights=weights(over_day_limit=10)).cost == 0


@pytest.mark.parametrize(
    ("wish", "timetable", "times"),
    [
        ("back_to_back", ONE_DAY, 2),
        ("same_day", ONE_DAY, 1),
        ("overnight", placed(A="P3", B="P4", C="P6"), 1),
        ("overload", ONE_DAY, 1),
        ("over_day_limit", ONE_DAY, 1),
    ],
)
def test_staff_have_weights_of_their_own(wish, timetable, times):
    own = scored(timetable, STAFFED, periods(2), weights=weights(**{f"staff_{wish}": 10}))
    assert costs(own) == {f"staff_{wish}": 10 * times * 2}
    assert scored(timetable, STAFFED, periods(2), weights=weights(**{wish: 10})).cost == 0


def test_three_at_once_cost_two_sittings_and_not_three_pairs():
    result = scored(AT_ONCE, THREE, weights=weights(clash=100))
    assert (result.feasible, costs(result)) == (True, {"clash": 200 + 100})


def test_missing_one_long_exam_frees_two_short_ones():
    papers = Exam("A", ("x",), 180), Exam("B", ("x",), 60), Exam("C", ("x",), 60)
    slots = timed((9, 180), (9.5, 60), (11, 60))
    assert costs(scored(ONE_DAY, papers, slots, weights=weights(clash=100))) == {"clash": 100}


def test_a_clash_of_staff_is_hard_until_it_has_its_own_weight():
    result = scored(AT_ONCE, STAFFED, weights=weights(clash=100))
    assert broken(result) == [("staff_clash", 1)] * 6
    result = scored(AT_ONCE, STAFFED, weights=weights(staff_clash=7))
    assert (result.feasible, costs(result)) == (True, {"staff_clash": 7 * 2 * 2})


def test_a_cohort_is_as_large_as_its_smallest_exam_has_unlisted():
    assert broken(scored(placed(A="P1", B="P1"), LAW)) == [("clash", 30)]
    assert scored(placed(A="P1", B="P1"), LAW, weights=weights(clash=2)).cost == 60
    assert scored(placed(A="P1", B="P2"), LAW, weights=weights(back_to_back=3)).cost == 90


def test_a_cohort_counts_in_the_cost_per_student():
    wish = weights(back_to_back=31, per_student=True)
    assert scored(placed(A="P1", B="P2"), LAW, weights=wish).cost == 30


def test_a_cohort_can_be_away():
    absences = (Absence("cohort Law", ("P1",)),)
    result = scored(placed(A="P1", B="P2"), LAW, absences=absences)
    (found,) = [each for each in result.violations if each.hard]
    assert (found.people, found.headcounts) == (("cohort Law",), (30,))
    assert found.message == "30 people cannot attend A on Mon 11 Jan at 09:00."
