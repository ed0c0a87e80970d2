import pytest

from timetabler.plans.kinds import kind_of
from timetabler.timetables.models import Snapshot, Timetable
from timetabler.timetables.store import is_current, problem_of, score_of, take_snapshot


def test_a_snapshot_outlives_changes_to_its_plan(plan, store_timetable):
    before, timetable = kind_of(plan).problem(plan), store_timetable()
    assert is_current(plan, timetable.snapshot_id)
    with plan.changing():
        plan.exams.filter(code="BIO1").delete()
    assert not is_current(plan, timetable.snapshot_id)
    assert problem_of(plan, timetable.snapshot_id) == before
    assert score_of(timetable).count("back_to_back") == 1


def test_equal_problems_share_a_snapshot_that_cannot_be_saved_again(plan):
    first, second = (take_snapshot(plan, kind_of(plan).problem(plan)) for _ in range(2))
    assert first == second
    with pytest.raises(TypeError, match="never changes"):
        first.save()


def test_deleting_a_plan_deletes_every_copy_of_its_students(plan, store_timetable, start):
    run = start()
    run.timetable = store_timetable()
    run.save()
    plan.delete()
    assert (Snapshot.objects.count(), Timetable.objects.count()) == (0, 0)
