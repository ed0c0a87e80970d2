from pytest_django.asserts import assertContains, assertNotContains

from tests.kinds import OTHER_SCHEMAS
from timetabler.plans.kinds import create_plan
from timetabler.plans.overview import holdings_of


def test_the_overview_gives_the_exams_lengths(viewer, plan):
    plan.exams.update(minutes=120, listed=True)
    assertContains(viewer.get(plan.get_absolute_url()), "All last 2 h")
    with plan.changing():
        plan.exams.filter(code="ART1").update(minutes=60)
    assertContains(viewer.get(plan.get_absolute_url()), "From 1 h to 2 h long")


def test_a_length_that_came_with_the_enrolments_is_not_called_assumed(viewer, plan):
    plan.exams.update(minutes=60, listed=False)
    assertNotContains(viewer.get(plan.get_absolute_url()), "assumed to last")
    with plan.changing():
        plan.exams.filter(code="ART1").update(minutes=120)
    assertContains(viewer.get(plan.get_absolute_url()), "1 assumed to last 2 hours")


def test_the_overview_counts_the_exams_that_nobody_takes(viewer, plan):
    assertNotContains(viewer.get(plan.get_absolute_url()), "with no students")
    plan.exams.create(code="IDLE", listed=True)
    plan.exams.create(code="SIZED", listed=True, seats=30)
    plan.exams.create(code="JOINT", listed=True)
    with plan.changing():
        plan.exams.filter(code="ART1").update(merged_into="JOINT")
    assertContains(viewer.get(plan.get_absolute_url()), "1 with no students")


def test_the_overview_counts_students_and_not_their_requests(institution):
    problem = OTHER_SCHEMAS["sections"].sample()
    holdings = holdings_of(create_plan(institution, "Autumn", problem))
    students = next(each for each in holdings if each.label == "Students")
    requests = sum(len(courses) for _, courses in problem.requests)
    assert (students.count, students.note) == (len(problem.requests), f"With {requests:,} requests")
