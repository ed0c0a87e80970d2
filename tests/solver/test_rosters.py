from dataclasses import replace
from datetime import date, time, timedelta

import pytest

from solver.core.errors import ProblemError
from solver.core.placements import Placement
from solver.rosters.diagnosis import diagnose
from solver.rosters.holidays import preassigned
from solver.rosters.records import Duty, Person, RosterProblem, Weights, Wish
from solver.rosters.scorer import score
from tests.solver.teaching import random_roster
from tests.solver.test_boards import solved
from timetabler.kinds.rosters.sample import sample_ward
from timetabler.kinds.rosters.timetable_csv import read_timetable, write_timetable

MONDAY = date(2027, 12, 6)
PEOPLE = Person("a", ("x",), True, ("Feast",)), Person("b", ("x",), True), Person("c", ("y",))


def duty(day, needs=(("", 1),), **more):
    return Duty(MONDAY + timedelta(days=day), needs, **more)


def scored(duties, holders, wishes=(), **settings):
    problem = RosterProblem(PEOPLE, duties, wishes, weights=Weights(**settings))
    return score(problem, dict(zip(problem.index, map(Placement, holders), strict=True)))


NIGHT, MORNING = duty(0, start=time(22), minutes=600), duty(1, start=time(7), minutes=60)


@pytest.mark.parametrize(
    ("rule", "duties", "holders", "wish", "off"),
    [
        ("barred", (duty(0, (("y", 1),)),), "a", None, {"by_skill": False}),
        ("overlap", (duty(0), duty(0, name="other")), "aa", None, {"no_overlap": False}),
        ("consecutive", (duty(0), duty(1)), "aa", None, {"no_consecutive_days": False}),
        ("over_week", (duty(0), duty(2), duty(6)), "aaa", None, {"most_per_week": 0}),
        ("no_senior", (duty(0),), "c", None, {"senior_needed": False}),
        ("barred", (duty(0),), "a", "unavailable", {"unavailability": False}),
        ("fixed", (duty(0),), "b", "fixed", {"fixed_duties": False}),
        ("barred", (duty(0, holiday="feast"),), "a", None, {"rotate_holidays": False}),
    ],
)
def test_each_hard_rule_and_its_setting(rule, duties, holders, wish, off):
    wishes = (Wish("a", wish, (str(MONDAY),)),) if wish else ()
    assert [each.rule for each in scored(duties, holders, wishes).violations] == [rule]
    assert scored(duties, holders, wishes, **off).feasible


def test_a_night_runs_into_the_morning_and_a_week_ends_on_sunday():
    assert scored((NIGHT, MORNING), "aa", no_consecutive_days=False).count("overlap") == 1
    assert scored((duty(2), duty(5), duty(7)), "aaa").feasible


def test_the_wishes():
    wishes = (
        Wish("b", "on", (str(MONDAY),)),
        Wish("a", "off", (str(MONDAY),)),
        Wish("a", "with", ("b",)),
    )
    found = scored((duty(0), duty(2), duty(7)), "aaa", wishes, uneven=10)
    assert [each.count for each in found.figures] == [1, 1, 3, 4]
    assert found.cost == 45


def test_an_unknown_wish_is_refused():
    with pytest.raises(ProblemError, match="no wish sometimes: use on, off, fixed"):
        Wish("a", "sometimes", (str(MONDAY),))


def test_a_roster_that_cannot_be_covered_says_which_duties_and_why():
    wishes = (Wish("b", "unavailable", ("2027-12-06", "2027-12-07")),)
    problem = RosterProblem(PEOPLE, (duty(0, (("x", 2),)), duty(1, (("x", 1),))), wishes)
    assert diagnose(problem).findings[0].cause == (
        "2027-12-06 needs 2 xs, and 1 can take it. Of the others, 1 is unavailable and 1 is "
        "without the skill."
    )
    found = [each for each in score(problem, solved(problem)).violations if each.hard]
    assert {each.rule for each in found} == {"short", "no_senior"}
    assert any(
        "1 is on duty the day before or after and 1 is unavailable" in v.message for v in found
    )


def test_holidays_are_preassigned_to_others_than_last_year():
    ward = sample_ward()
    wishes = preassigned(ward)
    fixed = replace(ward, wishes=(*ward.wishes, *wishes))
    holidays = {str(each.day): each.holiday for each in ward.duties}
    had = {each.code: each.holidays for each in ward.people}
    given = [(wish.person, holidays[day]) for wish in wishes for day in wish.values]
    assert len(given) == 9
    assert [each for each in given if each[1] in had[each[0]]] == []
    assert score(fixed, solved(fixed)).feasible
    assert preassigned(fixed) == []


def test_a_roster_reads_back_whole_or_from_dates_and_people():
    ward = sample_ward()
    roster = solved(ward)
    text = write_timetable(ward, roster)
    assert read_timetable(ward, text.encode(), "roster.csv") == roster
    bare = [",".join(line.split(",")[:2]) for line in text.splitlines()]
    backwards = "\n".join([bare[0], *reversed(bare[1:])]).encode()
    assert score(ward, read_timetable(ward, backwards, "roster.csv")).feasible


@pytest.mark.parametrize("seed", range(30))
def test_those_barred_from_a_post_are_those_with_a_reason(seed):
    problem = random_roster(seed)
    for post in problem.events:
        with_reason = {at for at, each in enumerate(problem.slots) if problem.bars(each, post)}
        assert problem.barred_from(post) == with_reason
