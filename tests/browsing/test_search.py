"""The workspace's search box, and the choosers that share its address."""

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from timetabler.browsing import finding


@pytest.fixture
def named(plan):
    plan.exams.filter(code="ART1").update(title="Labour & <Théâtre>", department="Drama")


def search(client, timetable, text, **more):
    return client.get(f"{timetable.get_absolute_url()}search/", {"q": text, **more})


def addresses(response):
    return [hit.address for sort in response.context["found"] for hit in sort.hits]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("theat", ["?view=season&slot=P1&event=ART1"]),
        ("bio 1", ["?view=season&slot=P2&event=BIO1"]),
        ("dram", ["?view=department&department=Drama"]),
        ("S3", ["?view=person&person=s3"]),
        ("lab", ["?view=rooms&in_room=LAB", "?view=season&slot=P1&event=ART1"]),
        ("", []),
        ("(\0[", []),
    ],
)
def test_what_is_found_and_where_it_leads(named, draft, viewer, text, found):
    assert addresses(search(viewer, draft, text)) == found


def test_titles_and_queries_stay_text(named, draft, viewer):
    assertContains(search(viewer, draft, "labour"), "Labour &amp; &lt;Théâtre&gt;")
    nothing = search(viewer, draft, "<script>")
    assertContains(nothing, "Nothing matches")
    assertNotContains(nothing, "<script>")


def test_more_exams_than_fit_lead_to_the_list(draft, viewer, monkeypatch):
    monkeypatch.setattr(finding, "MOST_EVENTS", 1)
    found = search(viewer, draft, "paper")
    assert addresses(found) == ["?view=season&slot=P2&event=BIO1", "?view=list&find=paper"]
    assertContains(found, "All 4 exams")


def test_a_chooser_offers_its_own_subjects_before_anything_is_typed(draft, viewer):
    found = addresses(search(viewer, draft, "", only="rooms"))
    assert found == ["?view=rooms&in_room=HALL", "?view=rooms&in_room=LAB"]
