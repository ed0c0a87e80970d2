import pytest

from timetabler.cli.main import main


@pytest.fixture
def timetabler(capsys):
    """Run the command in this process. Returns its exit code, standard output and errors."""

    def run(*arguments):
        try:
            code = main([str(each) for each in arguments])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Ann takes A and B, and Bo takes B and C, in three sittings of one day."""
    monkeypatch.chdir(tmp_path)
    plan = tmp_path / "winter"
    plan.mkdir()
    (plan / "enrolments.csv").write_text("student,exam\nann,A\nann,B\nbo,B\nbo,C\n")
    (plan / "rooms.csv").write_text("room,seats\nHall,10\n")
    (plan / "periods.csv").write_text(
        "period,date,start,minutes\n"
        "P1,2027-01-11,09:00,120\nP2,2027-01-11,12:00,120\nP3,2027-01-11,15:00,120\n"
    )
    return plan
