"""An ITC2019 file becomes an ordinary plan, and a solution one of its timetables."""

from datetime import date

import pytest

from tests.cli.test_itc2019 import COST, SOLUTION, TEXT
from tests.imports.pages import confirm, preview
from tests.plans.test_plans import import_benchmark
from timetabler.plans.kinds import kind_of
from timetabler.timetables.store import score_of


@pytest.fixture
def imported(owner, institution):
    import_benchmark(owner, "small.xml", TEXT.encode())
    return institution.plans.get()


def test_the_plan_has_real_dates_and_takes_a_solution_at_its_cost(owner, imported):
    mondays = kind_of(imported).problem(imported).mondays
    assert (len(mondays), mondays[0] > date.today()) == (3, True)
    page = preview(owner, imported, {"theirs.xml": SOLUTION.encode()})
    assert "places 3 of 3 sections" in page.text
    confirm(owner, page)
    scored = score_of(imported.timetables.get())
    assert (scored.hard, scored.cost) == (0, COST)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SOLUTION.replace('room="2"', 'room="9"'), "4: the problem has no room 9"),
        (TEXT, "is a whole plan. Import it as a benchmark file"),
    ],
    ids=["damaged", "problem"],
)
def test_a_file_that_is_no_solution_is_refused(owner, imported, text, message):
    assert message in preview(owner, imported, {"theirs.xml": text.encode()}).text


def test_exact_says_what_it_cannot_take_and_queues_nothing(owner, imported):
    runs = f"/plans/{imported.pk}/runs/"
    started = owner.post(f"{runs}new/", {"length": "30", "method": "exact"})
    compared = owner.post(f"{runs}compare/", {"methods": ["auto", "exact"], "duration": "9 s"})
    for page in (started, compared):
        assert "cannot take these: students to be put into groups" in page.text
    assert not imported.runs.exists()
