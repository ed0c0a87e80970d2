"""An uploaded timetable beside the result of a run."""

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from tests.imports.test_round_trips import EXPORTS
from timetabler import registry
from timetabler.cli import inputs
from timetabler.imports import drafts
from timetabler.kinds.exams.enrolling import enrol
from timetabler.plans.kinds import kind_named, kind_of
from timetabler.timetables.store import placements_of, save_placements


def improve(client, uploaded):
    client.post(f"/plans/{uploaded.plan_id}/runs/improve/{uploaded.pk}/")
    return uploaded.plan.runs.get()


def end(run, placements):
    kind = kind_of(run.plan)
    save_placements(run.timetable, placements, kind.parts.score(kind.problem(run.plan), placements))
    run.plan.runs.update(state="finished", ended=timezone.now())


@pytest.fixture
def uploaded(plan, store_timetable):
    """The student s3 has a clash."""
    poor = store_timetable(BIO1="P1", CHE1="P1", ART1="P2")
    placements = placements_of(poor)
    poor.delete()
    return drafts.store(plan, [drafts.Draft("Ours", placements)])


def test_the_comparison_leads_in_students(owner, viewer, uploaded, store_timetable, sent):
    assertContains(owner.get(uploaded.get_absolute_url()), "Improve it and compare")
    assertNotContains(viewer.get(uploaded.get_absolute_url()), "Improve it")
    run = improve(owner, uploaded)
    assert (run.timetable.parent, run.minimal) == (uploaded, False)
    assertNotContains(owner.get(run.get_absolute_url()), "Your timetable")

    end(run, placements_of(store_timetable()))
    for each in (run, run.timetable, uploaded):
        page = viewer.get(each.get_absolute_url())
        assertContains(page, "Your timetable")
        figures = page.context["gain"].main_figures
        assert figures[:2] == [
            ("students with a clash", 1, 0, -1),
            ("students with two exams in a row", 2, 1, -1),
        ]
        assert figures[-1] == ("cost", uploaded.cost, run.timetable.cost, figures[-1].change)


def test_both_are_judged_on_the_present_data(owner, plan, uploaded, store_timetable, sent):
    with plan.changing():
        enrol(plan, ["s9"], ["BIO1", "CHE1"])
    improve(owner, uploaded)
    run = improve(owner, uploaded)  # a double click
    end(run, placements_of(store_timetable()))
    gain = owner.get(run.get_absolute_url()).context["gain"]
    assert gain.main_figures[0] == ("students with a clash", 2, 0, -2)
    assert plan.timetables.filter(uploaded=True).count() == 2


@pytest.mark.parametrize("kind", registry.KINDS)
def test_every_kind_has_it(owner, institution, sent, kind):
    given = inputs.load(EXPORTS / kind)
    plan = kind_named(kind).storage.create(institution, "Spring", given.problem)
    whole = given.read_solution((EXPORTS / f"{kind}.csv").read_bytes(), "t.csv")
    uploaded = drafts.store(plan, [drafts.Draft("Ours", dict(list(whole.items())[:1]))])
    run = improve(owner, uploaded)
    end(run, whole)
    page = owner.get(run.get_absolute_url())
    assertContains(page, "Your timetable")
    changes = {figure.label: figure.change for figure in page.context["gain"].main_figures}
    assert changes["hard violations"] == run.timetable.hard - uploaded.hard < 0
