"""Words by which a user can find a rule or a preference."""

from solver.core.words import listed, some
from solver.sections.records import EACH, Preference, Rule
from solver.sections.times import DAY_MINUTES, weeks_in_words
from solver.teaching import WEEKDAYS


def whose(choice: Rule | Preference) -> str:
    """Return words such as "the lab sections of CHEM1, taught by Ann"."""
    words = some(choice.sections, 4) if choice.sections else "the sections"
    if choice.parts and not choice.sections:
        words = f"the {listed(choice.parts)} sections"
    elif choice.parts:
        words += f" in the part {listed(choice.parts)}"
    for link, noun, name in (
        ("of", "course", choice.course),
        ("taught by", "instructor", choice.instructor),
        ("attended by all of", "cohort", choice.cohort),
    ):
        if name:
            words += f" {link} {f'each {noun}' if name == EACH else name}"
    return words


def preference_on_times(preference: Preference) -> str:
    """Return words such as "the sections taught by Ann must avoid Mon 09:00-12:00"."""
    days, start, end = preference.block
    when = [WEEKDAYS[day] for day in sorted(days)] if preference.days else []
    if (start, end) != (0, DAY_MINUTES):
        when.append(f"{start // 60:02}:{start % 60:02}\N{EN DASH}{end // 60:02}:{end % 60:02}")
    if preference.weeks:
        when.append(weeks_in_words(preference.weeks))
    named = list(preference.patterns)
    if when:
        named.append(" ".join(when))
    return _demand(preference, some(named, 3))


def preference_on_rooms(preference: Preference) -> str:
    return _demand(preference, some(preference.rooms, 3))


def _demand(preference: Preference, what: str) -> str:
    verb = "must" if preference.weight is None else "should"
    return f"{whose(preference)} {verb} {'keep to' if preference.wanted else 'avoid'} {what}"
