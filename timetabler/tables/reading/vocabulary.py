"""The headings that student systems use, in several languages, and what each means."""

from typing import NamedTuple

EXACT, SURE, LIKELY, WEAK = 100, 80, 50, 20
BARE_ID = WEAK + 10  # how surely a column headed just "ID" holds students


class Entry(NamedTuple):
    """A meaning, and how surely some headings have it.

    `headings` are separated by spaces, and are written without spaces or accents of their own.
    A heading that is listed twice for one meaning has the sureness of its first entry.
    """

    meaning: str
    sureness: int
    headings: str


_CODE = (
    "id code no nr num number ref reference key identifier cd nummer numero kodu kod codigo "
    "codice numarasi n sourcedid sisid"
)
_NAME = "name title description descr desc nom nombre nome adi titel bezeichnung nazwa naam"
_STUDENT = (
    "student stud stu candidate learner pupil etudiant estudiante alumno aluno studente "
    "ogrenci studierende studenten studenta opiskelija студент студента 学生"
)
_STUDENTS_PLURAL = "students candidates learners pupils entries sitters"
_ENROLLED = "enrolment enrollment enrolments enrollments enrolled registered"
_EXAM = (
    "exam examination paper assessment examen exame esame prufung prufungs klausur sinav epreuve"
)
_MODULE = "module mod modul modulo unit ue"
_COURSE = (
    "course crse cours curso corso kurs kursus ders asignatura disciplina materia matiere vak "
    "przedmiot przedmiotu insegnamento emne дисциплина дисциплины курс 课程 科目"
)
_PROGRAMME = "programme programmes program programs degree degrees studiengang filiere"
_ROOM = "room venue hall location classroom facility salle aula sala raum salon derslik zaal lokaal"
_PERIOD = "period slot timeslot session sitting periode periodo creneau oturum"
_LENGTH = (
    "minutes mins min duration length dauer duree duracion durata duracao sure minuten minutos"
)


def _pairs(nouns: str, qualifiers: str) -> str:
    """Join every noun to every qualifier, in both orders: "studentid idstudent"."""
    return " ".join(
        f"{noun}{qualifier} {qualifier}{noun}"
        for noun in nouns.split()
        for qualifier in qualifiers.split()
    )


_STUDENTS = [
    Entry("student", SURE + 5, _pairs(_STUDENT, _CODE)),
    Entry("student", SURE + 5, "spridenid emplid bannerid"),
    Entry("student", SURE, _STUDENT),
    Entry("student", SURE, "matrikelnummer matrikelnr matrikel matricola matricula matricule"),
    Entry("student", SURE, "nralbumu 学号 学籍番号 학번 sid stuid sprcode scjcode usn prn nim"),
    Entry(
        "student",
        SURE - 5,
        _pairs(
            "roll matric matriculation registration reg enrolment enrollment admission user "
            "sisuser person campus university",
            "id no number num sourcedid",
        ),
    ),
    Entry("student", LIKELY, "pidm sfrstcrpidm username login loginid netid uid uin user"),
    Entry("student", LIKELY, "canvasuserid"),
    Entry("student", BARE_ID, "id idno idnumber"),
    Entry("student", WEAK + 5, "email emailaddress"),
    Entry("student", WEAK + 5, _pairs(_STUDENT, "email")),
    Entry("student", WEAK, "fullname"),
    Entry("student", WEAK, _pairs(_STUDENT, _NAME)),
]

_WHAT_IS_TAKEN = [
    Entry("exam", SURE + 10, _pairs(_EXAM, _CODE)),
    Entry("exam", SURE + 6, _pairs(_MODULE, _CODE)),
    Entry("exam", SURE + 4, _pairs(_COURSE, _CODE)),
    Entry("exam", SURE + 4, "shortname"),
    Entry("exam", SURE + 2, _EXAM),
    Entry("exam", SURE + 2, "exams examinations papers"),
    Entry("exam", SURE, "module modul modules courses subjects units classes coursestaken"),
    Entry("exam", SURE, "enrolledcourses registeredcourses courselist"),
    Entry("exam", SURE, "coursecodes modulecodes examcodes"),
    Entry("exam", SURE - 2, _COURSE),
    Entry("exam", LIKELY, _pairs("class", _CODE)),
    Entry("exam", LIKELY, "classnbr crn sfrstcrcrn ssbsectcrn canvascourseid"),
    Entry("exam", LIKELY - 10, "class unit sectionid sectioncode"),
    Entry("subject", SURE, "subject subj subjcode subcode subjectcode subjectid subjectarea"),
    Entry("subject", SURE, "prefix courseprefix coursesubject"),
    Entry("number", SURE, "catalog catalogue catalognbr catalogno catalognumber cataloguenumber"),
    Entry("number", SURE, "catnbr crsenumb crsenum crseno"),
    Entry("number", SURE, "coursenumber courseno coursenum coursenbr"),
    Entry("number", WEAK, "number num no nbr"),
    Entry("code", WEAK, "code kod kodu codigo"),
    Entry("title", SURE, _pairs(f"{_EXAM} {_MODULE} {_COURSE} subject class", _NAME)),
    Entry("title", LIKELY, "title titel titre titulo intitule longname descr description"),
    Entry("name", WEAK, "name label nom nombre nome"),
    Entry("minutes", SURE, _LENGTH),
    Entry("minutes", SURE, _pairs(f"{_EXAM} period slot session", _LENGTH)),
    Entry("minutes", SURE, _pairs("duration length time", "minutes mins min hours hrs h")),
    Entry("minutes", SURE, "timeallowed"),
    Entry("hours", WEAK, "hours hrs"),
    Entry("department", SURE, "department dept departmentcode deptcode departmentname"),
    Entry("department", SURE, "departement departamento bolum"),
    Entry("department", LIKELY, "school faculty fakultat"),
]

_HEAD_COUNTS = [
    Entry("size", SURE, "headcount classsize examsize coursesize cohortsize groupsize"),
    Entry(
        "size", SURE, _pairs(_STUDENTS_PLURAL, "num number no nr n expected enrolled registered")
    ),
    Entry("size", SURE, _pairs(f"{_STUDENTS_PLURAL} {_STUDENT} {_ENROLLED}", "count total")),
    Entry("size", SURE, _pairs("enrolled registered", "num number no")),
    Entry("size", LIKELY, f"{_STUDENTS_PLURAL} {_ENROLLED}"),
    Entry("size", LIKELY, "strength teilnehmer teilnehmerzahl effectif inscrits inscritos"),
]

_WHETHER_A_ROW_COUNTS = [
    Entry(
        "status",
        SURE + 5,
        _pairs(
            "enrolment enrollment enrl registration reg course module", "status state statuscode"
        ),
    ),
    Entry("status", SURE + 5, "rstscode rsts stdntenrlstatus"),
    Entry("status", SURE, "status statuscode statut estado stato durum situacao workflowstate"),
    Entry("status", LIKELY, "enrolled registered active isactive"),
    Entry("dropped", SURE, "dropped withdrawn cancelled canceled deleted waitlisted"),
    Entry("dropped", SURE, "dropdate enrldropdt withdrawaldate withdrawdate datedropped"),
    Entry("role", SURE, "role rolename roletype rolle rol ruolo baseroletype enrollmenttype"),
    Entry("term", SURE, "term termcode termid strm semester semestre donem academicterm trimester"),
    Entry("term", LIKELY, "academicyear acadyear ayrcode"),
]

_TIMES = [
    Entry("period", SURE, _PERIOD),
    Entry("period", SURE, _pairs(_PERIOD, f"{_CODE} name label")),
    Entry("period", SURE, "examperiod"),
    Entry("date", SURE, "date examdate startdate perioddate datum fecha data tarih дата 日期"),
    Entry("date", LIKELY, "day tag jour dia datetime weekday dayweek dayno daynumber"),
    Entry("start", SURE, "start starts starttime startsat begin begins begintime beginn debut"),
    Entry("start", SURE, "inicio inizio baslangic startzeit heuredebut horainicio"),
    Entry("start", LIKELY, "time times from examtime uhrzeit zeit heure hora ora saat von"),
    Entry("end", SURE, "end ends endtime endsat finish finishtime to until"),
    Entry("end", SURE, "ende fin fine bitis bis"),
    Entry("week", SURE, "week wk weekno weeknumber weeknum woche semaine semana"),
    Entry("first", SURE, "first firstday"),
    Entry("last", SURE, "last lastday enddate"),
]

_ROOMS = [
    Entry("room", SURE, _pairs(_ROOM, _CODE)),
    Entry("room", SURE - 2, _ROOM),
    Entry("room", SURE - 2, _pairs(_ROOM, _NAME)),
    Entry("seats", SURE + 5, _pairs("exam examination test", "seats capacity cap seating")),
    Entry("seats", SURE, "seats capacity cap places seating seatingcapacity roomcapacity"),
    Entry("seats", SURE, "maxcapacity numberseats noseats seatcount kapazitat platze sitzplatze"),
    Entry("seats", SURE, "capacite capacidad capacidade plazas posti kapasite kontenjan"),
    Entry("seats", WEAK, "size roomsize"),
    Entry("building", SURE, "building bldg buildingcode bldgcode buildingname"),
    Entry("building", SURE, "gebaude batiment edificio bina"),
    Entry("unavailable", SURE, "unavailable unavailableperiods notavailable closed"),
    Entry("features", SURE, "features roomfeatures requiredfeatures"),
    Entry(
        "spaced_seats",
        SURE,
        _pairs(
            "spaced alternate alternative alt alternating distanced",
            "seats capacity cap seating seatingcapacity size",
        ),
    ),
    # These are the room's seats, unless another column is headed just that.
    Entry("spaced_seats", LIKELY, _pairs("exam examination test", "seats capacity cap seating")),
    Entry("spaced_seats", LIKELY, "examseatingcapacity"),
    Entry("reserved", SURE, "reserved isreserved onrequest byrequest requestonly"),
    Entry("campus", SURE, _pairs("campus", "name code")),
    Entry("campus", SURE, "campus standort kampus yerleske sede"),
    Entry("campus", LIKELY, "site sitename sitecode"),
    Entry("latitude", SURE, "latitude lat latitud latitudine breitengrad enlem"),
    Entry("latitude", SURE, _pairs("gps geo room building", "lat latitude")),
    Entry("longitude", SURE, "longitude lng lon long longitud longitudine langengrad boylam"),
    Entry("longitude", SURE, _pairs("gps geo room building", "lng lon long longitude")),
]

_HOW_AN_EXAM_IS_SEATED = [
    Entry("seating", SURE, "seating examseating"),
    Entry("seating", SURE, _pairs("seating", "type mode style")),
    Entry("most_rooms", SURE, _pairs("most max maximum", "rooms numberrooms norooms nbrrooms")),
    Entry("most_rooms", SURE, "roomlimit"),
]

_TRAVEL = [
    Entry("from", SURE, _pairs("from origin", "building campus site")),
    Entry("from", SURE, "from origin buildinga campusa"),
    Entry("to", SURE, _pairs("to destination", "building campus site")),
    Entry("to", SURE, "to destination buildingb campusb"),
    Entry("travel_time", SURE, _pairs("travel walking walk journey", "time minutes mins min")),
    Entry("travel_time", SURE, "traveltimeminutes time"),
]

_OTHERS = [
    Entry("staff", SURE, "staff staffid staffids"),
    Entry("instructor", SURE, "instructor teacher lecturer tutor instructorid teacherid"),
    Entry("instructor", SURE - 2, "instructors instructorname primaryinstructor lecturers tutors"),
    Entry("cohort", SURE - 2, "cohorts"),
    Entry("programme", SURE, f"{_PROGRAMME} {_pairs(_PROGRAMME, 'code id name title')}"),
    Entry("programme", SURE, "programmestudy programstudy degreeprogramme degreeprogram"),
    Entry("year_group", SURE, "yeargroup yeargroups yearstudy studyyear"),
    Entry("days", SURE - 2, "meetingdays mtgdays meetdays weekdays daysweek"),
    Entry("merged_into", SURE, "mergedinto"),
    Entry("tags", SURE, "tags examtags keywords labels"),
    Entry("no_exam", SURE, "noexam"),
    Entry("extra_time", SURE, "extratime additionaltime extendedtime"),
    Entry("when", SURE, "when"),
    Entry("only", SURE, "only"),
    Entry("people", SURE, "people"),
    Entry("section_a", SURE, "sectiona"),
    Entry("section_b", SURE, "sectionb"),
    Entry("skill", SURE, "skill skills speciality specialty"),
]

# Each of these headings means only itself.
_OWN_WORDS = (
    "penalty rule values weight rooms periods person setting value cohort teachers forbidden "
    "pattern patterns days severity needed senior wish duty holiday"
)

ENTRIES = [
    *_STUDENTS,
    *_WHAT_IS_TAKEN,
    *_HEAD_COUNTS,
    *_WHETHER_A_ROW_COUNTS,
    *_TIMES,
    *_ROOMS,
    *_HOW_AN_EXAM_IS_SEATED,
    *_TRAVEL,
    *_OTHERS,
    *(Entry(word, SURE, word) for word in _OWN_WORDS.split()),
]
