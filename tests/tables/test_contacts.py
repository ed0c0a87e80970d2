"""Names and e-mail addresses in files."""

import pytest

from tests.tables.reading import answer, counts, read, warnings, xlsx
from timetabler.tables.contacts import Keep, address, name_of
from timetabler.tables.reading.choices import Choices

BOTH = Keep(names=True, addresses=True)
ANN = {"7001": ("Ann Lee", "Lee")}, {"7001": "ann@example.edu"}


def kept(reading):
    assert reading.ready, (reading.errors, reading.questions)
    names = {code: tuple(each.value) for code, each in reading.contacts.names.items()}
    return names, {code: each.value for code, each in reading.contacts.addresses.items()}


@pytest.mark.parametrize(
    ("cells", "whole", "listed"),
    [
        ({"whole": "Ann  Lee"}, "Ann Lee", "Lee, Ann"),
        ({"whole": "LEE, Ann Marie"}, "Ann Marie LEE", "LEE, Ann Marie"),
        ({"whole": "García López,José"}, "José García López", "García López, José"),
        ({"whole": "Ann van der Berg"}, "Ann van der Berg", "van der Berg, Ann"),
        ({"whole": "LE GALL Marie"}, "LE GALL Marie", "LE GALL, Marie"),
        ({"whole": "DUPONT Marie"}, "DUPONT Marie", "DUPONT, Marie"),
        ({"whole": "JK Lee"}, "JK Lee", "Lee, JK"),
        ({"whole": "Bo Ray, Jr."}, "Bo Ray Jr.", "Ray, Bo Jr."),
        ({"whole": "Ray, Bo, III"}, "Bo Ray III", "Ray, Bo III"),
        ({"whole": "Sari"}, "Sari", "Sari"),
        ({"given": "Ann", "surname": "Lee Ray"}, "Ann Lee Ray", "Lee Ray, Ann"),
        ({"whole": "Ann", "surname": "Lee"}, "Ann Lee", "Lee, Ann"),
        ({"whole": "Wang Fang", "surname": "wang"}, "Wang Fang", "Wang, Fang"),
        ({"whole": "Dupont", "given": "Marie"}, "Marie Dupont", "Dupont, Marie"),
        ({"whole": "Ann Lee", "given": "Ann"}, "Ann Lee", "Lee, Ann"),
    ],
)
def test_the_surname_is_found_and_survives_an_export(cells, whole, listed):
    name = name_of(**cells)
    assert (name.whole, name.surname_first) == (whole, listed)
    assert name_of(whole=name.whole, surname=name.surname) == name


@pytest.mark.parametrize(
    "cell", ["Ann@Example.EDU", "mailto:ann@example.edu", "Lee, Ann <ann@example.edu>"]
)
def test_an_address_is_tidied(cell):
    assert address(cell) == "ann@example.edu"


@pytest.mark.parametrize(
    ("cell", "remedy"),
    [
        ("ann", "write an address such as"),
        ("ann@example", "write an address such as"),
        ("ann lee@example.edu", "write an address such as"),
        ("ann@example.edu\nSubject: x", "write an address such as"),
        ("ann@example.edu; bo@example.edu", "give one address"),
        ("zoë@example.edu", "unaccented"),
        ("a" * 250 + "@example.edu", "at most 254"),
    ],
)
def test_a_bad_address_is_refused(cell, remedy):
    with pytest.raises(ValueError, match=remedy):
        address(cell)


@pytest.mark.parametrize(
    "text",
    [
        "Student ID,Name,Email,Course\n7001,Ann Lee,ann@example.edu,A1\n7001,,,B2",
        "SPRIDEN_ID,SPRIDEN_LAST_NAME,SPRIDEN_FIRST_NAME,GOREMAL_EMAIL_ADDRESS,Course\n"
        "7001,Lee,Ann,ann@example.edu,A1",
        "Matrikelnummer;Nachname;Vorname;E-Mail-Adresse;Modul\n7001;Lee;Ann;ann@example.edu;A1",
        'Student,Student Name,Campus Email,Courses\n7001,"Lee, Ann",ann@example.edu,A1; B2',
        "Student,Full name,E-mail,MATH101,HIST101\n7001,Ann Lee,ann@example.edu,1,1",
        "ID,Name,Email,Course\n7001,Ann Lee,ann@example.edu,\n,,,GEO110\n,,,ART120",
        "Course: GEO110\nStudent ID,Name,Email\n7001,Ann Lee,ann@example.edu",
        "Student ID,Course,Instructor Name,Instructor Email,Personal Email,Surname,Forename,Email\n"
        "7001,A1,Bo Ray,bo@example.edu,home@example.edu,Lee,Ann,ann@example.edu",
        "Student ID,Name,Email,Course,Status\n7001,Ann Lee,ann@example.edu,A1,enrolled\n"
        "7002,Bo Ray,bo@example.edu,A1,dropped",
    ],
)
def test_enrolments_give_names_and_addresses_only_when_asked(text):
    reading = read(text, keep=BOTH)
    assert (reading.table, kept(reading)) == ("enrolments", ANN)
    unasked = read(text, keep=Keep())
    assert kept(unasked) == ({}, {})
    assert unasked.contacts.columns == reading.contacts.columns
    assert list(unasked.rows) == list(reading.rows) == list(read(text).rows)
    assert kept(read(text, keep=Keep(addresses=True))) == ({}, ANN[1])
    assert reading.rows.details == {}


@pytest.mark.parametrize("kind", ["exams", "classes", "sections"])
@pytest.mark.parametrize(
    "data",
    [
        "Student ID,Name,Email\n7001,Ann Lee,ann@example.edu",
        "Register\n\nStudent No,Title,Surname,Given name,Programme,Date of birth,Email\n"
        "7001,Ms,Lee,Ann,Law,2005-01-02,ann@example.edu",
        "person,name,surname,email\n7001,Ann Lee,Lee,ann@example.edu",
        xlsx(People=[["Student ID", "Name", "Email"], [7001, "Ann Lee", "ann@example.edu"]]),
    ],
    ids=["plain", "directory", "export", "workbook"],
)
def test_a_file_may_only_list_people(data, kind):
    reading = read(data, kind=kind, keep=BOTH)
    assert (reading.table, counts(reading), kept(reading)) == ("contacts", (1,), ANN)


@pytest.mark.parametrize(
    ("kind", "table"),
    [
        ("exams", "contacts"),
        ("sections", "contacts"),
        ("classes", "teachers"),
        ("roster", "people"),
    ],
)
def test_a_list_of_staff_is_the_kinds_own_table_if_it_has_one(kind, table):
    reading = read("Staff ID,Name,Email\n7001,Ann Lee,ann@example.edu", kind=kind, keep=BOTH)
    assert (reading.table, kept(reading)) == (table, ANN)


@pytest.mark.parametrize(
    "text",
    [
        "Code,Name\nGEO110,Maps\nART120,Clay",
        "ID,Name,Capacity\n1,Hall,90\n2,Lab,20",
        "Student ID,Name,Taking\n7001,Ann Lee,GEO110\n7002,Bo Ray,ART120",
        "Student ID,Name,Maps,Clay\n7001,Ann Lee,1,0\n7002,Bo Ray,0,1",
        "Student ID,Name\n7001,GEO110\n7002,ART120",
        "Student ID,Name,Extra time\n7001,Ann Lee,25%",
    ],
)
def test_other_files_with_a_name_are_read_as_ever(text):
    assert read(text, keep=BOTH).table == read(text).table != "contacts"


def test_bad_and_conflicting_cells_are_named_and_not_kept():
    reading = read(
        "student,exam,name,email\n"
        "s1,A1,Ann Lee,ann@example.edu\n"
        "s1,B2,ANN LEE,lee@example.edu\n"
        "s2,A1,Bo Ray,bo.example.edu\n"
        "s3,A1,cy@example.edu,n/a\n"
        "s4,A1,Nan,nan\n",
        keep=BOTH,
    )
    assert warnings(reading) == [
        "line 3: for s1, the address is lee@example.edu here, but ann@example.edu on line 2. "
        "Neither is kept.",
        "line 4: for s2, the address is 'bo.example.edu': write an address such as "
        "name@example.edu. It is not kept.",
        "line 5: for s3, the name is 'cy@example.edu': this looks like an address, and not like a "
        "name. It is not kept.",
    ]
    names, addresses = kept(reading)
    assert names == {"s1": ("Ann Lee", "Lee"), "s2": ("Bo Ray", "Ray"), "s4": ("Nan", "Nan")}
    assert addresses == {"s3": "", "s4": ""}


def test_very_many_bad_addresses_are_counted():
    rows = "".join(f"s{number},none given\n" for number in range(200))
    reading = read(f"Student ID,Email\n{rows}", keep=BOTH)
    assert warnings(reading)[0] == "in all, 200 rows have a bad or conflicting address."


def test_an_address_can_be_the_code_too():
    reading = read("Email,Course\nann@example.edu,A1\nbo@example.edu,A1", keep=BOTH)
    assert kept(reading)[1]["bo@example.edu"] == "bo@example.edu"
    assert reading.contacts.code_is_personal


def test_a_doubtful_encoding_matters_once_names_are_kept():
    data = "student,exam,name\ns1,A1,Łukasz Żak\n".encode("cp1250")
    assert read(data, keep=Keep()).ready
    assert kept(answer(data, "Central", keep=BOTH))[0] == {"s1": ("Łukasz Żak", "Żak")}


@pytest.mark.parametrize("choices", [Choices(), Choices(columns={"title": [1]})])
def test_mr_and_ms_are_not_the_titles_of_exams(choices):
    reading = read("Student ID,Title,Course\n7001,Ms,A1\n7002,Mr,A1", choices=choices)
    assert reading.rows.details == {}
    assert warnings(reading) == ["the column Title is not read."]


def test_a_name_that_goes_with_the_exams_is_not_the_students():
    reading = read("Student ID,Course,Name\n7001,A1,Art\n7002,A1,Art\n7001,B2,Law", keep=BOTH)
    assert reading.contacts.columns == {}
