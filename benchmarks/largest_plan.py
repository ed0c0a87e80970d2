"""Write a made-up plan of exams at every stated limit at once, or at a share of them."""

import argparse
import csv
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from itertools import accumulate
from pathlib import Path
from random import Random

EXAMS, ENROLMENTS, PERIODS, ROOMS = 20_000, 3_000_000, 500, 2000
EXAMS_EACH = 5  # of a student's, of which one is in the next department
EXAMS_IN_DEPARTMENT = 100
STARTS = ("08:00", "10:30", "13:00", "15:30")

Rows = Iterator[Sequence[object]]


def enrolments(rng: Random, exams: int, students: int) -> Rows:
    """Each department has a few large exams and many small ones."""
    departments = exams // EXAMS_IN_DEPARTMENT
    ranks = range(EXAMS_IN_DEPARTMENT)
    popularity = list(accumulate(1 / (rank + 2) for rank in ranks))
    for student in range(students):
        home = student % departments
        taken: set[tuple[int, int]] = set()
        while len(taken) < EXAMS_EACH:
            department = home if taken else (home + 1) % departments
            taken.add((department, rng.choices(ranks, cum_weights=popularity)[0]))
        for department, rank in sorted(taken):
            yield f"S{student:07}", f"E{department:03}{rank:02}"


def periods() -> Rows:
    for at in range(PERIODS):
        week, weekday = divmod(at // len(STARTS), 6)
        day = date(2027, 1, 11) + timedelta(weeks=week, days=weekday)
        yield f"P{at + 1:03}", day, STARTS[at % len(STARTS)], 120


def rooms(rng: Random) -> Rows:
    for at in range(ROOMS):
        seats = rng.randint(300, 1200) if at % 20 == 0 else rng.randint(20, 180)
        yield f"R{at:04}", seats, f"B{at % 40}"


def write(path: Path, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(headings)
        writer.writerows(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--share", type=float, default=1.0, help="of the exams and enrolments")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    rng = Random(1)
    exams, students = int(args.share * EXAMS), int(args.share * ENROLMENTS) // EXAMS_EACH
    write(args.folder / "enrolments.csv", ("student", "exam"), enrolments(rng, exams, students))
    write(args.folder / "periods.csv", ("period", "date", "start", "minutes"), periods())
    write(args.folder / "rooms.csv", ("room", "seats", "building"), rooms(rng))


if __name__ == "__main__":
    main()
