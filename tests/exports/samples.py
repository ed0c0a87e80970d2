"""A timetable of a kind's sample, made without searching."""

from solver.core.placements import Placement
from tests.kinds import OTHER_SCHEMAS
from tests.timetables.test_teaching import stored
from timetabler.plans.kinds import kind_named

OTHER_KINDS = list(OTHER_SCHEMAS)


def sample_timetable(institution, kind, plan=None, shift=0):
    """Deal the events out over the slots and rooms, whatever rules that breaks."""
    plan = plan or kind_named(kind).create_sample(institution)
    problem = kind_named(kind).problem(plan)
    placements = {}
    for at, event in enumerate(problem.events):
        slot = problem.slots[(at + shift) % len(problem.slots)]
        rooms = problem.rooms
        seats = ((rooms[at % len(rooms)].code, 10),) if rooms else ()
        placements[event.code] = Placement(slot.code, seats)
    return stored(plan, placements)
