"""No page, file or command of another kind of plan speaks of exams, or calls staff students."""

import html
import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from solver.classes.records import Class
from solver.core.placements import Placement
from solver.core.settings import Settings
from tests.kinds import OTHER_SCHEMAS
from timetabler.cli.main import main
from timetabler.plans.kinds import create_plan, kind_of
from timetabler.publishing.models import Publication
from timetabler.publishing.releasing import publish
from timetabler.runs.control import start_run
from timetabler.tables.folders import write_folder
from timetabler.tables.reading.inspection import inspect_file
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable, save_placements, take_snapshot

OF_EXAMS = r"exam(ination)?s?|sittings?|sits?|invigilat\w+|periods?"
WRONG_WORDS = {
    "classes": rf"{OF_EXAMS}|departments?",
    "sections": OF_EXAMS,
    "roster": rf"{OF_EXAMS}|departments?|students?|enrolments?|seats?|rooms?",
}
every_other_kind = pytest.mark.parametrize("kind", OTHER_SCHEMAS)


def wrong_words(kind, text):
    return [
        found[0] for found in re.finditer(rf"(?i).{{0,40}}\b({WRONG_WORDS[kind]})\b.{{0,40}}", text)
    ]


def text_of(page):
    """Return what a page shows or reads out."""
    spoken = re.findall(r'(?:placeholder|title|aria-label)="([^"]*)"', page)
    return html.unescape(" ".join([*re.sub(r"<[^>]*>", " ", page).split(), *spoken]))


def crowded(problem, slots):
    """Deal the events round a few slots, which breaks many rules."""
    return {
        event.code: Placement(problem.slots[at % slots].code)
        for at, event in enumerate(problem.events)
    }


def stored(plan, problem, slots):
    placements = crowded(problem, slots)
    timetable = Timetable(plan=plan, snapshot=take_snapshot(plan, problem), name=f"Run {slots}")
    save_placements(timetable, placements, kind_of(plan).parts.score(problem, placements))
    return timetable


def crawl(client, waiting, within):
    """Yield the text of one page of each sort that the links lead to."""
    seen = set()
    while waiting:
        address = waiting.pop(0)
        sort = re.sub(r"\d+|\b(q|sort|page|day|event)=[^&]*", "", address).rstrip("?&")
        if sort in seen or re.search(r"/events/|/export/|/compare/$|format=", address):
            continue
        seen.add(sort)
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        page = response.getvalue().decode()
        yield address, text_of(page)
        for link in re.findall(r'(?:href|hx-get)="([^"#]*)', page):
            if link.startswith(within):
                waiting.append(html.unescape(link))


@every_other_kind
def test_no_page_has_another_kinds_words(kind, institution, owner, sent):
    problem = OTHER_SCHEMAS[kind].sample()
    plan = create_plan(institution, "Autumn", problem)
    for number, slots in enumerate((7, 9)):
        timetable = stored(plan, problem, slots)
        publish(timetable, owner.user, after=number, note="", override=True)
    draft = copy_timetable(timetable, Use.DRAFT, "Draft")
    Publication.objects.update(public=True)
    run = start_run(plan, Settings(60), owner.user)
    personal = plan.links.first().get_absolute_url()
    starts = [
        plan.get_absolute_url(),
        draft.get_absolute_url(),
        reverse("publishing:public", args=[Publication.objects.get().token]),
        personal,
        f"{personal}calendar.ics",
    ]
    for part in ("editor", "preview", "panel"):
        address = reverse(f"editing:{part}", args=[plan.pk, draft.pk])
        starts.append(f"{address}?{urlencode({'event': problem.events[0].code})}")
    texts = dict(crawl(owner, starts, within=plan.get_absolute_url()))
    texts["mail"] = render_to_string("runs/ended.txt", {"run": run})
    assert len(texts) > 40
    found = {address: wrong_words(kind, text) for address, text in texts.items()}
    assert {address: words for address, words in found.items() if words} == {}


@every_other_kind
def test_the_command_line_has_no_other_kinds_words(kind, tmp_path_factory, capsys):
    schema, folder = OTHER_SCHEMAS[kind], tmp_path_factory.mktemp("plan")
    problem, solution = schema.sample(), tmp_path_factory.mktemp("out") / "timetable.csv"
    write_folder(problem, folder)
    solution.write_text(schema.write_timetable(problem, crowded(problem, 7)))
    assert main(["check", str(folder), str(solution)]) == 1
    mended = str(solution.with_name("mended.csv"))
    main(
        [
            "solve",
            str(folder),
            "--moves=1000",
            "--threads=1",
            f"--from={solution}",
            f"--out={mended}",
        ]
    )
    for file in folder.iterdir():
        main(["inspect", str(file), f"--kind={kind}", "--rows"])
    said = re.sub(r"(?m)^{.*", "", "".join(capsys.readouterr()))  # rows as JSON keep their keys
    assert wrong_words(kind, said) == []


@pytest.mark.parametrize("kind", ["classes", "sections"])
@pytest.mark.parametrize(
    "file",
    [
        "student,class\ns1,\ns2,A1\ns3,a1\ns4,01\ns5,1\n",
        "student,A1,B2,Flag\ns1,1,0,1\ns2,0,1,0\n",
        "student,A1,B2\ns1,1,0\ns2,0,1\ns3,1,1\ns4,1,1\ns5,1,1\ns6,1,what\n",
        "student,class,status\ns1,A1,ZZ\ns2,A1,enrolled\n",
        "student,course\ns1,A1;B2\ns1,C3;D4\n",
        "student\ns1\n",
    ],
    ids=["codes", "flag", "mark", "status", "lists", "column"],
)
def test_the_reader_asks_in_the_kinds_words(kind, file):
    reading = inspect_file(OTHER_SCHEMAS[kind], file.encode(), "enrolments.csv")
    said = [str(problem) for problem in (*reading.errors, *reading.warnings)]
    for question in reading.questions:
        said += [question.text, *(option.label for option in question.options)]
    assert said
    assert wrong_words(kind, "\n".join(said)) == []


def test_staff_are_not_called_students(institution, owner):
    sample = OTHER_SCHEMAS["classes"].sample()
    lessons = tuple(Class(code, teachers=("Dr Roe",)) for code in "AB")
    problem = replace(sample, events=lessons, teachers=())
    plan = create_plan(institution, "Autumn", problem)
    timetable = stored(plan, problem, slots=1)
    publish(timetable, owner.user, after=0, note="", override=True)
    by_person = reverse("reports:report", args=[plan.pk, timetable.pk, "by-person"])
    starts = [timetable.get_absolute_url(), by_person]
    texts = dict(crawl(owner, starts, within=plan.get_absolute_url()))
    assert [address for address, text in texts.items() if re.search("Students? Dr Roe", text)] == []
    links = texts[reverse("publishing:links", args=[plan.pk])]
    assert re.search(r"Who Timetable Role Dr Roe \S+ Staff", links)
    assert re.search(r"Who Day .* Role Dr Roe Mon \S+ \S+ A Staff", texts[by_person])
