"""Rules for groups in rules.csv."""

import pytest

from solver import score
from solver.core.errors import ProblemError
from solver.core.placements import Placement
from solver.exams.rules import describe
from tests.kinds import read_exams
from timetabler.kinds.exams.groups import rule_options
from timetabler.kinds.exams.rule_table import RULES
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.tables.writer import write_table

FILES = {
    "enrolments": "student,exam\ns1,LAW1\ns2,LAW1\ns3,LAW2\ns4,ML1\n",
    "exams": "exam,department,tags,size\nLAW1,Law,core,\nLAW2,Law,resit,\n"
    'ML1,Modern Languages,core resit,90\nPPE1,"Politics, Philosophy",,\n',
    "periods": "period,date,start,minutes\nP1,2027-01-11,09:00,180\nP2,2027-01-18,14:00,180\n",
}


@pytest.fixture
def read(tmp_path):
    def read_with(rules, **others):
        for name, text in (FILES | {"rules": rules} | others).items():
            (tmp_path / f"{name}.csv").write_text(text)
        return read_exams(tmp_path)

    return read_with


@pytest.mark.parametrize(
    ("columns", "cells", "exams", "subject"),
    [
        ("department", "law", "LAW1 LAW2", "All law exams"),
        ("Dept", "Modern Languages", "ML1", "All Modern Languages exams"),
        ("department", '"Politics, Philosophy"', "PPE1", "All Politics, Philosophy exams"),
        (
            "department",
            "Law; Modern Languages",
            "LAW1 LAW2 ML1",
            "All Law and Modern Languages exams",
        ),
        ("department,tags", "Law,resit", "LAW2", "All Law exams tagged resit"),
        ("prefix", "ml* PP", "ML1 PPE1", "All exams with a code starting ml* or PP"),
        ("min size", "2", "LAW1 ML1", "All exams with at least 2 students"),
        ("min_size,max_size", "1,2", "LAW1 LAW2", "All exams with 1 to 2 students"),
        ("max_size", "0", "PPE1", "All exams with at most 0 students"),
        ("all_exams", "yes", "LAW1 LAW2 ML1 PPE1", "All exams"),
        ("department", "Music", "", "All Music exams"),
        ("exam", "ML1", "ML1", "ML1"),
    ],
)
def test_a_description_is_matched_and_written_back(read, columns, cells, exams, subject):
    problem = read(f"rule,{columns},when\nperiods,{cells},First Week\n")
    (rule,) = problem.rules
    assert (rule.exams, rule.values) == (tuple(exams.split()), ("P1",))
    assert describe(rule) == f"{subject} must be in the first week"
    written = write_table(RULES, SCHEMA.rows(problem)["rules"]).decode("utf-8-sig")
    assert "P1" not in written
    assert read(written) == problem


def test_a_list_of_exams_outweighs_a_note_of_their_department(read):
    (rule,) = read("rule,exams,department\nown_room,ML1,Law\n").rules
    assert (rule.exams, rule.choice) == (("ML1",), None)


def test_a_weight_may_be_in_words(read):
    words = ["Must", "strongly prefer", "PREFER", "slightly-prefer", "12"]
    rules = read("rule,exams,weight\n" + "".join(f"own_room,ML1,{each}\n" for each in words)).rules
    assert [rule.weight for rule in rules] == [None, 50_000, 5_000, 500, 12]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("rule,exams,department\nown_room,,", "line 2: the exams cell is blank"),
        ("rule,department\nbefore,Law", "line 2: a before rule needs its exams listed in order"),
        ("rule,min_size,max_size\nown_room,5,4", "line 2: min_size is above max_size"),
        ("rule,tag,when\nown_room,core,Monday", "line 2: a own_room rule takes no when"),
        ("rule,tag,values,when\nperiods,core,P1,Monday", "line 2: .* not in both"),
        ("rule,tag,when\nperiods,core,Fryday", "line 2: when is 'Fryday'"),
        ("rule,tag,weight\nown_room,core,dearly", "line 2: .* or one of must, strongly prefer"),
    ],
)
def test_a_fault_is_named_with_its_line(read, rules, message):
    with pytest.raises(ProblemError, match=message):
        read(rules)


def test_a_broken_rule_on_many_exams_has_a_short_message(read):
    exams = FILES["exams"] + "".join(f"X{number:02},Law,,\n" for number in range(78))
    problem = read("rule,department,when\nperiods,Law,first week\n", exams=exams)
    late = {exam.code: Placement("P2", ()) for exam in problem.exams}
    (broken,) = [each for each in score(problem, late).violations if each.hard]
    assert broken.message == (
        "All Law exams must be in the first week, but LAW1 is on Mon 18 Jan at 14:00, "
        "LAW2 is on Mon 18 Jan at 14:00, X00 is on Mon 18 Jan at 14:00, "
        "X01 is on Mon 18 Jan at 14:00 and 76 more."
    )
    assert broken.size == 80


def test_a_file_of_groups_is_offered_only_rules_that_need_nothing_more():
    offered = {option.choices.every["rule"] for option in rule_options([])}
    assert "same_room" in offered
    assert offered.isdisjoint({"min_days_apart", "max_days_apart", "periods", "rooms"})
