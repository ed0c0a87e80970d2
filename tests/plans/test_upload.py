import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from solver.errors import ProblemError
from timetabler.plans.forms import plans as forms
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Pin
from timetabler.tables.exams import read_folder

PERIODS = "period,date,start,minutes\nQ1,2030-02-04,09:00,120\n"


def upload(client, plan, **tables):
    files = [SimpleUploadedFile(f"{name}.csv", text.encode()) for name, text in tables.items()]
    response = client.post(f"/plans/{plan.pk}/upload/", {"tables": files}, follow=True)
    plan.refresh_from_db()
    return response.text


def problem(plan):
    return kind_of(plan).problem(plan)


def test_enrolments_are_enough_to_begin(owner, empty_plan):
    page = upload(owner, empty_plan, export="Exam,Student,Name\nA,007,x\nB,007,x\nB,8,y\n")
    assert "Uploaded 3 enrolments" in page
    assert "Say when exams can be held" in page
    with pytest.raises(ProblemError, match="no periods"):
        problem(empty_plan)
    upload(owner, empty_plan, periods=PERIODS)
    assert [exam.students for exam in problem(empty_plan).exams] == [("007",), ("007", "8")]
    assert empty_plan.revision == 2


def test_nottingham_is_the_same_problem_as_on_the_command_line(owner, empty_plan, shared):
    folder = shared / "data/nottingham"
    upload(owner, empty_plan, **{file.stem: file.read_text() for file in folder.glob("*.csv")})
    assert problem(empty_plan) == read_folder(folder)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"rooms": "room,seats\nA,9\nB,many\n"}, "rooms.csv, line 3: seats is"),
        ({"rules": "rule,exams\nbefore,ART1 NO\n"}, "rules.csv, line 2: there is no exam NO"),
        ({"rooms": "room,seats,unavailable\nA,9,P9\n"}, "line 2: there is no period P9"),
        ({"periods": PERIODS + "Q2,2030-02-04,10:00,60\n"}, "before Q1 ends"),
        ({"notes": "a,b\n1,2\n"}, "notes.csv: its first line"),
        ({"rooms": ""}, "rooms.csv: the file is empty"),
        ({"more": "student,exam\n1,A\n"}, "enrolments.csv holds enrolments too"),
        ({"settings": "setting,value\nseat_limit,9\n"}, "either rooms or a seat limit"),
    ],
)
def test_one_fault_stores_nothing(owner, plan, tables, message):
    before = problem(plan)
    assert message in upload(owner, plan, enrolments="student,exam\nnew,ART1\n", **tables)
    assert (problem(plan), plan.revision) == (before, 0)


def test_a_file_over_the_limit_is_refused(owner, plan, monkeypatch):
    monkeypatch.setattr(forms, "MOST_MEGABYTES", 0)
    assert "periods.csv is over the limit" in upload(owner, plan, periods=PERIODS)


def test_new_enrolments_keep_details_rules_pins_and_ids(owner, plan):
    upload(owner, plan, rules="rule,exams\nbefore,ART1 BIO1\n", pins="exam,period\nART1,P2\n")
    before, ids = problem(plan), set(plan.exams.values_list("pk", flat=True))
    upload(owner, plan, enrolments="student,exam\ns1,ART1\ns9,NEW1\n")
    after = problem(plan)
    assert (after.rules, after.pins) == (before.rules, before.pins)
    assert (len(after.rules), len(after.pins)) == (1, 1)
    assert (after.exams[0].title, after.exams[0].students) == ("Paper ART1", ("s1",))
    assert ids < set(plan.exams.values_list("pk", flat=True))
    assert sorted(plan.students.values_list("code", flat=True)) == ["s1", "s9"]


def test_a_new_exams_table_keeps_enrolments(owner, plan):
    upload(owner, plan, exams="exam,minutes\nBIO1,90\n")
    exams = problem(plan).exams
    assert [(exam.code, exam.minutes, exam.size) for exam in exams[:2]] == [
        ("BIO1", 90, 3),
        ("ART1", 120, 2),
    ]


def test_an_exam_that_a_rule_needs_goes_only_with_the_rule(owner, empty_plan):
    both, one = "student,exam\n1,A\n1,B\n", "student,exam\n1,A\n"
    upload(owner, empty_plan, enrolments=both, rules="rule,exams\nbefore,A B\n")
    page = upload(owner, empty_plan, enrolments=one)
    assert "the exam B (used by the before rule on A, B)" in page
    assert empty_plan.exams.count() == 2
    upload(owner, empty_plan, enrolments=one, rules="rule,exams\n")
    assert (empty_plan.exams.count(), empty_plan.rules.count()) == (1, 0)


def test_a_pinned_period_goes_only_with_the_pin(owner, plan):
    upload(owner, plan, pins="exam,period\nART1,P2\n")
    assert "the period P2 (used by the pin on ART1)" in upload(owner, plan, periods=PERIODS)
    upload(owner, plan, periods=PERIODS, pins="exam,period\nART1,Q1\n")
    assert Pin.objects.get().period.code == "Q1"
