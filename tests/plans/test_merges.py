import pytest

from tests.plans.pages import delete, edit, problem, submit
from timetabler.kinds.exams.grid import exam_cards
from timetabler.kinds.exams.models import Pin


def change(client, plan, action, *codes, **more):
    return submit(client, plan, f"exams/change/{action}/", exams="\n".join(codes), **more)


def codes(plan):
    return [(exam.code, *exam.also_listed) for exam in problem(plan).exams]


def test_a_merged_exam_shows_every_code_and_can_be_undone(owner, plan):
    before = problem(plan)
    assert change(owner, plan, "merge", "ART1", "BIO1") == ""
    merged = problem(plan)
    assert merged.exams[0].students == ("s1", "s2", "s3", "s4")
    page = owner.get(f"/plans/{plan.pk}/exams/", {"q": "merged"}).text
    assert "Merged with BIO1" in page
    assert "Merged into ART1" in page
    card = exam_cards(merged)[0]
    assert (card.code, card.other_codes) == ("ART1", ("BIO1",))
    assert change(owner, plan, "separate", "ART1") == ""
    assert problem(plan) == before


def test_merging_again_brings_earlier_codes_along(owner, plan):
    change(owner, plan, "merge", "ART1", "BIO1")
    change(owner, plan, "merge", "BIO1", "CHE1")
    edit(owner, plan, "exams", "BIO1", code="BIO 2")
    assert codes(plan) == [("BIO 2", "ART1", "CHE1"), ("DAN1",)]
    delete(owner, plan, "exams", plan.exams.filter(code="BIO 2"))
    assert codes(plan) == [("ART1",), ("CHE1",), ("DAN1",)]


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        ("ART1 BIO1", "pinned to different periods"),
        ("ART1 CHE1", "keeps these exams apart"),
        ("BIO1 CHE1", "“On different days: BIO1, CHE1” keeps these exams apart"),
        ("ART1 DAN1", "DAN1 lasts 3 h, and ART1 only 2 h"),
        ("ART1 ART1", "at least two"),
    ],
)
def test_a_merge_that_would_lose_something_is_refused(owner, plan, pair, message):
    for exam, period in zip(plan.exams.all()[:2], plan.periods.all(), strict=False):
        Pin.objects.create(exam=exam, period=period)
    plan.rules.create(kind="before", exams=["ART1", "CHE1"])
    plan.rules.create(kind="different_days", exams=["BIO1", "CHE1"])
    plan.exams.filter(code="DAN1").update(minutes=180)
    assert message in change(owner, plan, "merge", *pair.split())
    assert len(codes(plan)) == 4


def test_pins_treat_merged_codes_as_one_exam(owner, plan):
    first, second = (period.pk for period in plan.periods.all()[:2])
    change(owner, plan, "merge", "DAN1", "BIO1")
    assert submit(owner, plan, "pins/new/", exam="DAN1", period=first) == ""
    assert "one exam with DAN1" in submit(owner, plan, "pins/new/", exam="BIO1", period=second)
    assert "shares students with BIO1" in submit(
        owner, plan, "pins/new/", exam="ART1", period=first
    )


def test_ticked_courses_have_no_exam_until_it_is_undone(owner, plan):
    before = problem(plan)
    path = "exams/change/no-exam/?" + "&".join(f"row={exam.pk}" for exam in plan.exams.all()[:3])
    submit(owner, plan, path)
    assert codes(plan) == [("DAN1",)]
    submit(owner, plan, path)
    assert problem(plan) == before
