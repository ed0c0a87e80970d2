"""A made-up December on a hospital ward."""

import random
from datetime import date

from solver.rosters.records import Duty, Person, RosterProblem, Wish

HOLIDAYS = {24: "Christmas Eve", 25: "Christmas Day", 31: "New Year's Eve"}
STAFF = {"surgeon": 10, "anaesthetist": 5}
NEEDED_EACH_DAY = (("surgeon", 2), ("anaesthetist", 1))


def sample_ward(seed: int = 1) -> RosterProblem:
    rng = random.Random(seed)
    days = _coming_december()
    people = _people(rng)
    wishes = [wish for person in people for wish in _wishes(rng, person, days)]
    wishes.append(Wish("S02", "with", ("S01", "S03", "S05")))
    duties = tuple(Duty(day, NEEDED_EACH_DAY, holiday=HOLIDAYS.get(day.day, "")) for day in days)
    return RosterProblem(people, duties, tuple(wishes))


def _coming_december() -> list[date]:
    today = date.today()
    year = today.year + 1 if today.month == 12 else today.year
    return [date(year, 12, day) for day in range(1, 32)]


def _people(rng: random.Random) -> tuple[Person, ...]:
    """Return the staff. Every second is senior, and every third worked a holiday last year."""
    people = []
    for skill, count in STAFF.items():
        for number in range(1, count + 1):
            holidays_worked = 1 if number % 3 == 2 else 0
            people.append(
                Person(
                    code=f"{skill[0].upper()}{number:02}",
                    skills=(skill,),
                    senior=number % 2 == 1,
                    holidays=tuple(rng.sample(list(HOLIDAYS.values()), holidays_worked)),
                )
            )
    return tuple(people)


def _wishes(rng: random.Random, person: Person, days: list[date]) -> list[Wish]:
    chosen = [str(day) for day in rng.sample(days, 8)]
    days_by_kind = {"on": chosen[:2], "off": chosen[2:7], "unavailable": chosen[7:]}
    return [Wish(person.code, kind, tuple(sorted(own))) for kind, own in days_by_kind.items()]
