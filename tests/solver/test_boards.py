"""The boards that are built on the generic kernels, held to their plain scorers."""

import random
from collections import Counter
from datetime import time

import numpy as np
import pytest

from solver.core.board import Standing
from solver.core.placements import Placement
from solver.core.problem import with_pins
from solver.core.settings import Settings
from solver.kinds import parts_of
from solver.search.editing import advice, previews
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import Pattern
from solver.solving import open_search
from solver.teaching import Meeting
from tests.solver.faculties import random_faculty
from tests.solver.teaching import random_classes, random_roster, random_sections
from timetabler.kinds.classes.sample import sample_faculty

MAKERS = [random_classes, random_roster, random_sections, random_faculty]
every_kind = pytest.mark.parametrize("make", MAKERS)


def assert_agrees(problem, board):
    scored = parts_of(problem).score(problem, board.decode(board.assignment()))
    assert scored.cost == board.standing.cost
    assert scored.feasible == (board.standing.distance == 0)
    assert scored.count("room_clash") == 0
    for figure in scored.figures:
        assert figure.count == board.count(figure.rule)


def scatter(board, rng):
    """Place each event at random. Return each one's predicted and actual (distance, cost)."""
    predicted, actual = [], []
    for event, allowed in enumerate(board.allowed):
        slot = rng.choice(np.flatnonzero(allowed))
        before = board.standing
        distances, costs = board.prices(event)
        board.place(event, slot)
        after = board.standing
        predicted.append(Standing(distances[slot], costs[slot]))
        actual.append(Standing(after.distance - before.distance, after.cost - before.cost))
    return predicted, actual


def empty_board(problem, seed):
    return parts_of(problem).board(problem).twin(seed)


@pytest.mark.parametrize("make", [random_classes, random_roster])
@pytest.mark.parametrize("seed", range(20))
def test_a_placement_adds_the_distance_and_cost_that_were_predicted(make, seed):
    predicted, actual = scatter(empty_board(make(seed), seed), random.Random(seed))
    assert actual == predicted


@pytest.mark.parametrize("seed", range(20))
def test_a_section_adds_the_predicted_cost_and_a_distance_for_each_fault(seed):
    """Pricing may move other sections between rooms, so it cannot promise that one is free."""
    problem = random_sections(seed)
    board = empty_board(problem, seed)
    predicted, actual = scatter(board, random.Random(seed))
    assert [added.cost for added in actual] == [added.cost for added in predicted]
    timetable = board.decode(board.assignment())
    unroomed = [bool(event.rooms) and not timetable[event.code].room for event in problem.events]
    violations = parts_of(problem).hard_violations(problem, timetable)
    clashes = Counter(each.events[-1] for each in violations if each.rule == "clash")
    expected = [lacks + clashes[code] for lacks, code in zip(unroomed, problem.index, strict=True)]
    assert [added.distance for added in actual] == expected


def test_pricing_one_pattern_can_free_a_room_in_another():
    """NEW cannot move both holders of room A at once, but pricing MON moves one of them to B."""
    monday, tuesday = Meeting(0, time(9), 60), Meeting(1, time(9), 60)
    problem = SectionProblem(
        events=(
            Section("NEW", patterns=("BOTH", "MON"), rooms=("A",)),
            Section("FIRST", patterns=("MON",), rooms=("A", "B")),
            Section("SECOND", patterns=("TUE",), rooms=("A", "B")),
        ),
        slots=(
            Pattern("BOTH", (monday, tuesday)),
            Pattern("MON", (monday,)),
            Pattern("TUE", (tuesday,)),
        ),
    )
    board = empty_board(problem, seed=0)
    in_a = (("A", 0),)
    board.load(board.encode({"FIRST": Placement("MON", in_a), "SECOND": Placement("TUE", in_a)}))
    new, both = problem.index["NEW"], problem.slot_index["BOTH"]
    distances, _ = board.prices(new)
    board.place(new, both)
    assert (distances[both], board.standing.distance) == (1, 0)


@every_kind
@pytest.mark.parametrize("seed", range(20))
def test_the_running_totals_are_the_scorers(make, seed):
    problem, rng = make(seed), random.Random(seed)
    board = empty_board(problem, seed)
    scatter(board, rng)
    for temperature in (50, 5, 1, 0):
        assert_agrees(problem, board)
        board.advance(4000, temperature, -np.inf)
    assert_agrees(problem, board)
    board.remember()
    board.load(board.assignment(best=True))
    assert board.standing <= board.best_standing
    for event in range(len(board.slots)):
        board.lift(event)
    assert not board.tally.any()


@every_kind
@pytest.mark.parametrize("seed", range(8))
def test_previews_and_advice_are_the_scorers_differences(make, seed):
    problem, rng = make(seed), random.Random(seed)
    parts = parts_of(problem)
    evaluator = parts.evaluator(problem)
    scatter(evaluator.board, rng)
    timetable = evaluator.board.decode(evaluator.board.assignment())
    evaluator.hold(timetable)
    before, event = parts.score(problem, timetable), rng.randrange(len(problem.events))
    moves = [
        (p.change, previews.move(evaluator, event, p.slot))
        for p in previews.preview(evaluator, event)
    ]
    for change, placements in moves + [
        (a.change, a.placements) for a in advice.best_moves(evaluator, event)
    ]:
        after = parts.score(problem, timetable | placements)
        assert change.cost == after.cost - before.cost
        assert change.counts == {r: after.count(r) - before.count(r) for r in change.counts}


def overlap(problem, slot, other):
    if isinstance(problem, SectionProblem):
        return problem.overlap(problem.pattern_times[slot], problem.pattern_times[other])
    return slot == other


def solved(problem, start=None, minimal=False):
    search = open_search(problem, Settings(moves=150_000, threads=1, minimal=minimal), start)
    search.advance(60)
    return search.best()


@every_kind
@pytest.mark.parametrize("seed", range(6))
def test_pins_hold_and_a_minimal_search_leaves_well_alone(make, seed):
    problem = make(seed)
    first = solved(problem)
    if parts_of(problem).score(problem, first).feasible:
        assert solved(problem, first, minimal=True) == first
    pinned = list(first)[::2]
    again = solved(with_pins(problem, first, pinned))
    assert [again[code].period for code in pinned] == [first[code].period for code in pinned]


@pytest.mark.parametrize("make", [random_classes, random_sections])
@pytest.mark.parametrize("seed", range(12))
def test_advice_changes_rooms_only_at_the_times_that_something_moves_to_or_from(make, seed):
    problem = make(seed)
    evaluator = parts_of(problem).evaluator(problem)
    scatter(evaluator.board, random.Random(seed))
    evaluator.hold(evaluator.board.decode(evaluator.board.assignment()))
    held = evaluator.board.decode(evaluator.board.assignment())
    for event in range(len(problem.events)):
        for way in advice.best_moves(evaluator, event):
            moved = [code for code, new in way.placements.items() if new.slot != held[code].slot]
            times = {each[code].slot for code in moved for each in (held, way.placements)}
            for placement in way.placements.values():
                assert any(overlap(problem, placement.slot, slot) for slot in times)


@pytest.mark.parametrize("make", [random_classes, random_sections])
@pytest.mark.parametrize("seed", range(12))
def test_a_preview_counts_the_others_whose_rooms_the_move_changes(make, seed):
    problem = make(seed)
    evaluator = parts_of(problem).evaluator(problem)
    evaluator.hold(solved(problem))
    for event in range(len(problem.events)):
        for preview in previews.preview(evaluator, event):
            assert preview.reroomed == len(previews.move(evaluator, event, preview.slot)) - 1


def test_advice_leaves_other_times_alone_while_classes_wait_for_rooms():
    problem = sample_faculty()
    evaluator = parts_of(problem).evaluator(problem)
    held = {code: Placement(problem.slots[at % 9].code) for code, at in problem.index.items()}
    evaluator.hold(held)
    ways = advice.best_moves(evaluator, 0)
    assert ways
    for way in ways:
        moved = [code for code, new in way.placements.items() if new.slot != held[code].slot]
        times = {each[code].slot for code in moved for each in (held, way.placements)}
        assert {placement.slot for placement in way.placements.values()} <= times
