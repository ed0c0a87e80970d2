"""What a timetable does to each person's own run of exams."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from solver.core.score import Violation
from solver.core.words import counted
from solver.exams.scorer.parties import Party, parties
from solver.exams.scorer.sheet import PROXIMITY, Sheet
from solver.exams.travel import Map

# Students' figures are counted even at a weight of 0.
ALWAYS_COUNTED = ("back_to_back", "same_day", "overnight")


def pairs(sheet: Sheet) -> Iterator[Violation]:
    """Report every unmet wish about two exams of one person."""
    rooms = Map(sheet.problem)
    for party in parties(sheet):
        for first, second, people in party.placed_pairs():
            if sheet.clash(first, second):
                continue
            for rule, weight, how in _pair_wishes(party, rooms, first, second):
                if weight or (rule in ALWAYS_COUNTED and not party.is_staff):
                    yield party.violation(
                        rule,
                        message=f"{party.sharing(first, second, people)} {how}.",
                        exams=(first, second),
                        people=people,
                        weight=weight,
                    )


def _pair_wishes(
    party: Party, rooms: Map, first: int, second: int
) -> Iterator[tuple[str, int, str]]:
    """Yield the name, weight and wording of each wish that fails for two exams in time order."""
    sheet, weights = party.sheet, party.weights
    earlier, later = sheet.period_of[first], sheet.period_of[second]
    gap = sheet.calendar.steps[earlier][later]
    nights = sheet.calendar.days[later] - sheet.calendar.days[earlier]
    if nights == 0 and gap == 1:
        yield "back_to_back", weights.back_to_back, "back to back"
        if weights.far_back_to_back:
            minutes = rooms.longest(sheet.seats_of[first], sheet.seats_of[second])
            if minutes > sheet.problem.far_minutes:
                how = f"back to back, in rooms {counted(round(minutes), 'minute')} apart"
                yield "far_back_to_back", weights.far_back_to_back, how
    if nights == 0 and gap > 1:
        yield "same_day", weights.same_day, "on the same day"
    if nights == 1 and gap == 1:
        yield "overnight", weights.overnight, "only a night apart"
    if weights.proximity and gap in PROXIMITY:
        yield "proximity", weights.proximity * PROXIMITY[gap], f"{counted(gap, 'period')} apart"
    if weights.spread and gap <= sheet.problem.weights.spread_periods:
        yield "spread", weights.spread, f"{counted(gap, 'period')} apart"


def overloads(sheet: Sheet) -> Iterator[Violation]:
    """Report each run of too many of a person's exams in too few hours, start to last end."""
    run_length, hours = sheet.problem.weights.overload_exams, sheet.problem.weights.overload_hours
    begins = {exam: sheet.calendar.begins[period] for exam, period in sheet.period_of.items()}
    ends = {exam: begin + sheet.exams[exam].minutes for exam, begin in begins.items()}
    for party in parties(sheet):
        if party.is_staff and not party.weights.overload:
            continue
        found: dict[tuple[int, ...], list[str]] = defaultdict(list)
        for person, own in party.placed_diaries(least=run_length):
            for at in range(len(own) - run_length + 1):
                if ends[own[at + run_length - 1]] - begins[own[at]] <= hours * 60:
                    found[tuple(own[at : at + run_length])].append(person)
        for run, people in found.items():
            codes = sheet.names(*run)
            yield party.violation(
                "overload",
                message=f"{codes} fall within {hours} hours for {party.counted(people)}.",
                exams=run,
                people=people,
                weight=party.weights.overload,
            )


def full_days(sheet: Sheet) -> Iterator[Violation]:
    """Report each day on which a person has more exams than the limit. Each beyond it costs."""
    limit = sheet.problem.weights.day_limit
    day_of = {exam: sheet.calendar.days[period] for exam, period in sheet.period_of.items()}
    for party in parties(sheet):
        if not party.weights.over_day_limit:
            continue
        found: dict[tuple[int, ...], list[str]] = defaultdict(list)
        for person, own in party.placed_diaries(least=limit + 1):
            for _, that_day in groupby(own, day_of.__getitem__):
                if len(exams := tuple(that_day)) > limit:
                    found[exams].append(person)
        for exams, people in found.items():
            codes = sheet.names(*exams)
            yield party.violation(
                "over_day_limit",
                message=f"{codes} are on one day for {party.counted(people)}.",
                exams=exams,
                people=people,
                weight=party.weights.over_day_limit,
                times=len(exams) - limit,
            )
