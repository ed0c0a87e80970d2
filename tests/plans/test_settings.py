from solver.exams.records import Weights
from timetabler.plans.kinds import kind_of


def save(client, plan, **changes):
    url = f"/plans/{plan.pk}/settings/"
    shown = {field.name: field.value() for field in client.get(url).context["form"]}
    answers = {name: value for name, value in shown.items() if value is not None}
    response = client.post(url, answers | changes)
    plan.refresh_from_db()
    return response


def test_settings_reach_the_problem(owner, plan):
    save(owner, plan, same_day=0, most_rooms=2)
    problem = kind_of(plan).problem(plan)
    assert (problem.weights, problem.most_rooms, plan.revision) == (Weights(same_day=0), 2, 1)


def test_the_seat_limit_applies_only_without_rooms(owner, plan):
    save(owner, plan, seat_limit=4)
    assert kind_of(plan).problem(plan).seat_limit is None
    plan.rooms.all().delete()
    assert kind_of(plan).problem(plan).seat_limit == 4


def test_numbers_out_of_range_are_refused(owner, plan):
    faults = {"split": -1, "overload_exams": 1, "seat_limit": 0, "same_day": 10**9}
    assert set(save(owner, plan, **faults).context["form"].errors) == set(faults)
    assert plan.revision == 0
