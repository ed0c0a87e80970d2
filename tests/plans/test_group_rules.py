"""Rules that choose their exams and periods by description, in a plan's pages."""

from datetime import datetime

import pytest
from pytest_django.asserts import assertContains

from solver.exams.diagnosis import diagnose
from solver.exams.records import Exam, ExamProblem, Period
from solver.exams.rules import Rule
from tests.plans.pages import delete, edit, problem, submit
from tests.plans.test_lists import rows
from timetabler.kinds.exams import group_rules
from timetabler.kinds.exams.coverage import PlanSurvey, ProblemSurvey
from timetabler.kinds.exams.models import Enrolment
from timetabler.timetables.digests import digest_of
from timetabler.timetables.store import problem_of

ARTS_FIRST = {"which": "group", "department": "arts", "kind": "periods", "when": "first day"}


@pytest.fixture
def plan(plan):
    plan.exams.filter(code__in=["ART1", "DAN1"]).update(department="Arts")
    plan.exams.filter(code__in=["BIO1", "CHE1"]).update(department="Life, Earth and Sea")
    return plan


def add(client, plan, **fields):
    return submit(client, plan, "rules/new/", **fields)


def covered(plan):
    (rule,) = problem(plan).rules
    return rule.exams, rule.values


def listed(client, plan, **asked):
    return rows(client, f"/plans/{plan.pk}/rules/", **asked)


def test_a_rule_follows_the_exams_and_the_periods(owner, plan):
    assert add(owner, plan, **ARTS_FIRST) == ""
    assert covered(plan) == (("ART1", "DAN1"), ("P1", "P2"))

    edit(owner, plan, "exams", "ART1", code="ART9")
    edit(owner, plan, "exams", "CHE1", department="Arts")
    submit(owner, plan, "exams/change/no-exam/", exams="DAN1")
    assert delete(owner, plan, "periods", plan.periods.filter(code__in=["P1", "P2"])) == []
    assert covered(plan) == (("ART9", "CHE1"), ("P3", "P4"))
    assert listed(owner, plan) == [["All arts exams must be on the first day", "2", "Must", ""]]


def test_a_merged_exam_is_chosen_by_any_of_its_codes(owner, plan):
    submit(owner, plan, "exams/change/merge/", exams="BIO1\nART1")
    add(owner, plan, **ARTS_FIRST)
    assert covered(plan)[0] == ("BIO1", "DAN1")
    for code, expected in (("ART1", 1), ("BIO1", 1), ("CHE1", 0)):
        page = owner.get(plan.exams.get(code=code).get_absolute_url())
        assert len(page.context["rules"]) == expected


def test_the_department_of_a_merged_code_outdates_no_timetable(owner, plan):
    submit(owner, plan, "exams/change/merge/", exams="BIO1\nART1")
    before = digest_of(problem(plan))
    plan.exams.filter(code="ART1").update(department="")
    assert digest_of(problem(plan)) == before


def test_pages_see_the_same_exams_as_a_run(plan):
    plan.exams.filter(code="ART1").update(merged_into="BIO1", seats=7, tags=["resit"])
    plan.exams.filter(code="CHE1").update(no_exam=True)
    plan.exams.filter(code="DAN1").update(seats=40, sittings=2)
    stored = PlanSurvey(plan).exams(with_sizes=True)
    assert stored == ProblemSurvey(problem(plan)).exams(with_sizes=True)
    assert [(exam.code, exam.size) for exam in stored] == [("BIO1", 9), ("DAN1", 40)]


def test_an_exam_in_two_sittings_is_chosen_by_its_whole_size(plan):
    plan.exams.filter(code="DAN1").update(seats=12, sittings=2, cohorts=["Year 1"])
    plan.rules.create(kind="periods", min_size=12, when="last day")
    whole = problem(plan)
    assert whole.rules[0].exams == ("DAN1", "DAN1#2")
    assert diagnose(whole).findings == ()


@pytest.mark.parametrize(
    ("fields", "sentence"),
    [
        (ARTS_FIRST | {"weight": 5000}, "All arts exams should be on the first day"),
        (
            {"which": "group", "department": "Life, Earth and Sea", "kind": "same_room"},
            "All Life, Earth and Sea exams must be in the same room",
        ),
        (
            {"which": "all", "kind": "max_days_apart", "days": 2},
            "All exams must be at most 2 days apart",
        ),
        (
            {"exams": "ART1\nDAN1", "kind": "min_days_apart", "days": 1, "department": "x"},
            "Paper ART1 (ART1) and Paper DAN1 (DAN1) must be at least 1 day apart",
        ),
        (
            {"which": "group", "prefix": "B\nC", "max_size": 2, "kind": "own_room", "days": 0}
            | {"weight": "number", "weight_number": 0, "exams": "GONE", "when": "Fryday"},
            "All exams with a code starting B or C and at most 2 students should not share a room "
            "with another exam",
        ),
        (
            {"exams": "ART1", "kind": "periods", "periods": ["P1", "P2", "P4"]},
            "Paper ART1 (ART1) must be on Mon 7 Jan 2030 or Tue 8 Jan 2030 (14:00)",
        ),
    ],
)
def test_a_rule_reads_as_a_sentence_and_is_unchanged_by_saving_again(owner, plan, fields, sentence):
    assert add(owner, plan, **fields) == ""
    assert listed(owner, plan)[0][0] == sentence
    before, url = problem(plan), f"/plans/{plan.pk}/rules/{plan.rules.get().pk}/edit/"
    form = owner.get(url).context["form"]
    shown = {field.name: field.value() for field in form if field.value() is not None}
    assert owner.post(url, shown).status_code == 302
    assert problem(plan) == before


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "List the exams"),
        ({"which": "group"}, "Give a department"),
        ({"which": "all", "kind": "before"}, "listed, in order"),
        ({"which": "group", "min_size": 5, "max_size": 4}, "below the fewest"),
        ({"which": "all", "kind": "min_days_apart"}, "number of days"),
        ({"which": "all", "weight": "number"}, "Give the weight"),
        (ARTS_FIRST | {"periods": ["P1"]}, "not both"),
        (ARTS_FIRST | {"when": "Fryday"}, "not a day or a time"),
    ],
)
def test_a_faulty_rule_is_refused(owner, plan, fields, message):
    assert message in add(owner, plan, **fields)
    assert not plan.rules.exists()


def test_the_first_release_s_form_keeps_what_it_does_not_know(owner, plan):
    add(owner, plan, **ARTS_FIRST)
    fields = {"kind": "periods", "exams": "", "rooms": "", "weight": "11"}
    owner.post(f"/plans/{plan.pk}/rules/{plan.rules.get().pk}/edit/", fields)
    assert listed(owner, plan) == [
        ["All arts exams should be on the first day", "2", "Wish, weight 11", ""]
    ]


def test_a_rule_that_matches_nothing_is_kept_and_explained(owner, plan):
    add(owner, plan, **ARTS_FIRST | {"department": "Arst"})
    add(owner, plan, **ARTS_FIRST | {"when": "Sunday"})
    misspelt = "No exam is in the department “Arst”. Did you mean “Arts”?"
    assert [row[3] for row in listed(owner, plan)] == [
        misspelt,
        "The plan has no period on Sundays.",
    ]
    findings = owner.get(f"/plans/{plan.pk}/check/").context["findings"]
    assert [(each.certain, each.cause) for each in findings] == [
        (True, "All arts exams must be on Sundays, but the plan has no such period."),
        (False, f"The rule “All Arst exams must be on the first day” covers no exam. {misspelt}"),
    ]


def test_a_rule_between_too_many_exams_is_refused_now_or_explained_later(owner, plan, monkeypatch):
    monkeypatch.setattr(group_rules, "MOST_PAIRED", 2)
    assert "at most 2" in add(owner, plan, which="all", kind="different_days")
    assert add(owner, plan, which="group", department="Arts", kind="different_days") == ""
    edit(owner, plan, "exams", "CHE1", department="Arts")
    assertContains(owner.get(f"/plans/{plan.pk}/check/"), "is too wide. It covers 3 exams")
    assert "at most 2" in listed(owner, plan)[0][3]


def test_the_list_is_searched_and_sorted_by_what_it_shows(owner, plan):
    add(owner, plan, **ARTS_FIRST | {"weight": 500})
    add(owner, plan, which="all", kind="own_room")
    assert [row[2] for row in listed(owner, plan, q="arts exams should")] == ["Slightly prefer"]
    assert [row[1] for row in listed(owner, plan, sort="-exams")] == ["4", "2"]
    assert [row[2] for row in listed(owner, plan, sort="-strength")] == ["Must", "Slightly prefer"]


def test_the_preview_counts_in_the_plan_or_in_a_what_if_s_data(owner, plan, draft):
    with plan.changing():
        Enrolment.objects.filter(exam__code="BIO1").delete()
    url, asked = f"/plans/{plan.pk}/rules/exams/", {"which": "group", "min_size": 3}
    assertContains(owner.get(url, asked), "No exam fits this description.")
    then = owner.get(url, asked | {"snapshot": draft.snapshot_id})
    assertContains(then, "1 of 4 exams at present.</strong> Paper BIO1 (BIO1)")


def test_ticked_exams_gain_and_lose_a_tag(owner, plan):
    ticked = "&".join(f"row={exam.pk}" for exam in plan.exams.all()[:3])
    assert submit(owner, plan, f"exams/change/tag/?{ticked}", tags="first year") == ""
    add(owner, plan, which="group", tag="first year", kind="own_room")
    assert covered(plan)[0] == ("ART1", "BIO1", "CHE1")
    submit(owner, plan, "exams/change/tag/", exams="BIO1", tags="First Year", state="remove")
    assert covered(plan)[0] == ("ART1", "CHE1")


def test_next_term_s_copy_keeps_the_description_and_moves_its_dates(owner, plan):
    add(owner, plan, **ARTS_FIRST | {"when": "2030-01-08"})
    assert submit(owner, plan, "copy/", name="Next") == ""
    copy = plan.institution.plans.get(name="Next")
    assert listed(owner, copy)[0][0] == "All arts exams must be on Tue 7 Jan 2031"
    assert covered(copy) == (("ART1", "DAN1"), ("P3", "P4"))


def test_a_what_if_matches_rules_again_and_can_add_and_drop_them(owner, plan, store_timetable):
    plan.exams.filter(code="CHE1").update(merged_into="DAN1")
    plan.rules.create(kind="periods", min_size=4, when="last day", weight=7)
    timetable = store_timetable()

    def post(path, **fields):
        nonlocal timetable
        url = f"{timetable.get_absolute_url()}what-if/{path}/"
        page = owner.post(url, {"snapshot": timetable.snapshot_id, **fields}, follow=True)
        timetable = page.context["timetable"]
        return [(rule.exams, rule.values) for rule in problem_of(plan, timetable.snapshot_id).rules]

    assert post("add/add-period", date="2030-01-10", time="09:00", minutes=120) == [
        ((), ("EXTRA1",))
    ]
    assert post("add/enrol", students="new", exams="BIO1") == [(("BIO1",), ("EXTRA1",))]
    post("add/add-rule", **ARTS_FIRST | {"department": "Life, Earth and Sea"})
    assert post("add/drop-rule", rule=0) == [(("BIO1", "DAN1"), ("P1", "P2"))]
    tried = problem_of(plan, timetable.snapshot_id)
    post("adopt")
    assert problem(plan) == tried
    assert plan.rules.get().department == ["Life, Earth and Sea"]


def test_many_days_in_a_row_are_named_by_their_ends():
    periods = tuple(Period(f"P{day}", datetime(2030, 1, day, 9), 60) for day in range(7, 15))
    survey = ProblemSurvey(ExamProblem(exams=(Exam("A"),), periods=periods))
    codes = tuple(period.code for period in periods)
    in_a_row = survey.sentence(Rule("periods", exams=("A",), values=codes[:6]))
    assert in_a_row.endswith("from Mon 7 Jan 2030 to Sat 12 Jan 2030")
    with_a_gap = survey.sentence(Rule("periods", exams=("A",), values=codes[:5] + codes[6:]))
    assert with_a_gap.endswith("or 3 other days")
