"""What an upload to an exam plan adds: its enrolments in bulk, and the exams that they imply."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

from django.utils.text import capfirst

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.core.words import counted
from solver.exams.records import ExamProblem
from timetabler.imports.changes import Keyed, Preview, keyed, overlay
from timetabler.imports.drafts import Draft, UploadedTimetable
from timetabler.imports.progress import Report
from timetabler.imports.staging import Staged, Staging
from timetabler.kinds.exams import programmes
from timetabler.kinds.exams.awaiting import awaiting_enrolments
from timetabler.kinds.exams.completing import Completion
from timetabler.kinds.exams.enrolling import enrolments_of
from timetabler.kinds.exams.enrolment_changes import (
    EnrolmentChanges,
    Takers,
    compare_enrolments,
    held_enrolments,
    overlap_with,
)
from timetabler.kinds.exams.room_shares import Seats, with_least_seats
from timetabler.kinds.exams.schema import ROOMS_OR_SEAT_LIMIT, SCHEMA
from timetabler.kinds.exams.settings import DEFAULT_SETTINGS
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.tables import ENROLMENTS, EXAMS, PERIODS
from timetabler.kinds.exams.timetable_csv import read_given
from timetabler.kinds.exams.timetable_outline import Outline, add_to_outline
from timetabler.plans.models import Plan
from timetabler.tables import limits
from timetabler.tables.codes import Codes
from timetabler.tables.linking import references
from timetabler.tables.reading.result import Enrolments, Reading
from timetabler.tables.settings import settings_of, settings_rows
from timetabler.tables.table import Tables, Values
from timetabler.wording import count, some_of

# An exam with any of these stays in the plan, since the user's own work would go with it.
SET_BY_HAND = ("no_exam", "merged_into", "staff", "features", "tags")


@dataclass
class StagedExams(Staged):
    enrolments: EnrolmentChanges

    def store(self, plan: Plan, report: Report) -> None:
        report(0.05, "Storing the tables")
        STORAGE.store(plan, self.tables)
        self.enrolments.store(
            plan,
            lambda fraction: report(0.1 + 0.85 * fraction, "Storing the enrolments"),
        )


class ExamStaging(Staging):
    def __init__(
        self, plan: Plan, preview: Preview, timetables: Sequence[UploadedTimetable]
    ) -> None:
        super().__init__(plan, preview, timetables)
        # Every exam that the plan or the uploaded enrolments know.
        self.exams = keyed(EXAMS, self.held["exams"])
        self.takers: Takers = {}
        self.enrolments = EnrolmentChanges()
        self.made: dict[str, list[str]] = {}  # for the sake of a timetable, by table
        self.seatings: list[Timetable] = []  # of each uploaded timetable, if rooms were sized
        self.carried: Draft | None = None  # a timetable that was uploaded before the enrolments

    def stage(self) -> Staged:
        self._respell_uploaded_exams()
        if "enrolments" in self.files:
            self._stage_enrolments()
        else:
            taken = self.plan.exams.filter(enrolments__isnull=False).order_by().distinct()
            self.takers = {code: {} for code in taken.values_list("code", flat=True)}
        for each in self.uploaded.get("exams", ()):
            has_students = each.row.values["exam"] in self.takers
            if has_students and programmes.GUESSED in each.row.values:
                each.columns -= {"cohorts"}
            values = programmes.settled(each.row.values, has_students=has_students)
            each.row = replace(each.row, values=values)
        return super().stage()

    def completed(self, after: Tables) -> Tables:
        after = dict(after)
        if self.timetables:
            self._complete_for_timetables(after)
        elif "enrolments" in self.files and self.takers:
            self._complete_earlier_timetable(after)
        return after

    def problem(self, after: Tables) -> ExamProblem:
        if not after["exams"]:
            raise ProblemError("This plan has no exams yet.")
        exams = [
            row | {"students": tuple(self._students.get(row["exam"], ()))} for row in after["exams"]
        ]
        return SCHEMA.problem(after | {"exams": exams})

    def makes_drafts(self) -> bool:
        return self.carried is not None or super().makes_drafts()

    def new_drafts(self, problem: Problem) -> list[Draft]:
        if self.carried:
            return [self.carried]
        found = [replace(draft, made=self.made) for draft in super().new_drafts(problem)]
        if not self.seatings or self.preview.unsettled:
            return found
        # Another way to split its exams might not fit the rooms that were sized for this one.
        return [
            replace(draft, placements=seating)
            for draft, seating in zip(found, self.seatings, strict=True)
        ]

    def replaceable(self, name: str) -> list[Values]:
        if name == "exams":
            return [exam for exam in self.held["exams"] if exam["listed"]]
        return super().replaceable(name)

    def fate(self, name: str) -> str:
        if name == "exams":
            return "will be removed unless taken by students or otherwise in use"
        return super().fate(name)

    def is_concerned(self, name: str) -> bool:
        return super().is_concerned(name) or (name == "exams" and "enrolments" in self.files)

    def codes(self, target: str) -> list[str]:
        uploaded_exams = [each.row.values for each in self.uploaded.get("exams", ())]
        match target:
            case "exams":  # one that is named stays, even if it is no longer listed or taken
                return EXAMS.codes_of([*self.exams.values(), *uploaded_exams])
            case "students":
                students = [student for own in self.takers.values() for student in own]
                return students + list(self.plan.students.values_list("code", flat=True))
            case "staff" | "cohorts":
                exams = [*self.exams.values(), *uploaded_exams]
                return [name for exam in exams for name in exam[target]]
        return super().codes(target)

    def people(self, after: Tables) -> set[str]:
        return super().people(after).union(*self._students.values())

    def new_tables(self) -> Tables:
        after = super().new_tables()
        if "settings" in self.uploaded:
            settings = DEFAULT_SETTINGS | settings_of(after["settings"])
            if after["rooms"] and settings["seat_limit"]:
                raise ProblemError(capfirst(ROOMS_OR_SEAT_LIMIT))
            after["settings"] = settings_rows(settings)
        if self.is_concerned("exams"):
            after["exams"] = list(self._new_exams(after).values())
            self._note_idle_exams(after)
        return after

    def with_bulk(self, tables: Tables) -> Tables:
        if not tables["arrangements"] and not tables["absences"]:
            return tables
        students = dict.fromkeys(self.codes("students"))
        return tables | {"enrolments": [{"student": student} for student in students]}

    def staged(self, changed: Tables) -> Staged:
        after = self.held | changed
        self._note_moved_periods(after)
        kept = [name for name in ("rules", "pins") if self.held[name] and name not in changed]
        if kept:
            counts = " and ".join(count(len(after[name]), name) for name in kept)
            self.preview.effects.append(f"The plan keeps its {counts}.")
        return StagedExams(changed, self.enrolments)

    @cached_property
    def _students(self) -> Mapping[str, Collection[str]]:
        """Who will take each exam."""
        return self.takers if "enrolments" in self.files else held_enrolments(self.plan)

    def _complete_for_timetables(self, after: Tables) -> None:
        outline = Outline()
        for each in self.timetables:
            add_to_outline(outline, each.reading, each.data, after)
        if self.preview.unsettled:
            return
        completion = Completion(outline, after, enrolled=self.takers, offer=self.offer)
        completion.complete()
        self.made = {"exams": completion.made_exams, "rooms": completion.unsized_rooms}
        if not completion.unsized_rooms or not after["exams"] or not after["periods"]:
            return
        problem = self.problem(after)
        givens = [
            read_given(problem, each.data, Reading(each.reading.name, choices=each.reading.choices))
            for each in self.timetables
        ]
        self.seatings = _size_rooms(after, problem, givens, completion.unsized_rooms)
        offer = self.preview.offers["rooms"]
        seats = {row["room"]: counted(row["seats"], "seat") for row in after["rooms"]}
        items = [f"{code}: {seats[code]}" for code in offer.items]
        self.preview.offers["rooms"] = replace(offer, items=items)

    def _complete_earlier_timetable(self, after: Tables) -> None:
        """Treat a timetable that came before the enrolments as if it had come with them."""
        awaiting = awaiting_enrolments(self.plan)
        if awaiting is None:
            return
        exams = awaiting.without_estimates(after["exams"], enrolled=self.takers)
        try:
            problem = self.problem(after | {"exams": exams})
        except ProblemError:
            return  # the plan's check will say what is wrong
        after["exams"] = exams
        unsized = awaiting.uncorrected_rooms(problem)
        (seating,) = _size_rooms(after, problem, [awaiting.given(problem)], unsized)
        self.carried = Draft(f"{awaiting.name[:180]}, with enrolments", seating)
        if awaiting.made.get("exams") or unsized:
            self.preview.effects.append(
                f"The sizes and seats that were estimated from “{awaiting.name}” now follow the "
                "enrolments. The seats are still only a lower bound."
            )

    def _respell_uploaded_exams(self) -> None:
        uploaded = self.uploaded.get("exams", [])
        codes = {each.row.values["exam"] for each in uploaded}
        spellings = _spellings(codes, Codes(map(str, self.exams)))
        for each in uploaded:
            values = each.row.values
            each.row = replace(each.row, values=values | {"exam": spellings[values["exam"]]})

    def _stage_enrolments(self) -> None:
        for file in self.files["enrolments"]:
            self._take(cast(Enrolments, file.reading.rows))
        adds = self.choose_use("enrolments", overlap_with(self.plan, self.takers))
        self.enrolments, changes = compare_enrolments(self.plan, self.takers, adds=adds)
        self.preview.changes += changes
        if changes[0].total > ENROLMENTS.most:
            raise ProblemError(
                f"With these files, {limits.too_many('enrolments', ENROLMENTS.most)}"
            )

    def _take(self, enrolments: Enrolments) -> None:
        """Note one file's students, and whatever else it says about each exam."""
        by_exam = self._unmerged(enrolments.by_exam())
        for code, spelt in _spellings(by_exam, Codes(self.codes("exams"))).items():
            self.takers.setdefault(spelt, {}).update(dict.fromkeys(by_exam[code]))
            exam = self.exams.get(spelt) or EXAMS.defaults | {"exam": spelt, "listed": False}
            details = enrolments.details.get(code, {})
            # One whose length is stated is as good as listed.
            self.exams[spelt] = exam | details | {"listed": exam["listed"] or "minutes" in details}

    def _unmerged(self, by_exam: dict[str, list[str]]) -> dict[str, list[str]]:
        """A report joins the codes of a merged exam. Give its students the codes that they have."""
        for name in list(by_exam):
            codes = name.split(" / ")
            if name in self.exams or not all(code in self.exams for code in codes):
                continue
            if not any(self.exams[code]["merged_into"] for code in codes):
                continue
            own_codes = defaultdict(list)
            held = enrolments_of(self.plan).filter(exam__code__in=codes)
            for student, code in held.values_list("student__code", "exam__code"):
                own_codes[student].append(code)
            for student in by_exam.pop(name):
                for code in own_codes.get(student, codes[:1]):
                    by_exam.setdefault(code, []).append(student)
        return by_exam

    def _new_exams(self, after: Tables) -> Keyed:
        """An exam stays while it is listed or taken, or the user's work would go with it."""
        exams = {}
        if self.adds_to("exams"):
            exams = {code: exam for code, exam in self.exams.items() if exam["listed"]}
        uploaded = overlay(EXAMS, self.exams, self.uploaded.get("exams", []), adds=False)
        exams |= {code: exam | {"listed": True} for code, exam in uploaded.items()}
        for code, exam in self.exams.items():
            if code in self.takers:
                exams.setdefault(code, exam)

        others = {code: exam for code, exam in self.exams.items() if code not in exams}
        spared = {code: exam for code, exam in others.items() if any(exam[n] for n in SET_BY_HAND)}
        staying = after | {"exams": [*exams.values(), *spared.values()]}
        named = {
            code
            for reference in references(self.schema, staying)
            if reference.target == "exams"
            for code in reference.codes
        }
        spared |= {code: others[code] for code in sorted(named) if code in others}
        self.spared = [str(code) for code in spared]
        if spared:
            self.preview.effects.append(
                "Kept without students, for the sake of a rule, pin, merge or mark of yours: "
                f"{some_of(self.spared, 5)}."
            )
        return exams | spared

    def _note_idle_exams(self, after: Tables) -> None:
        explained = {*self.takers, *self.spared, *(exam["merged_into"] for exam in after["exams"])}
        explained |= {exam["exam"] for exam in after["exams"] if exam["size"] or exam["cohorts"]}
        idle = [code for code in EXAMS.codes_of(after["exams"]) if code not in explained]
        if self.takers and idle:
            self.preview.effects.append(
                f"No student takes {count(len(idle), 'exams')} of the plan: {some_of(idle, 5)}."
            )

    def _note_moved_periods(self, after: Tables) -> None:
        before = keyed(PERIODS, self.held["periods"])
        moved = {
            code
            for code, period in keyed(PERIODS, after["periods"]).items()
            if code in before
            and any(period[name] != before[code][name] for name in ("date", "start"))
        }
        following = [
            reference.holder
            for reference in references(self.schema, after)
            if reference.target == "periods" and not moved.isdisjoint(reference.codes)
        ]
        if following:
            self.preview.effects.append(
                f"Periods move to other times, and so will {some_of(following, 3)}."
            )


def _size_rooms(
    tables: Tables, problem: ExamProblem, givens: list[dict[str, Seats]], unsized: list[str]
) -> list[Timetable]:
    """Give these rooms the seats that the timetables need, and return the timetables."""
    timetables, needs = zip(
        *(with_least_seats(problem, given, unsized) for given in givens), strict=True
    )
    seats = {room: min(max(each[room] for each in needs), limits.MOST_SEATS) for room in unsized}
    tables["rooms"] = [
        row | {"seats": seats.get(row["room"], row["seats"])} for row in tables["rooms"]
    ]
    return list(timetables)


def _spellings(codes: Collection[str], known: Codes) -> dict[str, str]:
    """Return each code as the plan spells it. Codes that one file tells apart stay apart."""
    alike = defaultdict(list)
    for code in codes:
        alike[known.spelling(code)].append(code)
    spellings = {code: code for code in codes}
    return spellings | {own[0]: spelt for spelt, own in alike.items() if len(own) == 1}


STAGING = ExamStaging
