"""Refusing a change that would leave a rule, pin, room or absence naming what has gone."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from solver.core.errors import ProblemError
from timetabler.plans import loading
from timetabler.plans.models import Plan
from timetabler.plans.wording import some_of

MOST_NAMED = 5


@dataclass(frozen=True)
class Reference:
    """`holder`, a row of `table`, names these codes of exams, periods or rooms (`what`)."""

    table: str
    holder: str
    what: str
    codes: tuple[str, ...]


def references(plan: Plan) -> Iterator[Reference]:
    for rule in loading.load_rules(plan):
        holder = f"the {rule.kind} rule on {some_of(rule.exams, 3)}"
        yield Reference("rules", holder, "exam", rule.exams)
        if rule.values:
            yield Reference("rules", holder, rule.kind.removesuffix("s"), rule.values)
    for pin in loading.load_pins(plan):
        holder = f"the pin on {pin.exam}"
        yield Reference("pins", holder, "exam", (pin.exam,))
        yield Reference("pins", holder, "period", (pin.period,))
        if pin.rooms:
            yield Reference("pins", holder, "room", pin.rooms)
    for room in loading.load_rooms(plan):
        if room.unavailable:
            yield Reference(
                "rooms", f"the closing times of {room.code}", "period", room.unavailable
            )
    for absence in plan.absences.all():
        yield Reference("absences", str(absence), "period", tuple(absence.periods))


def check_kept(kept: Iterable[Reference], known: Mapping[str, Collection[str]]) -> None:
    """`known` has the codes that the plan will hold, for whichever of its tables are changing."""
    lost = [
        (reference, code)
        for reference in kept
        for code in reference.codes
        if reference.what in known and code not in known[reference.what]
    ]
    if lost:
        named = [f"the {each.what} {code} (used by {each.holder})" for each, code in lost]
        tables = " and ".join(sorted({each.table for each, _ in lost}))
        raise ProblemError(
            f"This would remove {some_of(named, MOST_NAMED)}. "
            f"Keep what is still used, or change the {tables} as well."
        )
