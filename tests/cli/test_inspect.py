import json
import shlex

from timetabler.cli.main import main


def test_a_question_exits_2_and_its_flags_settle_it(tmp_path, capsys):
    file = tmp_path / "export.csv"
    file.write_text("student,exam,status\n1,A,RE\n2,A,AU\n2,B,DD\n")
    assert main(["inspect", str(file), "--json"]) == 2
    printed = capsys.readouterr()
    assert "'AU'" in printed.err
    flags = shlex.split(json.loads(printed.out)["questions"][0]["options"][0]["flags"])
    assert main(["inspect", str(file), "--json", *flags]) == 0
    result = json.loads(capsys.readouterr().out)
    assert [result[key] for key in ("students", "exams", "enrolments")] == [2, 1, 2]
    assert "DD" in result["warnings"][0]


def test_columns_are_chosen_by_heading_or_number(tmp_path, capsys):
    file = tmp_path / "enrolments.csv"
    file.write_text("student,exam,part\n1,A,7\n")
    assert main(["inspect", str(file), "--column", "exam=exam,3"]) == 0
    assert '"exam":"A7"' in capsys.readouterr().out
    assert main(["inspect", str(file), "--column", "exam=9"]) == 2
    assert "no column '9'" in capsys.readouterr().err
