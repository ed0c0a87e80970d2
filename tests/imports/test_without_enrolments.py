"""An exam plan whose clashes are given by cohort or programme."""

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.core.errors import ProblemError
from tests.imports.pages import preview, upload
from tests.imports.test_round_trips import fetched
from timetabler.cli import inputs
from timetabler.kinds.exams.storage import STORAGE
from timetabler.publishing.releasing import publish

EXAMS = "Module,Title,Students,{}\nLAW1,Contract,30,LLB Law\nLAW2,Tort,50,LLB Law; BA History\n"
BY_PROGRAMME = "Module,Programme,Students\nLAW1,LLB Law,30\nLAW2,LLB Law,{}\nLAW2,BA History,{}\n"
PERIODS = "period,date,start,minutes\nP1,2030-01-07,09:00,120\nP2,2030-01-07,14:00,120\n"
WHO = {"LAW1": (30, ("LLB Law",)), "LAW2": (50, ("LLB Law", "BA History"))}


def who_sits(problem):
    return {exam.code: (exam.size, exam.cohorts) for exam in problem.exams}


def read(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    return inputs.load(folder).problem


@pytest.mark.parametrize(
    "text",
    [
        *(EXAMS.format(each) for each in ("Programme", "Cohort", "Year group", "Degree")),
        BY_PROGRAMME.format(30, 20),
        BY_PROGRAMME.format(50, 50),
    ],
)
def test_an_upload_and_a_folder_read_it_alike(owner, empty_plan, tmp_path, text):
    upload(owner, empty_plan, offered=text, periods=PERIODS)
    assert who_sits(STORAGE.problem(empty_plan)) == WHO
    assert who_sits(read(tmp_path, offered=text, periods=PERIODS)) == WHO


def test_a_programme_and_its_year_are_one_cohort(tmp_path):
    rows = "Exam,Programme,Year of study\nA1,Law,1\nA1,Art,1\nB1,Law,2\n"
    problem = read(tmp_path, exams=rows, periods=PERIODS)
    assert [exam.cohorts for exam in problem.exams] == [("Law 1", "Art 1"), ("Law 2",)]


@pytest.mark.parametrize("size", ["1,200", "1.200", "1 200"])
def test_a_size_may_have_a_thousands_separator(tmp_path, size):
    rows = f"Module;Programme;Students\nA1;Law;{size}\nB1;Law;40\n"
    assert [exam.size for exam in read(tmp_path, exams=rows, periods=PERIODS).exams] == [1200, 40]


def test_rows_of_one_exam_must_agree(owner, empty_plan):
    page = preview(owner, empty_plan, exams="Exam,Programme,Minutes\nA1,Law,60\nA1,Art,90\n")
    assertContains(page, "already on line 2, where its minutes cell differs")


def test_two_sizes_for_one_exam_and_cohort_are_not_guessed_between(owner, empty_plan):
    page = preview(owner, empty_plan, exams="exam,cohorts,size\nA1,L1,5\nA1,L2,6\nA1,L1,7\n")
    assertContains(page, "so size is not taken for a size")


def test_a_programme_gives_way_to_enrolments(owner, empty_plan, tmp_path):
    files = {"exams": EXAMS.format("Programme"), "enrolments": "student,exam\ns1,LAW1\n"}
    upload(owner, empty_plan, periods=PERIODS, **files)
    for problem in (STORAGE.problem(empty_plan), read(tmp_path, periods=PERIODS, **files)):
        assert who_sits(problem) == WHO | {"LAW1": (30, ())}


def test_a_folder_with_neither_says_what_it_lacks(tmp_path):
    with pytest.raises(ProblemError, match="Without enrolments, give sizes or cohorts in exams"):
        read(tmp_path, exams="exam,title\nA1,Art\n", periods=PERIODS)


def test_merged_codes_unite_their_cohorts_and_tags_and_are_spaced(tmp_path):
    rows = "exam,size,cohorts,tags,seating,merged_into\nA1,5,L1,x,none,\nB1,7,L2,y,spaced,A1\n"
    (exam,) = read(tmp_path, exams=rows, periods=PERIODS).exams
    assert (exam.size, exam.seating) == (12, "spaced")
    assert (exam.cohorts, exam.tags) == (("L1", "L2"), ("x", "y"))


def test_from_upload_to_release_and_export(owner, empty_plan, institution):
    plan = empty_plan
    page = upload(owner, plan, exams=EXAMS.format("Programme"))
    assertContains(page, "Say when exams can be held")
    assertContains(page, "80 exam entries, no enrolments")
    assertContains(owner.get(f"/plans/{plan.pk}/exams/"), ' num">50</td>')

    rows = "exam,period,room\nLAW1,P1,HALL\nLAW2,P2,HALL\n"
    page = upload(owner, plan, periods=PERIODS, rooms="room,seats\nHALL,60\n", first=rows)
    first = page.context["timetable"]
    headlines = [headline for headline, _ in page.context["headlines"]]
    assert ("back_to_back", 30, "students have two exams in a row") in headlines
    people = owner.get(f"{first.get_absolute_url()}figures/back_to_back/").context["page"]
    assert [row.person for row in people] == ["cohort LLB Law"]
    assertContains(owner.get(plan.get_absolute_url()), f"/plans/{plan.pk}/runs/improve/")

    owner.post(f"{first.get_absolute_url()}pin/", {"pin": "periods"})
    clashing = "exam,period,room\nLAW1,P2,HALL\nLAW2,P2,HALL\n"
    second = upload(owner, plan, second=clashing, rooms="room,seats\nGYM,9\n").context["timetable"]
    page = owner.get(f"/plans/{plan.pk}/timetables/compare/?before={first.pk}&after={second.pk}")
    assert page.context["differences"].people_count == 30
    assert page.context["differences"].figures[0] == ("students with a clash", 0, 30, 30)

    publish(first, None, after=0, note="", override=True)
    assertContains(owner.get(f"/plans/{plan.pk}/releases/"), "Release 1")
    links = fetched(owner, f"/plans/{plan.pk}/releases/links/?format=csv")
    assert [len(data.splitlines()) for data in links.values()] == [1]

    again = institution.plans.create(name="Again")
    page = upload(owner, again, fetched(owner, f"/plans/{plan.pk}/export/"))
    assertNotContains(page, "Upload your enrolments")
    assert STORAGE.problem(again) == STORAGE.problem(plan)
