"""What an upload to an exam plan adds: its enrolments in bulk, and the exams that they imply."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import cast

from django.utils.text import capfirst

from solver.core.errors import ProblemError
from timetabler.imports.changes import Keyed, Preview, keyed, overlay
from timetabler.imports.progress import Report
from timetabler.imports.staging import Staged, Staging
from timetabler.kinds.exams.enrolling import enrolments_of
from timetabler.kinds.exams.enrolment_changes import (
    EnrolmentChanges,
    Takers,
    compare_enrolments,
    overlap_with,
)
from timetabler.kinds.exams.schema import ROOMS_OR_SEAT_LIMIT
from timetabler.kinds.exams.settings import DEFAULT_SETTINGS
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.tables import ENROLMENTS, EXAMS, PERIODS
from timetabler.plans.models import Plan
from timetabler.tables import limits
from timetabler.tables.codes import Codes
from timetabler.tables.linking import references
from timetabler.tables.reading.result import Enrolments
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
    def __init__(self, plan: Plan, preview: Preview) -> None:
        super().__init__(plan, preview)
        # Every exam that the plan or the uploaded enrolments know.
        self.exams = keyed(EXAMS, self.held["exams"])
        self.takers: Takers = {}
        self.enrolments = EnrolmentChanges()

    def stage(self) -> Staged:
        self._respell_uploaded_exams()
        if "enrolments" in self.files:
            self._stage_enrolments()
        else:
            taken = self.plan.exams.filter(enrolments__isnull=False).order_by().distinct()
            self.takers = {code: {} for code in taken.values_list("code", flat=True)}
        return super().stage()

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


def _spellings(codes: Collection[str], known: Codes) -> dict[str, str]:
    """Return each code as the plan spells it. Codes that one file tells apart stay apart."""
    alike = defaultdict(list)
    for code in codes:
        alike[known.spelling(code)].append(code)
    spellings = {code: code for code in codes}
    return spellings | {own[0]: spelt for spelt, own in alike.items() if len(own) == 1}


STAGING = ExamStaging
