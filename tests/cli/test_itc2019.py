"""The files of ITC2019 on the command line, and beside an independent scorer."""

import json
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from solver.sections.diagnosis import diagnose
from solver.sections.itc2019.solutions import read_solution, write_solution
from solver.sections.placements import placed
from solver.sections.scorer import score
from timetabler.cli.inputs import load

SMALL = Path(__file__).parents[1] / "solver/small_itc2019.xml"
TEXT = SMALL.read_text(encoding="utf-8")
SOLUTION = """<solution>
<class id="1" days="1010000" start="108" weeks="111" room="1"><student id="1"/><student id="2"/>
</class>
<class id="2" days="1000000" start="120" weeks="101" room="2"><student id="1"/></class>
<class id="3" days="0000100" start="120" weeks="010"><student id="2"/></class>
</solution>"""
# A time and a room, a long stretch in two weeks of three, and a student who cannot walk so fast.
COST = 2 * 1 + 4 + 10 * (3 * 2 // 3) + 5


@pytest.fixture
def check(timetabler, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(problem=TEXT, solution=SOLUTION, encoding="utf-8"):
        Path("p.xml").write_bytes(problem.encode(encoding))
        Path("s.xml").write_text(solution)
        return timetabler("check", "p.xml", "s.xml")

    return run


def test_check_speaks_of_students(check):
    code, out, _ = check()
    assert (code, out.splitlines()[0]) == (0, "3 sections, 2 students, 4 patterns, 2 rooms")
    assert out.endswith(f"Every hard rule holds, and 1 student has a clash. The cost is {COST}.\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "UTF-16", "ISO-8859-1"])
def test_a_file_is_read_in_the_encoding_that_it_states(check, encoding):
    _, out, _ = check(TEXT.replace("UTF-8", encoding.removesuffix("-sig")), encoding=encoding)
    assert out.endswith(f"The cost is {COST}.\n")


def test_the_dtd_is_not_read(check, tmp_path):
    """If it were, it would give every class a parent that does not exist."""
    dtd = tmp_path / "competition-format.dtd"
    dtd.write_text('<!ATTLIST class parent CDATA "99">')
    assert check()[0] == check(TEXT.replace(dtd.name, dtd.as_uri()))[0] == 0
    inline = TEXT.replace('.dtd">', f'.dtd" [{dtd.read_text()}]>')
    assert "the parent 99" in check(inline)[2]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('.dtd">', '.dtd" [<!ENTITY a "b">]>', "2: it declares an entity"),
        ('.dtd">', '.dtd" [<!ENTITY % a SYSTEM "s.xml">%a;]>', "2: it declares an entity"),
        ("<rooms>", "<rooms>&a;", "5: it uses an entity"),
        ("UTF-8", "runes", "1: there is no encoding runes"),
        ("UTF-8", "ascii", "3: this text is not ascii"),
        ("</rooms>", "", "37: it is not XML (mismatched tag)"),
        ('nrWeeks="3"', 'nrWeeks="0"', "3: nrWeeks must be 1 or more"),
        ('"288" nr', '"144" nr', "3: a day must have 288 slots"),
        ("<optimization", "<optimisation", "3: <problem> has no <optimization>"),
        ('<travel room="2"', '<travel room="9"', "6: there is no room 9"),
        ('<room id="2" cap', '<room id="1" cap', "7: the room 1 is listed twice"),
        ('<subpart id="1">', '<subpart id="0"/><subpart id="1">', "11: the subpart 0 has no"),
        ('limit="2"', 'limit="two"', "12: the limit of <class> is two"),
        ('<room id="1" pen', '<room id="9" pen', "13: there is no room 9"),
        ('start="108"', 'start="280"', "14: <time> must have a length, and end by midnight"),
        ('weeks="111"', 'weeks="1111"', "14: the weeks of <time> must be up to 3"),
        ('parent="1"', 'parent="9"', "18: the parent 9 is no class"),
        ("MaxBlock(20,2)", "MaxBlock(20)", "30: MaxBlock takes 2 numbers"),
        ("MaxBlock(20,2)", "MaxBlock(2.5)", "30: the numbers of MaxBlock(2.5) must be whole"),
        ("Precedence", "Before", "31: there is no type of distribution Before"),
        ('<class id="3"/>', '<class id="9"/>', "31: there is no class 9"),
        ('<course id="1"/>', '<course id="9"/>', "34: there is no course 9"),
        ('<student id="2">', '<student id="1">', "35: the student 1 is listed twice"),
    ],
)
def test_a_damaged_problem_is_refused_with_its_line(check, old, new, message):
    code, _, errors = check(TEXT.replace(old, new, 1))
    assert code == 2
    assert f"p.xml, line {message}" in errors


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("solution>", "problem>", "1: an ITC2019 solution begins with <solution>"),
        ('room="2"', 'room="9"', "4: the problem has no room 9"),
        ('start="108"', 'start="109"', "2: the class 1 may not meet at this time"),
        ('class id="3"', 'class id="2"', "5: the class 2 is listed twice"),
    ],
)
def test_a_damaged_solution_is_refused_with_its_line(check, old, new, message):
    code, _, errors = check(solution=SOLUTION.replace(old, new))
    assert code == 2
    assert f"s.xml, line {message}" in errors


def test_inspect_counts_a_problem_and_a_solution(timetabler, tmp_path):
    assert timetabler("inspect", SMALL)[1].startswith("ITC2019 problem: 1 course, 3 sections,")
    (tmp_path / "s.xml").write_text(SOLUTION)
    counts = json.loads(timetabler("inspect", tmp_path / "s.xml", "--json")[1])
    assert counts == {"format": "ITC2019", "holds": "solution", "sections": 3, "students": 2}


def test_exact_is_refused_and_writes_nothing(timetabler, tmp_path):
    out = tmp_path / "s.xml"
    code, _, errors = timetabler("solve", SMALL, "--time=600", "--method=exact", "--out", out)
    assert (code, out.exists()) == (2, False)
    assert "travel times; the rule “A break after so long" in errors


def test_solve_writes_the_competitions_format(timetabler, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _, out, _ = timetabler("solve", SMALL, "--moves=2000", "--threads=1")
    assert "No student has a clash, and every hard rule holds. The cost is 12." in out
    root = ElementTree.parse("small_itc2019-timetable.xml").getroot()
    assert (root.get("name"), root.get("cores"), root.get("author")) == ("small-café", "1", "")
    moved = {"id": "2", "days": "0100000", "start": "120", "weeks": "101", "room": "2"}
    assert (root[1].attrib, len(root[1])) == (moved, 1)


def referee(shared, instance, solution):
    command = [sys.executable, shared / "referee/referee.py", "itc2019", instance, solution]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def shaken(problem, timetable, rng):
    """Give a tenth of the classes another time and room, and drop a few students."""
    changed = dict(timetable)
    for section in rng.sample(problem.events, len(problem.events) // 10):
        pattern, room = rng.choice(section.patterns), rng.choice(section.rooms or [""])
        changed[section.code] = placed(section, pattern, room, timetable[section.code].students)
    for code in rng.sample(sorted(changed), 5):
        changed[code] = replace(changed[code], students=changed[code].students[1:])
    return changed


@pytest.mark.parametrize("name", ["lums-spr18", "tg-fal17", "yach-fal17"])
def test_the_scorer_equals_the_referee(shared, tmp_path, name):
    instance = shared / f"data/itc2019/{name}.xml"
    published = shared / f"data/itc2019/solutions/{name}.xml"
    problem = load(instance).problem
    assert not any(finding.certain for finding in diagnose(problem).findings)
    timetable = read_solution(problem, published.read_text(), name)
    ours, theirs = score(problem, timetable), referee(shared, instance, published)
    assert (ours.hard, theirs["hard"], ours.cost) == (0, 0, theirs["cost"])

    changed = shaken(problem, timetable, random.Random(1))
    (tmp_path / "s.xml").write_text(write_solution(problem, changed))
    ours, theirs = score(problem, changed), referee(shared, instance, tmp_path / "s.xml")
    assert ours.cost == theirs["cost"]
    broken = theirs["parts"]
    assert ours.count("room_clash") == broken.get("room_clashes", 0)
    assert ours.count("unroomed") == broken.get("rooms_unavailable", 0)
    assert bool(ours.count("broken_rule")) == bool(broken.get("rules"))
    assert bool(ours.count("not_sectioned")) == bool(broken.get("badly_sectioned"))


def test_the_referee_accepts_what_solve_writes_at_its_cost(timetabler, shared, tmp_path):
    instance, out = shared / "data/itc2019/wbg-fal10.xml", tmp_path / "s.xml"
    flags = ["--moves=200000", "--threads=1", "--json", "--out", out]
    ours, theirs = (
        json.loads(timetabler("solve", instance, *flags)[1]),
        referee(shared, instance, out),
    )
    assert (ours["hard"], theirs["hard"], ours["cost"]) == (0, 0, theirs["cost"])
