from solver.exams.weights import Weights
from tests.plans.pages import problem, submit
from timetabler.kinds.exams.presets import PRESETS


def test_settings_reach_the_problem(owner, plan):
    submit(owner, plan, "settings/", same_day=0, most_rooms=2)
    made = problem(plan)
    assert (made.weights, made.most_rooms, plan.revision) == (Weights(same_day=0), 2, 1)


def test_the_seat_limit_applies_only_without_rooms(owner, plan):
    submit(owner, plan, "settings/", seat_limit=4)
    assert problem(plan).seat_limit is None
    plan.rooms.all().delete()
    assert problem(plan).seat_limit == 4


def test_numbers_out_of_range_are_refused(owner, plan):
    faults = {"split": -1, "overload_exams": 1, "seat_limit": 0, "same_day": 10**9}
    assert submit(owner, plan, "settings/", **faults).count("Ensure this value") == len(faults)
    assert plan.revision == 0


def test_a_preset_applies_only_once_saved(owner, plan):
    assert owner.get(f"/plans/{plan.pk}/settings/?preset=rest").status_code == 200
    assert problem(plan).weights == Weights()
    submit(owner, plan, "settings/?preset=rest")
    assert problem(plan).weights == Weights(**PRESETS["rest"].values) != Weights()
