import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.engine import processes, solutions
from benchmarks.engine.runs import Instance, Result, Run, best_listed
from benchmarks.engine.table import markdown
from timetabler.cli.main import main

INSTANCE = Instance("toronto", "tiny", Path("tiny.stu"), (), {"paper": 120, "best_published": 100})


def results(*outcomes):
    return [Result("key", hard, cost, 6000, 2, 3, 150, False) for hard, cost in outcomes]


def test_the_gap_is_that_of_the_median_and_an_infeasible_run_ranks_last():
    text = markdown([(INSTANCE, results((0, 104), (2, 50), (0, 110)))], [1, 2, 3])
    assert "| tiny | 104 | 2 hard | 110 | **110** | 120 | 100 | +10.0% | 3,000 | 150 |" in text
    assert "beats `paper` on 1, `best_published` on 0" in text


def test_an_infeasible_instance_leaves_the_set_without_a_mean_gap():
    entries = [(INSTANCE, results((0, 104))), (INSTANCE, results((1, 50)))]
    assert "Mean gap to `best_published`: none." in markdown(entries, [1])


def test_the_gap_to_the_best_listed_leaves_out_instances_without_one():
    entries = [
        (replace(INSTANCE, best_listed=80), results((0, 104))),
        (replace(INSTANCE, best_listed=100), results((0, 90))),
        (INSTANCE, [replace(*results((0, 500)), stop_seconds=2.71)]),
    ]
    text = markdown(entries, [1])
    assert "| 150 | 80 | +30.0% | ended first |" in text
    assert "| 150 |  |  | 2.7 |" in text
    assert "`best_listed`, on the 2 with one: +10.0%. The widest is +30.0%." in text


def test_a_run_is_interrupted_only_once_its_search_has_begun():
    program = """
import signal, time
time.sleep(0.1)
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
signal.signal(signal.SIGINT, lambda *_: None)
print("  0% |", end="\\r", flush=True)
print('{"signal": %d}' % signal.sigwait([signal.SIGINT]))
"""
    outcome = processes.run_and_stop([sys.executable, "-c", program], after=0.01)
    assert outcome.report == {"signal": 2}
    assert outcome.stop_seconds is not None


def test_a_run_that_ends_first_is_not_interrupted():
    outcome = processes.run_and_stop([sys.executable, "-c", "print('100% |\\n{}')"], after=600)
    assert (outcome.report, outcome.stop_seconds) == ({}, None)


def test_a_solution_is_kept_only_if_it_beats_the_listed_and_the_kept(tmp_path):
    run = Run(replace(INSTANCE, best_listed=100), seconds=2, threads=1, method="auto", seed=1)
    solution, was_kept = tmp_path / "found", []
    for result in results((0, 100), (1, 50), (0, 99), (0, 90), (0, 95)):
        solution.write_text(f"costs {result.cost}")
        was_kept.append(solutions.keep_if_best(run, result, solution, folder=tmp_path))
    assert was_kept == [False, False, True, True, False]
    assert (tmp_path / "tiny.sol").read_text() == "costs 90"
    assert solutions.kept(tmp_path)["tiny"]["cost"] == "90"


def test_each_kept_solution_costs_what_is_stated(shared, capsys):
    stated, records = solutions.kept(), best_listed(shared / "data")
    assert stated
    assert {path.stem for path in solutions.FOLDER.glob("*.sol")} == stated.keys()
    for name, row in stated.items():
        files = [str(shared / f"data/itc2007/{name}.exam"), str(solutions.FOLDER / f"{name}.sol")]
        main(["check", *files, "--json"])
        referee = [sys.executable, shared / "referee/referee.py", "itc2007", *files]
        refereed = subprocess.run(referee, capture_output=True, check=True).stdout
        for verdict in (json.loads(capsys.readouterr().out), json.loads(refereed)):
            assert (verdict["hard"], verdict["cost"]) == (0, float(row["cost"])), name
        assert float(row["cost"]) < float(row["best_listed"]) == records[name]
