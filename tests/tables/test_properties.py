"""Seeded properties of the reader: no input crashes it, and it loses no row without a word."""

import csv
import io
import random
import re

import msgspec
import pytest

from tests.kinds import SCHEMAS
from tests.tables.reading import CASES, ods, read, xls, xlsx
from timetabler.tables.reading.choices import SHAPES, Choices
from timetabler.tables.writer import write_table

TABLES = [(kind, table) for kind, schema in SCHEMAS.items() for table in schema.tables]
CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
AWKWARD_CELLS = [
    *["", " ", "-", "N/A", "NULL", "#VALUE!", "0", "1", "x", "-1", "1e999", "9" * 30, "²", "٣"],
    *["Total", "Page 2", "-----", "student", "exam", "status", "dropped", "Exam 1", "TBA"],
    *["2027-02-30", "01/02/2027", "24:00", "9-10am", "50%", '"', "'", "[", "[]", ";", "A1/B2"],
    *["a\nb", "a\x01b", "a\0b", "\u200b", "\ufeff", "=1+1", "A1 B2", "é" * 300],
]
NOT_IN_SAMPLE = {
    "rooms": [{"room": "R1", "seats": 30}, {"room": "R2", "seats": 40}],
    "conflicts": [{"section_a": "A1", "section_b": "B1", "severity": "heavy"}],
}
SEPARATORS = [",", ";", "\t", "|"]


def template_rows(kind, table):
    schema = SCHEMAS[kind]
    data = write_table(schema.tables[table], schema.template_rows(table) or NOT_IN_SAMPLE[table])
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def spoilt(rng, rows):
    rows = [list(row) for row in rows]
    for _ in range(rng.randint(1, 4)):
        row = rng.choice(rows)
        at = rng.randint(0, len(row))
        match rng.randrange(6):
            case 0:
                rows.insert(rng.randint(0, len(rows)), rng.choices(AWKWARD_CELLS, k=at))
            case 1:
                rows.insert(rng.randint(0, len(rows)), list(row))
            case 2:
                del row[at:]
            case _:
                row[at : at + 1] = [rng.choice(AWKWARD_CELLS)]
    return rows


def strings_in(value):
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list | tuple):
        return [text for each in value for text in strings_in(each)]
    return [value] if isinstance(value, str) else []


def read_and_answer(rng, data, kind, table=None, choices=None):
    """Read a file, answer its questions at random, and check what any reading must satisfy."""
    choices = choices or Choices()
    for _ in range(4):
        reading = read(data, kind=kind, table=table, choices=choices)
        assert reading.counts or reading.errors or reading.questions
        if not reading.questions:
            break
        option = rng.choice(reading.questions[0].options)
        table, choices = option.table or table, choices.updated(option.choices)
    stored = [row.values for row in reading.rows]
    stored.append(getattr(reading.rows, "details", {}))
    stored.append(msgspec.to_builtins(reading.choices.remembered()))
    assert not list(filter(CONTROL.search, strings_in(stored)))
    return reading


@pytest.mark.parametrize(("kind", "table"), TABLES)
def test_no_spoilt_table_crashes_the_reader(kind, table):
    rng = random.Random(f"{kind} {table}")
    rows = template_rows(kind, table)
    for _ in range(60):
        text = as_csv(spoilt(rng, rows), rng.choice(SEPARATORS))
        data = text.encode(rng.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace")
        read_and_answer(rng, data, kind, rng.choice([table, None]))


def test_no_file_crashes_the_reader_in_any_shape():
    rng = random.Random(1)
    names = ["course-blocks/enrolments.csv", "lists-without-ids/enrolments.txt"]
    names += ["matrix-named-exams/Spring Exams.csv", "blank-status/enrollments.csv"]
    texts = [(CASES / name).read_text() for name in names]
    texts += ["student,exam\n1,A1\n,B2\n2,\n,A1", "exam,students\nA1,1 2\nB2,2;3", "1,A1,B2\n2,B2"]
    texts += ["Course: GEO110\nID,Name\n1,Ann\nCourse: ART120\nID,Name\n2,Bo"]
    for _ in range(800):
        rows = list(csv.reader(rng.choice(texts).splitlines()))
        choices = Choices(
            shape=rng.choice([None, rng.choice(list(SHAPES))]),
            header_row=rng.choice([None, None, None, 0, 1, 2]),
        )
        read_and_answer(rng, as_csv(spoilt(rng, rows)), "exams", choices=choices)


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_no_damaged_workbook_crashes_the_reader(workbook):
    rng = random.Random(2)
    whole = workbook(One=template_rows("exams", "periods"))
    for _ in range(150):
        data = bytearray(whole)
        for _ in range(rng.randint(1, 4)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        read_and_answer(rng, bytes(data), "exams")


def reported_lines(reading):
    return {each.line for each in [*reading.errors, *reading.warnings]}


@pytest.mark.parametrize(("kind", "table"), TABLES)
def test_every_row_is_read_or_reported_with_its_line(kind, table):
    rng = random.Random(f"{kind} {table}")
    header, *rows = template_rows(kind, table)
    checked = 0
    for _ in range(60):
        body = [[cell.replace("\n", " ") for cell in row] for row in spoilt(rng, rows)]
        choices = Choices(header_row=1, separator=",")
        reading = read(as_csv([header, *body]), kind=kind, table=table, choices=choices)
        if not reading.ready:
            continue  # nothing would be stored
        checked += 1
        accounted = {row.line for row in reading.rows} | reported_lines(reading)
        with_text = {line for line, row in enumerate(body, 2) if re.search(r"\w", "".join(row))}
        repeated_headings = {line for line, row in enumerate(body, 2) if is_start_of(row, header)}
        assert with_text - repeated_headings <= accounted, as_csv([header, *body])
    assert checked


def is_start_of(row, header):
    return ",".join(header).casefold() == ",".join(row).casefold().rstrip(",")


def in_shape(shape, taking):
    """Return the rows of a file that gives each student's exams in this shape."""
    exams = sorted({exam for each in taking.values() for exam in each})
    sitting = {exam: [each for each in taking if exam in taking[each]] for exam in exams}
    rows = []
    match shape:
        case "long":
            rows = [["Student ID", "Course"]]
            rows += [[student, exam] for student, each in taking.items() for exam in each]
        case "grouped":
            rows = [["Student ID", "Course"]]
            for student, (first, *others) in taking.items():
                rows += [[student, first], *(["", exam] for exam in others)]
        case "list":
            rows = [["Student ID", "Courses"]]
            rows += [[student, "; ".join(each)] for student, each in taking.items()]
        case "numbered":
            rows = [["Student ID", "Exam 1", "Exam 2", "Exam 3", "Exam 4"]]
            rows += [[student, *each] for student, each in taking.items()]
        case "matrix":
            rows = [["Student ID", *exams]]
            for student, each in taking.items():
                rows.append([student, *(int(exam in each) for exam in exams)])
        case "roll":
            rows = [["Course", "Students"]]
            rows += [[exam, " ".join(each)] for exam, each in sitting.items()]
        case "exam_blocks":
            for exam, each in sitting.items():
                rows += [[exam], *([student] for student in each), []]
        case "student_blocks":
            for student, each in taking.items():
                rows += [[student], each, []]
    return rows


@pytest.mark.parametrize("shape", ["grouped", *sorted(SHAPES.keys() - {"no_ids"})])
def test_enrolments_are_read_whole_in_every_shape_and_format(shape):
    rng = random.Random(shape)
    exams = [f"{subject}{number}" for subject in ("GEO", "ART ", "LAW-") for number in (110, 205)]
    for workbook in [xlsx, xls, ods] + [None] * 20:
        students = [f"{number:06}" for number in rng.sample(range(10**6), rng.randint(6, 15))]
        taking = {student: rng.sample(exams, rng.randint(2, 4)) for student in students}
        rows = in_shape(shape, taking)
        data = workbook(One=rows) if workbook else as_csv(rows, rng.choice(SEPARATORS))
        reading = read(data, "enrolments")
        assert reading.ready, (data, reading.errors, reading.questions)
        found = sorted(zip(reading.rows.students, reading.rows.exams, strict=True))
        assert found == sorted((student, exam) for student in taking for exam in taking[student])
