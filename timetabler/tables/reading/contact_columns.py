"""Which columns hold people's names and addresses, and whether a file holds nothing else.

These headings are not in `vocabulary.py`, so that they sway no guess about a plan's tables.
"""

import re
from collections.abc import Sequence

from timetabler.tables import cells, codes
from timetabler.tables.contacts import CONTACTS, address
from timetabler.tables.reading import evidence, headings, mapping
from timetabler.tables.reading.class_lists import OF_STUDENTS
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.vocabulary import BARE_ID

NAME_FIELDS = ("name", "given_name", "surname")
EMAIL = "email"
LABELS = {
    "name": "Name",
    "given_name": "Given name",
    "surname": "Surname",
    EMAIL: "E-mail address",
}

_STUDENT = "students?|stu|candidate|learner|pupil|etudiant|estudiante|alumno|aluno|ogrenci"
_STAFF = "staff|employee|teacher|instructor|lecturer|tutor|invigilator"
_ANYBODY = "person|your|preferred|legal|official|spriden|goremal"
_HEADINGS = {
    "name": "(full|display|sortable)?name|nom(complet)?|nombre(completo)?|nome(completo)?|naam"
    "|adi?soyadi?|фио|姓名|氏名|(last|sur)(name)?(first|fore)(name)?",
    "given_name": "(first|given|fore|christian)names?|first|fname|vorname|prenoms?|voornaam|nombres"
    "|adi?|imie|имя",
    "surname": "(last|family|sur)name|last|lname|nachname|familienname|nom(de)?famille|apellidos?"
    "|cognome|sobrenome|achternaam|soyadi?|nazwisko|фамилия",
    EMAIL: "(campus|university|uni|college|school|institution(al)?|work|primary|contact|user)?"
    "(e?mail(addr(ess)?|adresse|id)?|adressee?mail|courriel|correo(electronico)?|eposta)",
}
_PRIVATE_EMAIL = re.compile("(personal|home|private)e?mail(address)?")
_STAFF_ID = re.compile(rf"({_STAFF}|person)(id|no|number|code)?")
_ABOUT_PEOPLE = (OF_STUDENTS | {"campus"}) - {"name"}


def contact_columns(frame: Frame, person: Sequence[int], *, of_students: bool) -> Found:
    """Return the chosen or guessed columns of each of the fields in LABELS that has any.

    Beside students, a heading such as "Instructor name" is about somebody else.
    """
    choices = frame.reading.choices
    used = mapping.used_columns(choices.columns) | mapping.used_columns(choices.contacts)
    used.update(choices.matrix or ())
    found = {}
    for field in LABELS:
        if field in choices.contacts:
            for at in choices.contacts[field]:
                mapping.check_position(frame, at)
            found[field] = choices.contacts[field]
            continue
        # An address can serve as a code too. A name that does so is shown already.
        free = [
            at for at in range(frame.width) if at not in used or (field == EMAIL and at in person)
        ]
        likely = [at for at in free if _is_headed(frame, at, field, of_students=of_students)]
        if field == EMAIL:
            likely += [at for at in free if _may_hold_addresses(frame, at)]
        else:
            likely = [at for at in likely if not _names_something_else(frame, at, person)]
        found[field] = likely[:1]
    return {field: columns for field, columns in found.items() if columns}


def is_personal(frame: Frame, at: int) -> bool:
    """Whether the column is headed as a name or an address."""
    return any(_is_headed(frame, at, field, of_students=False) for field in LABELS)


def person_columns(frame: Frame) -> list[int]:
    """Return the columns by which a list of people says who each is: an id, or else a name."""
    ids = [at for at in range(frame.width) if _STAFF_ID.fullmatch(_squashed(frame, at))]
    ids += [at for sureness, at in mapping.ranked(frame, "student") if sureness >= BARE_ID]
    if ids:
        return ids[:1]
    names = contact_columns(frame, [], of_students=False)
    parts = names.get("given_name", []) + names.get("surname", [])
    return parts or [at for at in range(frame.width) if _is_headed(frame, at, "name")][:1]


def is_export(headings_found: Sequence[str]) -> bool:
    """Whether these are the headings under which a plan's names and addresses are exported."""
    return list(headings_found) == [column.name for column in CONTACTS.columns]


def lists_students(frame: Frame) -> bool:
    return bool(mapping.best(frame, "student", least=BARE_ID + 1))


def lists_only_people(frame: Frame) -> bool:
    """Whether the file gives people's names or addresses, and nothing that they take or do."""
    person = person_columns(frame)
    if not person:
        return False
    personal = [
        at
        for at in range(frame.width)
        if at not in person
        and is_personal(frame, at)
        and not _names_something_else(frame, at, person)
    ]
    # Rooms and courses have an "ID" and a "Name" too.
    is_of_people = (
        lists_students(frame)
        or _STAFF_ID.fullmatch(_squashed(frame, person[0]))
        or any(not _is_headed(frame, at, "name") for at in personal)
    )
    others = [at for at in range(frame.width) if at not in person and at not in personal]
    return bool(personal and is_of_people) and all(_describes_people(frame, at) for at in others)


def _names_something_else(frame: Frame, at: int, person: Sequence[int]) -> bool:
    """A bare "Name" may be the course's, and then holds codes or varies for one person."""
    if "name" not in headings.meanings(frame.headings[at]):
        return False
    holds_codes = mapping.mostly(codes.looks_like_exam, frame.columns[at])
    return holds_codes or not evidence.goes_with(frame, at, person)


def _describes_people(frame: Frame, at: int) -> bool:
    """Whether a column is one that a directory may have, such as a programme or a birthday."""
    heading, column = frame.headings[at], frame.columns[at]
    if meanings := headings.meanings(heading).keys():
        return bool(meanings & _ABOUT_PEOPLE) or evidence.holds_honorifics(frame, at)
    if re.search("[0-9]", heading):  # as a matrix's exams and numbered choices are headed
        return False
    holds_codes = mapping.mostly(_begins_with_code, column)
    holds_marks = mapping.mostly(lambda cell: cell.lower() in cells.YES | cells.NO, column)
    return not holds_codes and not holds_marks


def _begins_with_code(cell: str) -> bool:
    return any(map(codes.looks_like_exam, codes.split_exams(cell)[:1]))


def _is_headed(frame: Frame, at: int, field: str, *, of_students: bool = False) -> bool:
    whose = f"{_STUDENT}|{_ANYBODY}" if of_students else f"{_STUDENT}|{_STAFF}|{_ANYBODY}"
    pattern = rf"({whose})*({_HEADINGS[field]})({whose})?"
    return re.fullmatch(pattern, _squashed(frame, at)) is not None


def _may_hold_addresses(frame: Frame, at: int) -> bool:
    """A column of addresses under any other heading may be a tutor's or a parent's."""
    if frame.headings[at]:
        return _PRIVATE_EMAIL.fullmatch(_squashed(frame, at)) is not None
    return mapping.mostly(mapping.parses(address), frame.columns[at])


def _squashed(frame: Frame, at: int) -> str:
    """Return a heading's letters, without its table's prefix or a note in brackets."""
    bare = re.sub(r"[(\[].*", "", frame.headings[at])
    return headings.squashed(re.sub(r"^\w+\.(?=\w)", "", bare))
