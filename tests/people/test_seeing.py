"""Schedulers see and search names. Nobody else does."""

import re
from urllib.parse import urlencode

import pytest
from django.urls import get_resolver, reverse
from pytest_django.asserts import assertContains, assertNotContains

from tests.examday.test_examday import release
from tests.examday.test_seat_changes import rows, split_biology, updated
from tests.imports.pages import upload
from tests.people.named import TRACES, held, keep
from tests.test_routes import walk
from tests.web_fixtures import signed_in
from timetabler.accounts.models import Entry, Role
from timetabler.kinds.exams.examday.ranges import ranges_by_room
from timetabler.logs import without_secrets
from timetabler.people.contacts import surname_ranks
from timetabler.publishing.models import Publication
from timetabler.tables.contacts import name_of
from timetabler.timetables.displays import display_of
from timetabler.timetables.reports.catalogue import reports_of


@pytest.fixture
def named(plan, teammate):
    keep(teammate, plan)
    return plan


def codes_listed(page):
    return [row[0]["text"] for row in page.context["listing"]["rows"]]


def test_the_names_tab_counts_searches_and_narrows(named, teammate):
    url = f"/plans/{named.pk}/names/"
    page = teammate.get(url)
    assert [page.context[each] for each in ("present", "named", "reachable")] == [5, 4, 4]
    assert codes_listed(teammate.get(url, {"q": "olander bjorn"})) == ["s3"]
    assert codes_listed(teammate.get(url, {"only": "unreachable"})) == ["s5"]
    assert codes_listed(teammate.get(url, {"sort": "surname"})) == ["s5", "s4", "s3", "s2", "s1"]


def test_one_person_is_corrected_by_hand(named, teammate):
    url = f"/plans/{named.pk}/names/edit/?person="
    before = held(named)
    refused = teammate.post(f"{url}s1", {"name": "Ann Lee", "surname": "Ray", "address": "ann@"})
    assertContains(refused, "The surname must be a part of the name.")
    assertContains(refused, "Write an address such as name@example.edu.")
    assert held(named) == before

    teammate.post(f"{url}s1", {"name": "Ann Lee", "surname": "Zwicky", "address": "A@example.edu"})
    page = teammate.post(
        f"{url}s5", {"name": "<b>Wang</b> Fang", "surname": "<b>Wang</b>"}, follow=True
    )
    assertContains(page, "&lt;b&gt;Wang&lt;/b&gt; Fang")
    assert held(named)["s1"] == ("Ann Lee", "Lee", "a@example.edu")
    assert held(named)["s5"] == ("<b>Wang</b> Fang", "<b>Wang</b>", "")
    assert Entry.objects.latest("pk").text == "Saved the name and address of s5."
    assert teammate.get(f"{url}s9").status_code == 404


def test_only_a_scheduler_finds_people_by_name(named, draft, teammate, viewer):
    own, home = draft.get_absolute_url(), named.get_absolute_url()
    search = reverse("browsing:search", args=[named.pk, draft.pk])
    for url, found in (
        (f"{search}?q=zwick", "person=s1"),
        (f"{search}?q=zwick&only=person", "person=s1"),
        (f"{own}?view=person&find=abara", "person=s4"),
        (f"{own}?view=list&find=abara", 'data-event="BIO1"'),
        (f"{own}?view=person&person=s2", "Yusra Quennell</h2>"),
        (f"{home}students/?q=quennell", "s2"),
        (f"{home}suggest/students/?q=quenn", '["s2", "Yusra Quennell"]'),
    ):
        assertContains(teammate.get(url), found)
        assert found not in viewer.get(url).text, url


def test_deleting_students_found_by_name_records_only_their_codes(named, teammate):
    url = f"/plans/{named.pk}/students/delete/?all=1&q=abara"
    teammate.post(url, {"revision": named.revision})
    assert sorted(named.students.values_list("code", flat=True)) == ["s1", "s2", "s3", "s5"]
    assert not TRACES.search(named.steps.get().detail + Entry.objects.latest("pk").text)


def text_of(response):
    return b"".join(response).decode()


def test_no_route_shows_them_to_anybody_else(named, draft, teammate, viewer, client):
    live = release(draft, teammate)
    Publication.objects.update(public=True)
    department = signed_in(named.institution, "department", Role.DEPARTMENT)
    department.user.member.departments = ["Arts"]
    department.user.member.save()
    named.exams.update(department="Arts")
    known = {
        "plan_id": [named.pk],
        "timetable_id": [live.pk],
        "exam_id": [named.exams.first().pk],
        "rule": ["back_to_back"],
        "slug": list(reports_of(display_of(named))),
        "by": ["master", "person"],
        "token": [named.publication.token, named.links.get(person="s1").token],
    }
    asked = {"view": "person", "person": "s1", "q": "s1", "before": draft.pk, "after": live.pk}
    addresses = []
    for name, arguments, view in walk(get_resolver().url_patterns):
        if name.startswith("api:"):  # it answers only to tokens
            continue
        if known.keys() >= set(arguments) and arguments and view.access.role != Role.SCHEDULER:
            varied = max(arguments, key=lambda each: len(known[each]))
            given = {each: known[each][0] for each in arguments}
            for each in known[varied]:
                path = reverse(name, kwargs=given | {varied: each})
                addresses.append(f"{path}?{urlencode(asked)}")
                if name == "reports:report":
                    addresses.append(f"{path}?format=csv")
    # What is kept between requests is first filled for a scheduler.
    about_people = [url for url in addresses if re.search(r"(person|search|students|\d)/\?", url)]
    shown_to_scheduler, opened = 0, 0
    for url in addresses:
        if url in about_people:
            shown_to_scheduler += bool(TRACES.search(text_of(teammate.get(url))))
        for other in (viewer, department) if url.startswith("/plans/") else (client,):
            response = other.get(url)
            opened += response.status_code == 200
            assert not TRACES.search(text_of(response)), url
    assert shown_to_scheduler >= 3
    assert opened >= 50


def test_searches_stay_out_of_the_log():
    line = "GET /plans/1/names/?q=Ann+Lee&page=2 and /?view=person&find=Lee HTTP/1.1"
    assert without_secrets(line) == (
        "GET /plans/1/names/?q=[hidden]&page=2 and /?view=person&find=[hidden] HTTP/1.1"
    )


def sheet(client, timetable, paper, room):
    query = {"paper": paper, "room": room, "start": "2030-01-07T14:00:00"}
    page = client.get(f"{timetable.get_absolute_url()}exam-day/sheets/", query)
    return " | ".join(re.findall(r"<td[^>]*>(.*?)</td>", page.text))


def test_the_packs_have_names_and_go_by_code_as_ever(named, store_timetable, teammate):
    timetable = split_biology(store_timetable())
    assert sheet(teammate, timetable, "door", "LAB") == (
        "Paper BIO1 (s1 to s3) | BIO1 | s1 | Zwicky, Ottoline | 1 | s3 | Ölander, Björn | 2"
    )
    assert sheet(teammate, timetable, "attendance", "HALL") == "1 | s4 | Abara, Xanthe | BIO1 | "
    seats = rows(teammate, f"{timetable.get_absolute_url()}exam-day/seats/?format=csv")
    assert {row["Student"]: row["Name"] for row in seats}["s4"] == "Xanthe Abara"


def test_an_exam_divided_by_surname_keeps_its_seats_when_the_names_go(
    plan, store_timetable, teammate, client
):
    def seats(timetable):
        found = rows(teammate, f"{timetable.get_absolute_url()}exam-day/seats/?format=csv")
        return {row["Student"]: row["Room"] for row in found if row["Exam"] == "BIO1"}

    upload(teammate, plan, settings="setting,value\nsplit_by_surname,yes\n")
    draft = split_biology(store_timetable())
    assert seats(draft) == {"s1": "LAB", "s3": "LAB", "s4": "HALL"}
    keep(teammate, plan)
    by_surname = {"s1": "HALL", "s3": "LAB", "s4": "LAB"}
    assert seats(draft) == by_surname
    first = release(draft, teammate)
    assert sheet(teammate, first, "door", "LAB") == (
        "Paper BIO1 (surnames Abara to Ölander) | BIO1 | "
        "Abara, Xanthe | s4 | 2 | Ölander, Björn | s3 | 1"
    )

    teammate.post(f"/plans/{plan.pk}/names/erase/")
    assert seats(first) == seats(release(updated(first), teammate)) == by_surname
    assert sheet(teammate, first, "door", "LAB") == (
        "Paper BIO1 (codes s3 to s4) | BIO1 | s3 | 1 | s4 | 2"
    )
    own = client.get(f"/my/{plan.links.get(person='s4').token}/")
    assertContains(own, "LAB")
    assertNotContains(own, "HALL")


def test_a_door_tells_equal_surnames_apart_and_claims_no_false_range():
    wholes = ["Al Bo", "Ann Lee", "Zoe Lee", "Cy Ray", "Di Tan", "Ed Wu"]
    names = {f"s{at}": name_of(whole=whole) for at, whole in enumerate(wholes)}

    def ranges(rooms, names=names):
        shares = {f"s{at}": room for at, room in enumerate(rooms)}
        return ranges_by_room(shares, names, surname_ranks(names))

    assert ranges("AABBBABB") == {
        "A": "surnames Bo to Lee, Ann; surnames Wu",
        "B": "surnames Lee, Zoe to Tan; codes s6 to s7",
    }
    assert ranges("ABABABAB", names={}) == {}
