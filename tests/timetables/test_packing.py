"""Stored records, and their digests, outlive the release that made them."""

from base64 import b64decode
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import datetime
from types import SimpleNamespace
from typing import get_args

import pytest

from solver.core.placements import Pin, Placement, Room
from solver.exams.records import Exam, ExamProblem, Period
from solver.kinds import KINDS
from timetabler.editing.drafts import Patch
from timetabler.timetables import store
from timetabler.timetables.marks import Marks
from timetabler.timetables.models import Snapshot
from timetabler.timetables.packing import FORMAT, pack, unpack

PROBLEM = ExamProblem(
    exams=(Exam("A", ("x",)),),
    periods=(Period("P1", datetime(2030, 1, 7, 9), 120),),
    rooms=(Room("HALL", 9),),
    pins=(Pin("A", "P1", ("HALL",)),),
)

# Release 0.1 wrote these, in format 1.
OLD_DIGEST = "f44006bf741b6375114d24c6222224a92aaa0d0fd79cb9edb5ca8d2b85381a2f"
OLD_PROBLEM = b64decode(
    "AXheVVJNa8MwDP0vOqfg9IPR3HrboYcddivDqI2Smjl2cJwuo/S/T7LTbYFArO/3nnQHmrAboDrd4eJrggoOUMAQx5pc"
    "FD9M8FFAZ9wYie1yrQqIJlpJ5cyaegyx4+RsN4RxDJJ54rIhYtPkJ9rBa2uGSLU4HuzqKRhfL4a/lWk6t+R2a7VRK1Wu"
    "1Mu72ldK8cfRJZSeHNr4DZWSjsH7JZnXw/EoHRkVz9kXcB6NrY1rM9rR4Q2NxbPQEZR/7ZZUUvPRPnn1xmXYot6sWWbD"
    "RuLwRAIJQaL7Raa9Cow7nPHyqaPX8mdNlWJRB+xI18hUtmz5GwUn+VCJ4n3wk+mMEC05tQ+EPEqq0lP/SrnLpdZLvNxJ"
    "46et51Vv/rmufgyMaL0twGJoSVuMLMWOy7I91wgGCS0G5aHsmlfAyIT2wtGZiWptybXxKueTIFvDtJh1OgE9HxtUDd8I"
    "PfK2+FSYLlRutJZ37oeoZ0kZKp4HcpfnMjAEdC3JDaaze/wAX5nqyA=="
)
OLD_TIMETABLE = b64decode(
    "AXheq1YqSC3KzE9RsqqGs5QCDJV0lIpTE0uKlayio5U8HH18lHQMY2Nr4aLIio2QFMfW1gIAL9kZvw=="
)
OLD_PATCH = b64decode(
    "AXheq1YqyElMTs1NzSspVrKqVnIEEQWpRZn5KUpWSgGGSjpKxamJILno2FodJSclq7zSnBwgKzexKBusoyAzLy8VqDga"
    "qDdWR6kotTg/pwwkUF1bWwsAyhEfQA=="
)
OLD_LOOKALIKES = b64decode(
    "AXhei65WKqksSFWyUnIpyi8ISC3KzE9R0lEqgDCslAIMlWp1qlH4OkrFqYklxUBJS6XaWAC7uhRQ"
)


@dataclass(frozen=True, slots=True)
class EarlierExam:
    code: str


@dataclass(frozen=True, slots=True)
class LaterExam:
    code: str
    added_later: int = 7


@dataclass(frozen=True)
class EarlierProblem:
    exam: EarlierExam


@dataclass(frozen=True)
class LaterProblem:
    exam: LaterExam
    added_later: int = 3

    @property
    def events(self):
        return (self.exam,)


def test_format_1_pins_and_placements_are_upgraded():
    assert {OLD_PROBLEM[0], OLD_TIMETABLE[0], OLD_PATCH[0]} == {1}
    assert unpack(OLD_PROBLEM, ExamProblem) == PROBLEM
    assert unpack(OLD_TIMETABLE, dict[str, Placement]) == {
        "period": Placement("P1", (("HALL", 1),)),
        "seats": Placement("P2"),
    }
    assert unpack(OLD_PATCH, Patch) == Patch({"A": Placement("P1"), "B": None}, Marks(["A"]))


def test_other_format_1_records_keep_their_period():
    assert unpack(OLD_LOOKALIKES, list[dict[str, str]]) == [
        {"type": "DropPeriod", "period": "P1"},
        {"period": "P1", "seats": "9"},
    ]


def test_a_later_format_is_refused():
    assert unpack(pack([1, 2]), list[int]) == [1, 2]
    with pytest.raises(ValueError, match="newer release"):
        unpack(bytes([FORMAT + 1]) + pack([1, 2])[1:], list[int])


def is_current_for(problem, plan, snapshot, monkeypatch):
    kind = SimpleNamespace(problem=lambda plan: problem, problem_type=type(problem))
    monkeypatch.setattr(store, "kind_of", lambda plan: kind)
    with plan.changing():
        pass
    return store.is_current(plan, snapshot.pk)


def test_a_released_snapshot_is_current_and_shared_until_its_data_changes(plan, monkeypatch):
    old = Snapshot.objects.create(plan=plan, digest=OLD_DIGEST, data=OLD_PROBLEM)
    assert is_current_for(PROBLEM, plan, old, monkeypatch)
    assert store.take_snapshot(plan, PROBLEM) == old
    changed = replace(PROBLEM, pins=())
    assert not is_current_for(changed, plan, old, monkeypatch)
    assert store.take_snapshot(plan, changed) != old


def test_a_snapshot_stays_current_when_a_record_gains_a_field(plan, monkeypatch):
    old = store.take_snapshot(plan, EarlierProblem(EarlierExam("A")))
    later = LaterProblem(LaterExam("A"))
    assert is_current_for(later, plan, old, monkeypatch)
    assert store.take_snapshot(plan, later) == old
    assert not is_current_for(LaterProblem(LaterExam("A", added_later=8)), plan, old, monkeypatch)


def records_within(annotation):
    if is_dataclass(annotation):
        inner = [field.type for field in fields(annotation)]
    else:
        inner = get_args(annotation)
    found = {each for each in inner if is_dataclass(each)}
    return found.union(*(records_within(each) for each in inner))


@pytest.mark.parametrize("parts", KINDS, ids=lambda parts: parts.name)
def test_the_records_in_a_problem_have_the_slots_that_digests_rely_on(parts):
    records = records_within(parts.problem_type)
    assert Pin in records
    assert [record for record in records if "__slots__" not in vars(record)] == []
