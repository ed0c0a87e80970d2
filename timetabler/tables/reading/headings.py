"""What a column's heading means, in the words of student systems and of several languages."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

EXACT, SURE, LIKELY, WEAK = 100, 80, 50, 20

_CODE = (
    "id code no nr num number ref reference key identifier cd nummer numero kodu kod codigo "
    "codice numarasi n sourcedid sisid"
)
_NAME = "name title description descr desc nom nombre nome adi titel bezeichnung nazwa naam"
_STUDENT = (
    "student stud stu candidate learner pupil etudiant estudiante alumno aluno studente "
    "ogrenci studierende studenten studenta opiskelija студент студента 学生"
)
_EXAM = (
    "exam examination paper assessment examen exame esame prufung prufungs klausur sinav epreuve"
)
_MODULE = "module mod modul modulo unit ue"
_COURSE = (
    "course crse cours curso corso kurs kursus ders asignatura disciplina materia matiere vak "
    "przedmiot przedmiotu insegnamento emne дисциплина дисциплины курс 课程 科目"
)
_ROOM = "room venue hall location classroom facility salle aula sala raum salon derslik zaal lokaal"
_PERIOD = "period slot timeslot session sitting periode periodo creneau oturum"


def _both(nouns: str, qualifiers: str) -> str:
    pairs = ((noun, each) for noun in nouns.split() for each in qualifiers.split())
    return " ".join(f"{noun}{each} {each}{noun}" for noun, each in pairs)


# A meaning, how surely the headings have it, and the headings without spaces or accents.
_WORDS = [
    ("student", SURE + 5, _both(_STUDENT, _CODE) + " spridenid emplid bannerid"),
    ("student", SURE, _STUDENT + " matrikelnummer matrikelnr matrikel matricola matricula "
     "matricule nralbumu 学号 学籍番号 학번 sid stuid sprcode scjcode usn prn nim"),
    ("student", SURE - 5, _both("roll matric matriculation registration reg enrolment "
     "enrollment admission user sisuser person campus university", "id no number num sourcedid")),
    ("student", LIKELY, "pidm sfrstcrpidm username login loginid netid uid uin user canvasuserid"),
    ("student", WEAK + 10, "id idno idnumber"),
    ("student", WEAK + 5, "email emailaddress " + _both(_STUDENT, "email")),
    ("student", WEAK, "fullname " + _both(_STUDENT, _NAME)),
    ("exam", SURE + 10, _both(_EXAM, _CODE)),
    ("exam", SURE + 6, _both(_MODULE, _CODE)),
    ("exam", SURE + 4, _both(_COURSE, _CODE) + " shortname"),
    ("exam", SURE + 2, _EXAM + " exams examinations papers"),
    ("exam", SURE, "module modul modules courses subjects units classes coursestaken "
     "enrolledcourses registeredcourses courselist coursecodes modulecodes examcodes"),
    ("exam", SURE - 2, _COURSE),
    ("exam", LIKELY, _both("class", _CODE) + " classnbr crn sfrstcrcrn ssbsectcrn canvascourseid"),
    ("exam", LIKELY - 10, "class unit sectionid sectioncode"),
    ("subject", SURE, "subject subj subjcode subjectcode subjectid subjectarea prefix "
     "courseprefix coursesubject"),
    ("number", SURE, "catalog catalogue catalognbr catalogno catalognumber cataloguenumber catnbr "
     "crsenumb crsenum crseno coursenumber courseno coursenum coursenbr"),
    ("number", WEAK, "number num no nbr"),
    ("code", WEAK, "code kod kodu codigo"),
    ("title", SURE, _both(f"{_EXAM} {_MODULE} {_COURSE} subject class", _NAME)),
    ("title", LIKELY, "title titel titre titulo intitule longname descr description"),
    ("name", WEAK, "name label nom nombre nome"),
    ("minutes", SURE, (_LENGTH := "minutes mins min duration length dauer duree duracion durata "
     "duracao sure minuten minutos") + " " + _both(f"{_EXAM} period slot session", _LENGTH)
     + " " + _both("duration length time", "minutes mins min hours hrs h") + " timeallowed"),
    ("hours", WEAK, "hours hrs"),
    ("department", SURE, "department dept departmentcode deptcode departmentname departement "
     "departamento bolum"),
    ("department", LIKELY, "school faculty fakultat"),
    ("status", SURE + 5, _both("enrolment enrollment enrl registration reg course module",
     "status state statuscode") + " rstscode rsts stdntenrlstatus"),
    ("status", SURE, "status statuscode statut estado stato durum situacao workflowstate"),
    ("status", LIKELY, "enrolled registered active isactive"),
    ("dropped", SURE, "dropped withdrawn cancelled canceled deleted waitlisted dropdate "
     "enrldropdt withdrawaldate withdrawdate datedropped"),
    ("role", SURE, "role rolename roletype rolle rol ruolo baseroletype enrollmenttype"),
    ("term", SURE, "term termcode termid strm semester semestre donem academicterm trimester"),
    ("term", LIKELY, "academicyear acadyear ayrcode"),
    ("period", SURE, _PERIOD + " " + _both(_PERIOD, f"{_CODE} name label") + " examperiod"),
    ("date", SURE, "date examdate startdate perioddate datum fecha data tarih дата 日期"),
    ("date", LIKELY, "day tag jour dia datetime"),
    ("start", SURE, "start starts starttime startsat begin begins begintime beginn debut inicio "
     "inizio baslangic startzeit heuredebut horainicio"),
    ("start", LIKELY, "time times from examtime uhrzeit zeit heure hora ora saat von"),
    ("end", SURE, "end ends endtime endsat finish finishtime to until ende fin fine bitis bis"),
    ("room", SURE, _both(_ROOM, _CODE)),
    ("room", SURE - 2, _ROOM + " " + _both(_ROOM, _NAME)),
    ("seats", SURE + 5, _both("exam examination test", "seats capacity cap seating")),
    ("seats", SURE, "seats capacity cap places seating seatingcapacity roomcapacity maxcapacity "
     "numberseats noseats seatcount kapazitat platze sitzplatze capacite capacidad capacidade "
     "plazas posti kapasite kontenjan"),
    ("seats", WEAK, "size roomsize"),
    ("building", SURE, "building bldg buildingcode bldgcode buildingname gebaude batiment "
     "edificio bina"),
    ("unavailable", SURE, "unavailable unavailableperiods notavailable closed"),
    ("features", SURE, "features roomfeatures requiredfeatures"),
    ("staff", SURE, "staff staffid staffids"),
    ("merged_into", SURE, "mergedinto"),
    ("no_exam", SURE, "noexam"),
    *((name, SURE, name) for name in ("penalty", "rule", "values", "weight", "rooms", "periods",
     "person", "setting", "value", "cohort", "teachers", "forbidden", "pattern", "patterns", "days",
     "severity", "needed", "senior", "wish", "duty", "holiday")),
    ("instructor", SURE, "instructor teacher lecturer tutor instructorid teacherid"),
    ("extra_time", SURE, "extratime additionaltime extendedtime"),
    ("section_a", SURE, "sectiona"),
    ("section_b", SURE, "sectionb"),
    ("skill", SURE, "skill skills speciality specialty"),
    ("first", SURE, "first firstday"),
    ("last", SURE, "last lastday"),
]  # fmt: skip
_FILLERS = {"of", "the", "de", "del", "du", "d", "da", "do", "di", "in", "s"}
_BANNER_TABLE = re.compile(r"^(sfrstcr|ssbsect|scbcrse|stvrsts|sfrstca)")


def words(heading: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", heading[:200].casefold().replace("ı", "i"))  # noqa: RUF001
    return re.findall(
        r"[^\W_]+", "".join(each for each in plain if not unicodedata.combining(each))
    )


def _squashed(heading: str) -> str:
    return "".join(word for word in words(heading) if word not in _FILLERS)


_MEANINGS: dict[str, dict[str, int]] = {}
for _meaning, _sureness, _headings in reversed(_WORDS):
    for _heading in _headings.split():
        _key = _heading if _heading.isascii() else _squashed(_heading)
        _MEANINGS.setdefault(_key, {})[_meaning] = _sureness


@lru_cache(maxsize=4096)
def meanings(heading: str) -> dict[str, int]:
    """How surely the heading has each meaning. Notes in brackets and table prefixes are ignored."""
    heading = heading[:200].replace("#", " no ").replace("°", "o ")
    bare = re.sub(r"[(\[].*", "", heading)
    for form in (heading, bare, bare.rpartition(".")[2]):
        key = _squashed(form)
        if found := _MEANINGS.get(key) or _MEANINGS.get(_BANNER_TABLE.sub("", key)):
            return found
    # Any other status might say that a row does not count, which must not go unnoticed.
    return {"status": WEAK} if words(bare)[-1:] == ["status"] else {}


def known(cells: Iterable[str]) -> int:
    return sum(bool(meanings(cell)) for cell in set(cells) if cell)


def numbered(heading: str) -> str | None:
    """The stem of a heading such as "Exam 2"."""
    match = re.fullmatch(r"(\D*?)\d{1,2}(?:st|nd|rd|th)?(\D*)", heading)
    stem = _squashed(f"{match[1]} {match[2]}") if match else ""
    is_exam = stem in ("choice", "option", "elective") or {"exam", "subject"} & set(meanings(stem))
    return stem if is_exam else None


def unit(heading: str) -> str | None:
    """The unit that a heading gives to lengths."""
    text = " ".join(words(heading))
    if re.search(r"min", text.replace("examin", "")):
        return "minutes"
    return "hours" if re.search(r"hour|hrs?\b|\bh\b|stunden|heures|horas", text) else None
