"""A further kind may build on another's problem, and share the names of its tables."""

from dataclasses import dataclass, replace

from solver.classes.kind import CLASSES
from solver.classes.records import ClassProblem
from solver.kinds import PARTS, parts_of
from timetabler.kinds.classes.schema import SCHEMA
from timetabler.tables import folder_choice, folders, schema
from timetabler.tables.folder_choice import schema_in


@dataclass(frozen=True)
class LabProblem(ClassProblem):
    pass


LABS = replace(
    SCHEMA,
    kind="labs",
    problem_type=LabProblem,
    tables=SCHEMA.tables | {"labs": replace(SCHEMA.tables["classes"], name="labs")},
    needed=("labs", "slots", "rooms"),
)


def test_a_problem_is_of_the_nearest_kind(monkeypatch):
    classes = SCHEMA.sample()
    labs = LabProblem(classes.events, classes.slots, classes.rooms)
    assert parts_of(labs) is CLASSES

    monkeypatch.setitem(PARTS, LabProblem, replace(CLASSES, problem_type=LabProblem, name="labs"))
    monkeypatch.setattr(schema, "all_schemas", lambda: [SCHEMA, LABS])
    assert (parts_of(labs).name, schema.schema_of(labs).kind) == ("labs", "labs")
    assert schema.schema_of(classes).kind == "classes"


def test_a_folder_keeps_its_kind_when_another_shares_its_tables(monkeypatch, tmp_path):
    schemas = [*schema.all_schemas(), LABS]
    monkeypatch.setattr(folder_choice, "all_schemas", lambda: schemas)
    folders.write_folder(SCHEMA.sample(), tmp_path)
    assert schema_in(tmp_path).kind == "classes"

    (tmp_path / "classes.csv").rename(tmp_path / "labs.csv")
    assert schema_in(tmp_path).kind == "labs"
