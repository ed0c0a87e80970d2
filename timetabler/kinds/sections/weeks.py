"""The weeks and dates on which a section meets, where those are not the whole term's."""

from datetime import date, timedelta

from solver.core.problem import once_per_problem
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import Time, weeks_in_words
from solver.teaching import Weeks
from timetabler.timetables.frames import Week

TO_SUNDAY = timedelta(days=6)


@once_per_problem
def weeks_to_choose(problem: SectionProblem) -> list[Week]:
    """Return the term's weeks, or none if every week is like the others."""
    differ = any(time.weeks != problem.all_weeks for time in problem.pattern_times.values())
    differ |= any(
        problem.weeks_of(section) != problem.all_weeks or _has_own_dates(problem, section)
        for section in problem.events
    )
    if not differ:
        return []
    mondays = dict(enumerate(problem.mondays, start=1))
    return [Week(number, mondays.get(number)) for number in sorted(problem.all_weeks)]


def _has_own_dates(problem: SectionProblem, section: Section) -> bool:
    if section.first and section.first > min(each.first for each in problem.teaching):
        return True
    return bool(section.last and section.last < max(each.last for each in problem.teaching))


def weeks_of(problem: SectionProblem, section: Section, pattern: str) -> str:
    """Return words such as "odd weeks 1-13" or "7 Sep to 16 Oct", or "" for the whole term."""
    weeks = problem.pattern_times[pattern].weeks & (frozenset(section.weeks) or problem.all_weeks)
    words = []
    if weeks != problem.all_weeks:
        words.append(weeks_in_words(weeks) if weeks else "in no week")
    if _has_own_dates(problem, section):
        words.append(_between(section.first, section.last))
    return ", ".join(words)


def _between(first: date | None, last: date | None) -> str:
    start = f"{first.day} {first:%b}" if first else ""
    end = f"{last.day} {last:%b}" if last else ""
    if start and end:
        return f"{start} to {end}"
    return f"from {start}" if start else f"until {end}"


def stretches_of(problem: SectionProblem, time: Time) -> tuple[Weeks, ...]:
    """Return the parts of the term that lie in a time's weeks, and between its dates."""
    stretches = []
    for number, monday in enumerate(problem.mondays, start=1):
        if number in time.weeks:
            for taught in problem.teaching:
                first = max(monday, taught.first, time.first)
                last = min(monday + TO_SUNDAY, taught.last, time.last)
                if first <= last:
                    stretches.append(Weeks(first, last))
    return tuple(stretches)


def meets_on(problem: SectionProblem, time: Time, week: Week, weekday: int) -> bool:
    """Return whether a time has a meeting on this day of this week."""
    if week.number not in time.weeks or weekday not in time.days:
        return False
    if week.monday is None:
        return True
    day = week.monday + timedelta(days=weekday)
    is_taught = any(each.first <= day <= each.last for each in problem.teaching)
    return is_taught and time.first <= day <= time.last
