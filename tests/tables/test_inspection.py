import csv
import io
import random
import zipfile
from datetime import date, time
from pathlib import Path

import openpyxl
import pytest

from tests.kinds import EXAMS, limit_table, read_exams
from timetabler.tables import limits, typed
from timetabler.tables.reading.inspection import inspect_file
from timetabler.tables.writer import write_table

EXPORTS = Path(__file__).with_name("exports")
EXPECTED = list(csv.DictReader((EXPORTS / "expected.csv").read_text().splitlines()))


def read(text, **given):
    return inspect_file(EXAMS, text if isinstance(text, bytes) else text.encode(), "x.csv", **given)


def values(reading):
    assert reading.ready, (reading.errors, reading.questions)
    return [tuple(row.values.values()) for row in reading.rows]


def answered(text, option):
    asked = read(text)
    assert not read(text, choices=asked.choices).ready
    return read(text, choices=asked.choices.updated(asked.questions[0].options[option].choices))


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda row: row["file"])
def test_each_export_gives_its_counts(expected):
    data = (EXPORTS / expected["file"]).read_bytes()
    reading = read(data)
    assert reading.counts == {
        key: int(expected[key]) for key in ("students", "exams", "enrolments")
    }
    assert values(read(data, choices=reading.choices.remembered())) == values(reading)
    assert {"ACCT0101", "BIOL210"} < set(reading.rows.exams)


def test_a_length_that_disagrees_is_reported_with_its_line():
    text = (EXPORTS / "durations-disagree.csv").read_text()
    reading = read(text)
    assert ["9012" in text.splitlines()[each.line - 1] for each in reading.warnings] == [True]
    assert reading.rows.details["MATH101"] == {"minutes": 90}


@pytest.mark.parametrize(
    "text",
    [
        "Name,Email,Student ID,CRN,Subj,Course,Sec\nA,a@x,01,9,AC,10,1\nB,b@x,02,8,BI,20,1",
        "sourcedId,classSourcedId,userSourcedId,role\n1,AC10,01,student\n2,BI20,02,student\n"
        "3,BI20,03,teacher",
        "Matrikelnummer;Prüfung\n01;AC10\n02;BI20\nSumme;2",
        'student|course|dropped\n="01"|AC10|\n\'02|BI20|N\n03|BI20|Y',
        "student,exam\n01,AC10\n02,BI20\nThis list was made by the registry",
        "aaa,bbb\nAC10,01\nBI20,02",
    ],
)
def test_ordinary_files_need_no_question(text):
    assert values(read(text)) == [("01", "AC10"), ("02", "BI20")]


@pytest.mark.parametrize(
    ("text", "option", "first"),
    [
        ("student,exam,status\n1,A,AU\n2,A,RE", 1, ("2", "A")),
        ("student,exam,term\n1,A,Fall\n2,A,Spring", 1, ("2", "A")),
        ("1,7\n2,8\n3,9", 1, ("7", "1")),
        ("student,Art,B1,C1\n1,1,0,1", 0, ("1", "C1")),
        ("date,start,end\n01/02/2027,9am,11:30", 1, ("P01", date(2027, 1, 2), time(9), 150, 0)),
    ],
)
def test_what_is_ambiguous_is_asked(text, option, first):
    assert values(answered(text, option))[0] == first


def test_the_encoding_is_judged_on_the_whole_file():
    text = "student,exam\n" + "".join(f"{n},A1\n" for n in range(20_000)) + "1,Café\n"
    assert values(read(text.encode("cp1252")))[-1] == ("1", "Café")
    russian = "student,exam\n1,Математика\n".encode("cp1251")
    assert any("Математика" in each.label for each in read(russian).questions[0].options)


def test_a_stray_byte_among_utf8_is_reported_with_its_line():
    data = "exam,title\nA1,Écoles élémentaires à Sète ".encode() + b"\xe9"
    assert str(read(data).errors[0]).startswith("line 2: this is not UTF-8 text.")


def test_accents_are_stored_in_one_form():
    assert read("exam,title\nA1,Cafe\u0301").rows[0].values["title"] == "Caf\xe9"


def test_a_workbook_keeps_ids_and_lines_and_asks_for_its_sheet():
    rows = [[], [None, "student", "exam"], [None, 11310.0, "007"]]
    reading = read(workbook(One=rows))
    assert (values(reading), reading.rows[0].line) == ([("11310", "007")], 3)
    assert answered(workbook(One=rows, Two=[["room", "seats"], ["R", 5]]), 1).table == "rooms"


def test_limits_are_named(monkeypatch):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(limits.MOST_BYTES + 1))
    assert "100 MB" in read(data.getvalue()).errors[0].message
    rooms = "room,seats\n" + "".join(f"R{n},5\n" for n in range(2001))
    assert "2,000 rooms" in read(rooms).errors[0].message
    limit_table(monkeypatch, "enrolments", 1)
    assert "1 enrolments" in read("student,exam\n1,A\n2,A").errors[0].message


@pytest.mark.parametrize(
    "text",
    ["90", "1:30", "1.5 hours", "1h30", "1 hr 30 min", "9-10:30am", "9.00E+01", "\uff19\uff10"],
)
def test_lengths(text):
    assert typed.minutes(text) == 90


@pytest.mark.parametrize("text", ["18.1.27", "1/18/2027", "Mon 18th Jan 2027", "20270118", "46405"])
def test_dates(text):
    assert typed.day(text) == date(2027, 1, 18)


def test_a_folder_matches_codes_and_resolves_exams(tmp_path):
    files = {
        "enrolments.tsv": "ID\tSubject\tCatalog\n1\tACCT\t1002\n2\tFIN\t1002\n2\tGYM\t1",
        "exams.csv": "exam,minutes,no_exam,merged_into\nAcct 1002,1:30,,\nFIN1002,,,acct1002\n"
        "GYM-1,,yes,",
        "periods.txt": "period,date,start,minutes\nP1,2027-01-11,9:00,120",
        "rules.csv": "rule,exams,values\nbefore,GYM1 FIN1002,\nperiods,fin1002,p1",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    problem = read_exams(tmp_path)
    assert [(e.code, e.students, e.minutes, e.also_listed) for e in problem.exams] == [
        ("Acct 1002", ("1", "2"), 90, ("FIN1002",))
    ]
    assert [(rule.exams, rule.values) for rule in problem.rules] == [(("Acct 1002",), ("P1",))]


def template(table):
    return write_table(EXAMS.tables[table], EXAMS.template_rows(table))


def test_the_templates_are_a_plan(tmp_path):
    for table in EXAMS.tables:
        (tmp_path / f"{table}.csv").write_bytes(template(table))
    assert read_exams(tmp_path).absences[0].person == "0042"


def test_written_tables_read_back_unchanged():
    chance = random.Random(4)

    def text():
        pieces = [*"=+-@'\",;|aé07", " x", ".0"]
        return "".join(chance.choices(pieces, k=chance.randint(1, 5))).strip() + chance.choice("q1")

    for _ in range(300):
        room = {"room": text(), "seats": chance.randint(1, 5000), "building": text()}
        room |= {"unavailable": (text(), text()), "penalty": 3, "features": (text(),)}
        room |= {"spaced_seats": 1, "reserved": chance.random() < 0.5, "campus": text()}
        room |= {"latitude": chance.uniform(-90, 90), "longitude": chance.uniform(-180, 180)}
        pair = {"student": text(), "exam": text()}
        for table, row in (("rooms", room), ("enrolments", pair)):
            assert values(read(write_table(EXAMS.tables[table], [row]), table=table)) == [
                tuple(row.values())
            ]


def test_arbitrary_bytes_give_rows_or_a_message():
    chance = random.Random(5)
    seeds = [(EXPORTS / row["file"]).read_bytes()[:400] for row in EXPECTED]
    seeds += [
        *map(template, EXAMS.tables),
        workbook(One=[["student", "exam"], [1, "A"]]),
        bytes(40),
    ]
    for _ in range(1000):
        data = bytearray(chance.choice(seeds))
        for _ in range(chance.randint(1, 6)):
            at = chance.randrange(len(data) + 1)
            piece = chance.choice([chance.randbytes(2), b",", b'"', b"\n", b"", b" ", b"9"])
            data[at : at + chance.choice([0, 1, 1, 30])] = piece
        reading = read(
            bytes(data),
            table=chance.choice([None, None, None, *EXAMS.tables][: chance.choice([1, 11])]),
        )
        assert reading.counts or reading.errors or reading.questions
