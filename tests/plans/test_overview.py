from pytest_django.asserts import assertContains, assertNotContains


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
