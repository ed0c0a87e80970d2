"""The public library, and its page of the manual."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import solver
from solver import ExamProblem, Placement, ProblemError, score, solve
from tests.solver.problems import exams, periods, placed, random_problem
from tests.solver.teaching import random_classes, random_roster, random_sections

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/library.md").read_text()
PROBLEM = random_problem(2, count=12)

HOST_PROGRAM = """
import numba

before = numba.config.CACHE_DIR
from solver.core.compiled import CACHE_FOLDER, generic

@numba.njit(cache=True)
def double(number):
    return 2 * number

double(1)
print(numba.config.CACHE_DIR == before)
print(double.stats.cache_path)
print(generic.load.stats.cache_path.startswith(str(CACHE_FOLDER)))
"""


def run_program(source, folder, environment=os.environ):
    (folder / "program.py").write_text(source)
    done = subprocess.run(
        [sys.executable, "program.py"],
        cwd=folder,
        env={**environment, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_manuals_example_prints_what_it_says_without_django(tmp_path):
    example, printed = re.findall(r"```(?:python|text)\n(.*?)```", MANUAL, re.DOTALL)
    without_django = "import sys\nsys.modules['django'] = sys.modules['timetabler'] = None\n"
    assert run_program(without_django + example, tmp_path) == printed


def test_the_manual_names_all_that_is_public():
    assert [name for name in solver.__all__ if not re.search(rf"`{name}\b", MANUAL)] == []


def test_importing_it_loads_no_heavy_library(tmp_path):
    source = "import solver, sys\nprint({'numpy', 'numba', 'highspy'} & set(sys.modules))"
    assert run_program(source, tmp_path) == "set()\n"


def test_scoring_needs_no_compiler(tmp_path):
    source = """
import sys
from datetime import datetime
from solver import Exam, ExamProblem, Period, Placement, score

problem = ExamProblem((Exam("A"),), (Period("P", datetime(2030, 1, 7, 9), 120),))
print(score(problem, {"A": Placement("P")}).feasible, "numba" in sys.modules)
"""
    assert run_program(source, tmp_path) == "True False\n"


def test_the_hosts_numba_cache_stays_beside_its_source(tmp_path):
    environment = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    environment["XDG_CACHE_HOME"] = str(tmp_path / "cache")
    printed = run_program(HOST_PROGRAM, tmp_path, environment).splitlines()
    assert printed == ["True", str(tmp_path / "__pycache__"), "True"]


def test_the_hosts_numba_cache_stays_in_the_folder_that_it_chose(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    unchanged, host_folder, ours = run_program(HOST_PROGRAM, tmp_path, environment).splitlines()
    assert (unchanged, Path(host_folder).parent, ours) == ("True", tmp_path / "cache", "True")


@pytest.mark.parametrize(
    "problem",
    [PROBLEM, random_classes(1), random_sections(1), random_roster(1)],
    ids=lambda problem: type(problem).__name__,
)
def test_every_kind_is_solved_repeatably_and_reports_progress(problem):
    reports = []
    result = solve(problem, moves=60_000, seed=1, threads=2, progress=reports.append)
    assert result.timetable.keys() == problem.index.keys()
    assert result.score == score(problem, result.timetable)
    last = reports[-1]
    assert (last.fraction, last.feasible) == (1, result.score.feasible)
    assert last.cost == pytest.approx(result.score.cost)
    assert solve(problem, moves=60_000, seed=1, threads=2) == result


def test_the_seed_chooses_among_equal_timetables():
    problem = ExamProblem(exams(A="x", B="x", C="x"), periods())
    found = {solve(problem, moves=1, seed=seed).timetable["A"].period for seed in range(12)}
    assert len(found) > 1


@pytest.mark.parametrize("start", [placed(A="P1", B="P6"), placed(A="P6", B="P1")])
def test_a_start_that_cannot_be_bettered_is_kept(start):
    problem = ExamProblem(exams(A="x", B="x"), periods(), weights=solver.Weights(large_late=0))
    assert solve(problem, moves=1000, threads=1, start=start).timetable == start


def test_an_exception_from_progress_ends_the_search():
    def stop(progress):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        solve(PROBLEM, seconds=3600, threads=1, progress=stop)


def test_an_exam_that_is_left_out_is_a_hard_violation():
    problem = ExamProblem(exams(A="x", B="y"), periods())
    assert score(problem, {"A": Placement("P1")}).hard == 1


def test_bad_arguments_say_what_is_wrong():
    with pytest.raises(ProblemError, match="either a time or a number of moves"):
        solve(PROBLEM)
    with pytest.raises(TypeError, match="dict is not a problem: give one of ExamProblem"):
        solve({}, seconds=1)
