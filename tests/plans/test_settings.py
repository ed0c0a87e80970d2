from solver.exams.weights import Weights
from tests.imports.pages import form_fields, upload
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


def test_a_preset_says_what_it_changes_and_what_it_leaves(owner, plan):
    url = f"/plans/{plan.pk}/settings/"
    assert "Exams may share a room: from yes to no" in owner.get(f"{url}?preset=unitime").text
    submit(owner, plan, "settings/?preset=unitime")
    assert owner.get(url).context["presets_in_use"] == [PRESETS["unitime"]]
    page = owner.get(f"{url}?preset=balanced")
    assert "A clash that cannot be avoided: from 1,000 to 0" in page.text
    assert page.context["left_over"] == ["Exams may share a room: no"]
    submit(owner, plan, "settings/?preset=balanced")
    assert (problem(plan).weights, problem(plan).share_rooms) == (Weights(), False)


def test_a_preset_that_the_first_release_stored_is_in_use(owner, plan):
    plan.settings = {"weights": {"split": 2000, "mixed_lengths": 300}, "most_rooms": 4}
    plan.save()
    assert owner.get(f"/plans/{plan.pk}/settings/").context["presets_in_use"] == [PRESETS["rooms"]]


def test_a_form_without_the_later_settings_leaves_them(owner, plan):
    submit(owner, plan, "settings/", clash=7, time_to_travel=True, per_student=True)
    assert owner.post(f"/plans/{plan.pk}/settings/", {"split": 3}).status_code == 302
    made = problem(plan)
    assert made.weights == Weights(clash=7, split=3, per_student=False)
    assert (made.share_rooms, made.time_to_travel) == (True, True)


def test_a_browser_can_untick_a_switch(owner, plan):
    url = f"/plans/{plan.pk}/settings/"
    page = owner.get(url).text
    unticked = form_fields(page.replace(" checked", ""))
    assert owner.post(url, unticked).status_code == 302
    assert not problem(plan).share_rooms
    owner.post(url, form_fields(page))
    assert problem(plan).share_rooms


def test_an_upload_applies_a_preset(owner, plan):
    submit(owner, plan, "settings/", same_day=77, most_rooms=9)
    upload(owner, plan, settings="setting,value\nsplit,4\npreset,unitime\nmost_rooms,9\n")
    made = problem(plan)
    assert (made.weights.same_day, made.weights.split, made.share_rooms) == (0, 4, False)


def test_each_weight_says_what_it_trades_as_it_is_typed(owner, plan):
    url = f"/plans/{plan.pk}/settings/"
    assert (
        "One student with two in a row counts as much as 25 students with two in a day, "
        "or 10 split exams."
    ) in owner.get(url).text
    typed = {"back_to_back": 10, "same_day": 0, "split": 25, "overnight": "x"}
    trades = owner.get(f"{url}trades/", typed).context["trades"]
    assert [trades[name] for name in ("back_to_back", "same_day", "overnight", "clash")] == [
        "It takes 2.5 students with two in a row to count as much as one split exam.",
        "Off",
        "",
        "Never allowed",
    ]


def test_a_rare_setting_is_folded_away_until_it_is_used(owner, plan):
    def folded():
        form = owner.get(f"/plans/{plan.pk}/settings/").context["form"]
        return {field.name for _, rows in form.folded_sections() for field, _ in rows}

    assert {"spread", "spread_periods", "clash"} <= folded()
    submit(owner, plan, "settings/", spread=3)
    assert folded() & {"spread", "spread_periods", "clash", "same_day"} == {"clash"}
