"""The workspace's views by room, group and person, and its list."""

import re
from html import unescape

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.core.placements import Placement
from tests.examday.test_examday import release
from tests.examday.test_privacy import arrange, tight  # noqa: F401
from tests.examday.test_seat_changes import updated
from tests.plans.test_records import sample, solve
from tests.timetables.test_office_figures import timetable as office  # noqa: F401
from timetabler.browsing import calendars, event_list, rooms
from timetabler.browsing.subjects import browsing_of
from timetabler.browsing.weeks import Span, _overlapping
from timetabler.editing.drafts import Draft, Patch
from timetabler.timetables.store import placements_of, problem_of


def view(client, timetable, **query):
    """Return the HTML of the view alone."""
    page = client.get(timetable.get_absolute_url(), query)
    assert page.status_code == 200
    return page.text.split('<section id="view"')[1].split("</section>")[0]


def events(html):
    return [unescape(code) for code in re.findall(r'data-event="([^"]*)"', html)]


def move(draft, user, **placements):
    before = Draft(draft)
    patch = Patch(placements, draft.marked)
    before.edit(patch, "Moved", user=user, after=before.patched(patch))


@pytest.fixture
def departments(plan):
    plan.exams.filter(code__in=["BIO1", "CHE1"]).update(department="Life & <Earth>")
    plan.exams.filter(code="ART1").update(department="Arts")


@pytest.mark.parametrize(
    ("query", "slug", "shown"),
    [
        ({"q": "s3"}, "list", ["BIO1", "CHE1"]),
        ({"by": "person"}, "person", []),
        ({"department": "Arts"}, "department", ["ART1"]),
        ({"in_room": "LAB"}, "rooms", []),
        ({"day": "Mon 7 Jan 2030"}, "rooms", ["ART1", "BIO1"]),
        ({"department": "Arts", "in_room": "HALL"}, "list", ["ART1"]),
    ],
)
def test_an_old_address_leads_to_its_view(departments, draft, teammate, query, slug, shown):
    for path in ("", "edit/"):
        page = teammate.get(draft.get_absolute_url() + path, query)
        assert re.search(rf'id="view-{slug}"[^>]*aria-current', page.text)
    assert events(view(teammate, draft, **query)) == shown


def test_rooms_by_day_count_gaps_and_exams_that_go_on(office, viewer):  # noqa: F811
    html = view(viewer, office, view="rooms", day="Mon 7 Jan")
    assert re.findall(r"\d+ of 50 seats|50 seats free", html) == [
        "4 of 50 seats",
        "35 of 50 seats",
        "50 seats free",
    ]
    assert events(html) == ["WEB", "ART", "BIO"]  # the one without a room has a row of its own
    assert re.search(r'data-target="SHORT" data-room="HALL"', html)


def test_rooms_are_paged_and_narrowed(draft, viewer, monkeypatch):
    monkeypatch.setattr(rooms, "ROOMS_ON_A_PAGE", 1)
    for query, shown in [({}, "HALL"), ({"page": 2}, "LAB"), ({"find": "la"}, "LAB")]:
        html = view(viewer, draft, view="rooms", **query)
        assert re.findall(r'data-room="(\w+)"', html) == [shown] * 6


def test_a_long_season_is_paged_by_whole_days(draft, viewer, monkeypatch):
    monkeypatch.setattr(rooms, "SLOTS_ON_A_PAGE", 5)
    html = view(viewer, draft, view="rooms", find="hall", days=2)
    assert re.findall(r'data-target="(\w+)"', html) == ["P5", "P6"]
    assert "Wed 9 Jan, 09:00" in html


def test_a_room_offers_its_closing_to_schedulers_and_its_printout_to_all(draft, teammate, viewer):
    links = re.findall(r'href="(/[^"]*)"', view(teammate, draft, in_room="HALL"))
    *closings, printout = map(unescape, links)
    assert len(closings) == 3
    form = teammate.get(closings[1]).context["form"]
    assert (form["room"].value(), form["closed"].value()) == ("HALL", ["P3", "P4"])
    assertContains(viewer.get(printout), "Paper ART1")
    html = view(viewer, draft, in_room="HALL")
    assert "what-if" not in html
    assert "draggable" not in html


def test_a_department_keeps_its_name_as_text(departments, draft, viewer):
    html = view(viewer, draft, view="department")
    assert "<Earth>" not in html
    link = unescape(re.findall(r'href="(\?view=department[^"]*)"', html)[1])
    assertContains(viewer.get(draft.get_absolute_url() + link), "Life &amp; &lt;Earth&gt;</h2>")
    assert "There is no department “Law”" in view(viewer, draft, department="Law")


def test_a_crowded_sitting_leads_to_the_list_of_it(draft, teammate, monkeypatch):
    monkeypatch.setattr(calendars, "SHOWN_IN_A_SPOT", 0)
    move(draft, teammate.user, DAN1=Placement("P1", (("HALL", 1),)))
    link = re.search(
        r'href="(\?view=list[^"]*)"[^>]*> ?2 more', view(teammate, draft, in_room="HALL")
    )
    listed = teammate.get(draft.get_absolute_url() + unescape(link[1]))
    assert [line.entry.code for line in listed.context["lines"]] == ["ART1", "DAN1"]


def test_the_worst_off_come_first_and_their_troubles_are_marked(draft, teammate):
    move(draft, teammate.user, CHE1=Placement("P2", (("HALL", 2),)))
    html = view(teammate, draft, view="person")
    assert re.findall(r"person=(\w+)", html) == ["s3", "s1", "s2"]
    assert "A clash" in html
    own = view(teammate, draft, view="person", person="s1")
    assert "Two exams in a row</span> Paper ART1 · Paper BIO1" in own
    assert re.findall(r'class="entry ?(\w*)"', own) == ["troubled", "broken"]
    assert "No trouble" in view(teammate, draft, view="person", find="s5")


def test_a_person_behind_a_figure_leads_to_their_calendar(draft, viewer):
    page = viewer.get(f"{draft.get_absolute_url()}figures/back_to_back/")
    link = unescape(re.search(r'href="([^"]*)">s1</a>', page.text)[1])
    assertContains(viewer.get(link), "The timetable of s1")


def test_staff_and_cohorts_have_calendars(office, viewer):  # noqa: F811
    assert re.findall(r"person=(\w+)", view(viewer, office, view="person", role="staff")) == ["Lee"]
    assert events(view(viewer, office, view="person", person="Lee")) == ["ART", "WEB"]
    cohort = view(viewer, office, view="person", person="cohort Y1")
    assert events(cohort) == ["BIO", "WEB"]
    assert "Cohort of 30" in cohort


def test_viewers_see_no_trouble_that_comes_of_extra_time(
    plan,
    tight,  # noqa: F811
    store_timetable,
    teammate,
    viewer,
):
    first = release(store_timetable(), teammate)
    arrange(teammate, plan, "s1,25%,\n")
    timetable = updated(first)
    for query in (
        {"view": "person", "person": "s1"},
        {"view": "rooms"},
        {"view": "list"},
    ):
        assert "broken" in view(teammate, timetable, **query)
        assert not re.search("broken|too soon", view(viewer, timetable, **query))


def test_the_list_is_sorted_paged_and_ticked(draft, teammate, viewer, monkeypatch):
    monkeypatch.setattr(event_list, "PAGE_SIZE", 3)
    assert events(view(viewer, draft, view="list", sort="-title")) == ["DAN1", "CHE1", "BIO1"]
    assert events(view(viewer, draft, view="list", sort="-size", page=2)) == ["DAN1"]
    assert events(view(viewer, draft, view="list", sort="nonsense", page="x"))[0] == "ART1"
    assert 'data-tick="ART1"' in view(teammate, draft, view="list")
    assertNotContains(viewer.get(draft.get_absolute_url(), {"view": "list"}), "data-tick")


def test_an_exam_without_a_period_is_still_listed(departments, draft, teammate):
    move(draft, teammate.user, ART1=None)
    assert "Without a period" in view(teammate, draft, department="Arts")
    assert "Not placed" in view(teammate, draft, view="list")


@pytest.mark.parametrize("kind", ["classes", "sections", "roster"])
def test_every_view_of_another_kind_shows_a_subjects_own_events(institution, viewer, sent, kind):
    timetable = solve(sample(institution, kind))
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    for subjects in browsing_of(timetable.plan).subjects:
        index = subjects.index(problem, placements_of(timetable))
        name = min((name for name in index if index[name]), key=lambda name: len(index[name]))
        own = {problem.events[event].code for event in index[name]}
        chosen = {subjects.parameter: name}
        assert f"{subjects.parameter}=" in view(viewer, timetable, view=subjects.view)
        assert set(events(view(viewer, timetable, view=subjects.view, **chosen))) == own
        listed = events(view(viewer, timetable, view="list", **chosen))
        assert len(own & set(listed)) == len(listed) == min(len(own), event_list.PAGE_SIZE)


def test_meetings_at_once_stand_side_by_side():
    spans = [Span(9, 11, "long"), Span(9, 10, "a"), Span(10, 11, "b"), Span(11, 12, "after")]
    runs = [[[span.entry for span in lane] for lane in run] for run in _overlapping(spans)]
    assert runs == [[["long"], ["a", "b"]], [["after"]]]
