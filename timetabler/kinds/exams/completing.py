"""Offer to give a plan what an uploaded timetable names and the plan lacks."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime, timedelta
from functools import cached_property
from itertools import count, pairwise
from typing import Protocol

from solver.core.words import counted
from solver.exams.records import DEFAULT_MINUTES, MOST_ROOMS, NO_ROOM
from timetabler import wording
from timetabler.imports.changes import shown
from timetabler.kinds.exams.settings import DEFAULT_SETTINGS
from timetabler.kinds.exams.tables import EXAMS, PERIODS, ROOMS
from timetabler.kinds.exams.timetable_outline import ListedExam, Outline
from timetabler.tables.codes import Codes
from timetabler.tables.settings import settings_of, settings_rows
from timetabler.tables.table import Tables, Values

SHORTEST_ASSUMED = 60  # minutes. Starts that are closer are staggered, and not one after another.
LOWER_BOUND = (
    "Each gets as many seats as the timetable ever fills there at once. That is only a lower "
    "bound: correct it on the Rooms page, or runs will have fewer seats than you have. "
    "Where a split has no numbers, its shares are estimates."
)


class MakeOffer(Protocol):
    def __call__(self, name: str, *, label: str, about: str, items: list[str], usual: bool) -> bool:
        """Show an offer, and say whether it is taken. It is `usual` until the user chooses."""


class Completion:
    """Changes `tables`, as far as the user takes each offer.

    In a plan that is set up already, an unknown code is as likely a slip, so its offer starts
    unticked.
    """

    def __init__(
        self, outline: Outline, tables: Tables, *, enrolled: Collection[str], offer: MakeOffer
    ) -> None:
        self.outline, self.tables, self.enrolled, self.offer = outline, tables, enrolled, offer
        self.is_new_plan = not tables["periods"]
        self.made_exams: list[str] = []
        self.unsized_rooms: list[str] = []  # whose seats are still to be worked out
        starts = sorted({exam.start for exam in outline.exams.values() if exam.start})
        self.gaps = {start: following - start for start, following in pairwise(starts)}

    def complete(self) -> None:
        self._fill_in_exams()
        self._make_exams()
        self._make_periods()
        self._make_rooms()
        self._raise_most_rooms()
        self._mark_courses_left_out()

    def _fill_in_exams(self) -> None:
        changes, items = {}, []
        for row in self.tables["exams"]:
            listed = self.outline.exams.get(row["exam"])
            if listed and row["sittings"] != 2 and (new := self._news_of(row, listed)):
                said = ", ".join(f"{name} {shown(value)}" for name, value in new.items())
                items.append(f"{row['exam']}: {said}")
                changes[row["exam"]] = new | {"listed": row["listed"] or "minutes" in new}
        if changes and self.offer(
            "details",
            label=f"Fill in the details of {counted(len(changes), 'exam')}",
            about="Only what the plan does not know yet, such as a length that it had assumed.",
            items=items,
            usual=True,
        ):
            exams = self.tables["exams"]
            self.tables["exams"] = [row | changes.get(row["exam"], {}) for row in exams]

    def _news_of(self, row: Values, listed: ListedExam) -> Values:
        """Return what the timetable says of an exam, and its row does not."""
        said: Values = {"title": listed.title, "department": listed.department}
        if listed.is_remote and not listed.rooms:
            said["seating"] = NO_ROOM
        merged_into_it = row["exam"] in self._merge_targets
        if row["exam"] not in self.enrolled and not merged_into_it:
            said |= {"size": listed.size, "cohorts": listed.cohorts}
        new = {name: value for name, value in said.items() if value and not row[name]}
        if not row["listed"] and row["minutes"] == DEFAULT_MINUTES:
            minutes = listed.minutes or self._assumed_length(listed)
            if minutes != DEFAULT_MINUTES or (listed.minutes and self.is_new_plan):
                new["minutes"] = minutes
        return new

    @cached_property
    def _merge_targets(self) -> set[str]:
        return {row["merged_into"] for row in self.tables["exams"]}

    def _assumed_length(self, listed: ListedExam) -> int:
        """An assumed length must not run into the next sitting, and so invent clashes."""
        if not self.is_new_plan or listed.start not in self.gaps:
            return DEFAULT_MINUTES
        gap = self.gaps[listed.start] // timedelta(minutes=1)
        return gap if SHORTEST_ASSUMED <= gap < DEFAULT_MINUTES else DEFAULT_MINUTES

    def _make_exams(self) -> None:
        known = set(EXAMS.codes_of(self.tables["exams"]))
        missing = {code: each for code, each in self.outline.exams.items() if code not in known}
        if not missing:
            return
        rows = []
        for code, listed in missing.items():
            row = EXAMS.defaults | {"exam": code, "listed": False}
            rows.append(row | self._news_of(row, listed) | {"listed": True})
        about = "With the titles, lengths and numbers of students that the timetable gives."
        if assumed := sum(not listed.minutes for listed in missing.values()):
            about += (
                f" It gives no length for {assumed:,}, so 2 hours are assumed, or less where the "
                "next sitting starts sooner."
            )
        if self.offer(
            "exams",
            label=f"Make {counted(len(rows), 'exam')}",
            about=about,
            items=[_exam_in_words(row) for row in rows],
            usual=self.is_new_plan or not known,
        ):
            self.tables["exams"] = [*self.tables["exams"], *rows]
            self.made_exams = list(missing)

    def _make_periods(self) -> None:
        held = {datetime.combine(row["date"], row["start"]) for row in self.tables["periods"]}
        lengths = {row["exam"]: row["minutes"] for row in self.tables["exams"]}
        longest: dict[datetime, int] = defaultdict(int)
        for code, listed in self.outline.exams.items():
            if listed.start and listed.start not in held:
                minutes = max(lengths.get(code, 0), listed.minutes or 0) or DEFAULT_MINUTES
                longest[listed.start] = max(longest[listed.start], minutes)
        sittings = sorted(longest.items())
        if not sittings or not self.offer(
            "periods",
            label=f"Make {counted(len(sittings), 'period')}",
            about="One for each date and start, as long as its longest exam.",
            items=[f"{wording.when(start)}, {wording.length(each)}" for start, each in sittings],
            usual=self.is_new_plan,
        ):
            return
        taken = Codes(PERIODS.codes_of(self.tables["periods"]))
        numbered = (f"P{number:02}" for number in count(len(taken) + 1))
        free = (code for code in numbered if taken.spelling(code) not in taken)
        rows = [
            PERIODS.defaults
            | {"period": next(free), "date": start.date(), "start": start.time(), "minutes": length}
            for start, length in sittings
        ]
        self.tables["periods"] = [*self.tables["periods"], *rows]

    def _make_rooms(self) -> None:
        known = set(ROOMS.codes_of(self.tables["rooms"]))
        missing = {code: each for code, each in self.outline.rooms.items() if code not in known}
        if not missing:
            return
        unsized = [code for code, room in missing.items() if not room.seats]
        about = LOWER_BOUND if unsized else "With the capacities that the timetable gives."
        has_seat_limit = not known and bool(self._settings["seat_limit"])
        if has_seat_limit:
            about += " They take the place of the plan's seat limit."
        if self.offer(
            "rooms",
            label=f"Make {counted(len(missing), 'room')}",
            about=about,
            items=sorted(missing),
            usual=not known and not has_seat_limit,
        ):
            rows = [
                ROOMS.defaults | {"room": code, "building": room.building, "seats": room.seats or 1}
                for code, room in missing.items()
            ]
            self.tables["rooms"] = [*self.tables["rooms"], *rows]
            self.unsized_rooms = unsized

    def _raise_most_rooms(self) -> None:
        most = self._settings["most_rooms"]
        with_own_limit = {row["exam"] for row in self.tables["exams"] if row["most_rooms"]}
        splits = {
            code: len(listed.rooms)
            for code, listed in self.outline.exams.items()
            if len(listed.rooms) > most and code not in with_own_limit
        }
        wanted = min(max(splits.values(), default=0), MOST_ROOMS)
        if wanted > most and self.offer(
            "most_rooms",
            label=f"Let an exam use up to {wanted} rooms",
            about=f"The plan allows {most}, and the timetable gives "
            f"{counted(len(splits), 'exam')} more.",
            items=[f"{code}: {rooms} rooms" for code, rooms in splits.items()],
            usual=self.is_new_plan,
        ):
            self.tables["settings"] = settings_rows(self._settings | {"most_rooms": wanted})

    def _mark_courses_left_out(self) -> None:
        exams = self.tables["exams"]
        sat = {row["merged_into"] for row in exams if row["exam"] in self.outline.exams}
        sat |= self.outline.exams.keys()
        left_out = dict.fromkeys(
            row["exam"]
            for row in exams
            if row["exam"] not in sat and not row["no_exam"] and not row["merged_into"]
        )
        if left_out and self.offer(
            "no_exam",
            label=f"Mark {counted(len(left_out), 'course')} as having no exam",
            about="They are in the plan and not in the timetable, so they count as unplaced.",
            items=list(left_out),
            usual=False,
        ):
            self.tables["exams"] = [
                row | {"no_exam": True} if row["exam"] in left_out else row for row in exams
            ]

    @property
    def _settings(self) -> Values:
        return DEFAULT_SETTINGS | settings_of(self.tables["settings"])


def _exam_in_words(row: Values) -> str:
    parts = [f"{row['exam']} {row['title']}".strip(), wording.length(row["minutes"])]
    if row["size"]:
        parts.append(counted(row["size"], "student"))
    if row["seating"] == NO_ROOM:
        parts.append("no room")
    return ", ".join(parts)
