"""Short ways to write small problems of course sections."""

from datetime import date, time

from solver.core.placements import Placement
from solver.sections.problem import SectionProblem
from solver.sections.records import Weights
from solver.sections.times import DAY_LETTERS, Pattern, clock_time
from solver.teaching import Meeting, Weeks

FOUR_WEEKS = (Weeks(date(2030, 1, 7), date(2030, 2, 1)),)
PLAIN = Weights(unmet_rule=1, unwanted_time=1, unwanted_room=1, student_clash=1, back_to_back=True)
NINE, NOON = time(9), time(12)


def pattern(code):
    """Read a code such as "MW9-10.5", or "M9-10/13" for weeks 1 and 3."""
    when, _, weeks = code.partition("/")
    hours = when.lstrip(DAY_LETTERS)
    start, end = (round(60 * float(hour)) for hour in hours.split("-"))
    days = [DAY_LETTERS.index(letter) for letter in when.removesuffix(hours)]
    meetings = tuple(Meeting(day, clock_time(start), end - start) for day in days)
    return Pattern(code, meetings, tuple(map(int, weeks)))


def problem_of(*sections, **more):
    """The patterns are those that the sections name."""
    codes = dict.fromkeys(code for section in sections for code in section.patterns)
    given = {"term": FOUR_WEEKS, "weights": PLAIN} | more
    return SectionProblem(sections, tuple(map(pattern, codes)), **given)


def first_choices(problem, **students):
    """Give each section its first pattern and room. `A="xy"` puts the students x and y in A."""
    return {
        each.code: Placement(
            each.patterns[0],
            seats=tuple((room, each.size) for room in each.rooms[:1]),
            students=tuple(students.get(each.code, "")),
        )
        for each in problem.events
    }
