from pathlib import Path

from benchmarks.engine.runs import Instance, Result
from benchmarks.engine.table import markdown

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
