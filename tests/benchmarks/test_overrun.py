from benchmarks import largest_plan, overrun
from solver.core.settings import Settings
from timetabler.cli import inputs


def test_a_share_of_the_largest_plan_is_read_and_its_stages_are_timed(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(largest_plan, "PERIODS", 60)
    monkeypatch.setattr(largest_plan, "ROOMS", 100)
    monkeypatch.setattr("sys.argv", ["largest_plan", str(tmp_path), "--share", "0.01"])
    largest_plan.main()
    exams = inputs.load(tmp_path).problem.exams
    assert (len(exams), sum(exam.size for exam in exams)) == (200, 30_000)

    overrun.time_stages(tmp_path, Settings(moves=1, threads=1))
    printed = capsys.readouterr().out
    assert "| The first timetable |" in printed
    assert "The first timetable costs" in printed
