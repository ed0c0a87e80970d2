from dataclasses import replace
from datetime import time
from itertools import product

import pytest

from solver.core.errors import ProblemError
from solver.core.score import proved
from solver.core.settings import Settings
from solver.kinds import parts_of
from solver.search.editing.advice import make_way
from solver.search.editing.previews import preview
from solver.sections.diagnosis import diagnose
from solver.sections.generator import generate
from solver.sections.links import links_of
from solver.sections.placements import placed
from solver.sections.problem import SectionProblem
from solver.sections.records import Pair, Section, Weights
from solver.sections.scorer import score
from solver.sections.times import Pattern
from solver.solving import open_search
from solver.teaching import Meeting
from tests.college import sample_college
from tests.solver.problems import placed as written
from tests.solver.teaching import random_sections
from tests.solver.test_boards import solved

EARLY, TOUCHING, LATE = (
    Pattern(code, tuple(Meeting(day, start, 60) for day in (0, 2)))
    for code, start in (("early", time(9)), ("touching", time(10)), ("late", time(12, 15)))
)
PATTERNS, ANY = (EARLY, TOUCHING, LATE), ("early", "touching", "late")


def test_conflicts_waits_and_instructors():
    events = (
        Section("A", ANY, instructors=("i",)),
        Section("B", ANY),
        Section("C", ANY, instructors=("i",)),
    )
    pairs = Pair("B", "A", "medium", 4), Pair("A", "C", "light", 2)
    scored = score(
        SectionProblem(events, PATTERNS, pairs), written(A="early", B="touching", C="late")
    )
    assert scored.cost == 25 * 20 + (2 + 15) * 5  # two waits of 135 minutes round up to 5 hours


def test_a_meeting_that_is_listed_twice_waits_twice():
    twice = Pattern("twice", (*LATE.meetings, LATE.meetings[0]))
    events = (Section("A", ("early",)), Section("B", ("twice",)))
    problem = SectionProblem(events, (EARLY, twice), (Pair("A", "B", "light", 1),))
    assert score(problem, written(A="early", B="twice")).cost == 7  # three waits of 135 minutes


def test_an_unknown_severity_is_refused():
    with pytest.raises(ProblemError, match="no severity grave: use light, medium, heavy"):
        Pair("A", "B", "grave", 1)


def test_pairs_come_from_past_enrolments_unless_they_are_listed():
    events = (
        *(Section(f"M{n}", ANY, course="M") for n in (1, 2)),
        Section("H", ANY),
        Section("X", ANY),
    )
    past = (
        *((f"s{n}", ("M", "H", "gone", "X")) for n in range(6)),
        *((f"t{n}", ("M", "H", "gone")) for n in range(2)),
    )
    problem = SectionProblem(events, PATTERNS, (Pair("M1", "X", "light", 9),), past=past)
    assert links_of(problem) == {
        (0, 2): ("medium", 4),
        (1, 2): ("medium", 4),
        (0, 3): ("light", 9),
        (1, 3): ("medium", 3),
        (2, 3): ("heavy", 6),
    }


def test_a_section_that_cannot_be_roomed_is_reported_and_not_double_booked():
    problem = SectionProblem(
        (Section("A", ("early",), ("R",)), Section("B", ("touching",), ("R",))), PATTERNS
    )
    assert [each.rule for each in score(problem, solved(problem)).violations] == ["unroomed"]
    assert "may use only R, and always overlap" in diagnose(problem).findings[0].cause


def exact(problem, seconds):
    search = open_search(problem, Settings(seconds, method="exact", threads=1))
    while not search.finished:
        search.advance(0.05)
    return search


@pytest.mark.parametrize("seed", range(6))
def test_exact_proves_what_trying_everything_finds(seed, monkeypatch):
    monkeypatch.setattr("solver.sections.proving.MOST_HEURISTIC_SECONDS", 1e-6)
    problem = random_sections(seed, count=5)
    choices = [
        [placed(e, p, r) for p in e.patterns for r in e.rooms or [""]] for e in problem.events
    ]
    scores = [
        score(problem, dict(zip(problem.index, each, strict=True))) for each in product(*choices)
    ]
    best = min((each.hard, each.cost) for each in scores if not each.count("room_clash"))
    search = exact(problem, 60)
    found = score(problem, search.best())
    assert found.hard >= best[0]
    if found.hard:
        assert search.bound is None
    else:
        assert (search.bound, found.cost) == (best[1], best[1])


def test_what_a_bound_says():
    assert "optimal" in proved(100, 100)
    assert "within 12% of the best possible" in proved(112, 100)


def test_exact_is_only_for_sections():
    with pytest.raises(ProblemError, match="only for course sections"):
        open_search(object(), Settings(1, method="exact"))


def test_a_generated_problem_keeps_a_valid_assignment():
    college = sample_college()
    schedule = solved(college)
    made = [generate(college, schedule, 30, seed) for seed in (1, 1, 2)]
    assert made[0] == made[1] != made[2]
    for problem, valid in made:
        assert (len(problem.events), score(problem, valid).feasible) == (30, True)
        assert problem.pairs
        assert all(len(each.rooms) > 1 for each in problem.events)
    first = college.events[0].code
    with pytest.raises(ProblemError, match="must keep every hard rule"):
        generate(college, schedule | {first: replace(schedule[first], seats=())}, 30, 1)


def taught_by_ann(*patterns, **more):
    sections = (
        Section(code, own, instructors=("Ann",)) for code, own in zip("ABC", patterns, strict=False)
    )
    return SectionProblem(tuple(sections), PATTERNS, **more)


def test_an_instructor_in_two_places_is_a_clash_at_the_published_cost():
    problem = taught_by_ann(ANY, ANY)
    scored = score(problem, written(A="early", B="early"))
    assert (scored.hard, scored.cost) == (1, 25 * 400)
    assert scored.violations[0].message == "A and B need Ann at the same time."
    touching = score(problem, written(A="early", B="touching"))
    assert (touching.hard, touching.cost) == (0, 25 * 400)


def test_a_clash_is_avoided_even_where_it_would_be_cheaper():
    problem = taught_by_ann(("early",), ("early", "late"), weights=Weights(heavy=0))
    assert solved(problem)["B"].slot == "late"
    search = exact(problem, 2)
    assert (search.best()["B"].slot, search.bound) == ("late", 15 * 5)


def test_the_editor_says_who_would_clash_and_makes_way():
    problem = taught_by_ann(ANY, ("early", "late"))
    evaluator = parts_of(problem).evaluator(problem)
    evaluator.hold(written(A="early", B="late"))
    assert [each.reasons for each in preview(evaluator, 0)] == [(), ("clashes with B for Ann",)]
    assert make_way(evaluator, 0, 2).placements == written(A="late", B="early")


@pytest.mark.parametrize("patterns", [[("early",)] * 2, [("early", "late")] * 3])
def test_the_check_finds_an_instructor_who_must_clash(patterns):
    (finding,) = diagnose(taught_by_ann(*patterns)).findings
    assert (finding.certain, finding.people, len(finding.events)) == (True, ("Ann",), len(patterns))
