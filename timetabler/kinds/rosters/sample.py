"""A made-up December on a hospital ward."""

import random
from datetime import date

from solver.rosters.records import Duty, Person, RosterProblem, Wish

HOLIDAYS = {24: "Christmas Eve", 25: "Christmas Day", 31: "New Year's Eve"}


def sample_ward(seed: int = 1) -> RosterProblem:
    rng, year = random.Random(seed), date.today().year + (date.today().month == 12)
    days = [date(year, 12, number) for number in range(1, 32)]
    people = tuple(
        Person(
            f"{skill[0].upper()}{n:02}",
            (skill,),
            n % 2 == 1,
            tuple(rng.sample([*HOLIDAYS.values()], n % 3 // 2)),
        )
        for skill, many in (("surgeon", 10), ("anaesthetist", 5))
        for n in range(1, many + 1)
    )
    needs = ("surgeon", 2), ("anaesthetist", 1)
    wishes = []
    for person in people:
        chosen = [str(day) for day in rng.sample(days, 8)]
        wishes += [
            Wish(person.code, kind, tuple(sorted(own)))
            for kind, own in (("on", chosen[:2]), ("off", chosen[2:7]), ("unavailable", chosen[7:]))
        ]
    wishes.append(Wish("S02", "with", ("S01", "S03", "S05")))
    duties = tuple(Duty(day, needs, holiday=HOLIDAYS.get(day.day, "")) for day in days)
    return RosterProblem(people, duties, tuple(wishes))
