import pytest
from pytest_django.asserts import assertContains, assertNotContains

from timetabler.timetables import views

PAGES = ["", "broken-rules/", "figures/back_to_back/", "figures/split/", "download.csv"]


@pytest.mark.parametrize("page", PAGES)
def test_only_members_see_a_timetable(page, store_timetable, client, outsider, viewer, empty_plan):
    timetable = store_timetable()
    url = timetable.get_absolute_url() + page
    assert [each.get(url).status_code for each in (client, outsider, viewer)] == [302, 404, 200]
    elsewhere = f"/plans/{empty_plan.pk}/timetables/{timetable.pk}/{page}"
    assert viewer.get(elsewhere).status_code == 404


def test_a_figure_leads_to_its_students(store_timetable, viewer):
    url = store_timetable().get_absolute_url()
    assertContains(viewer.get(url), "Every hard rule is kept")
    listing = viewer.get(url + "figures/back_to_back/")
    assertContains(listing, "1 student has two exams in a row")
    assertContains(listing, "Mon 7 Jan 2030, 14:00")
    assert [row.person for row in listing.context["page"]] == ["s1"]
    assert viewer.get(url + "figures/nonsense/").status_code == 404


def test_a_list_is_paged_and_searched(store_timetable, viewer, monkeypatch):
    monkeypatch.setattr(views, "PAGE_SIZE", 2)
    url = store_timetable().get_absolute_url() + "figures/proximity/"
    assert len(viewer.get(url, {"page": 2}).context["page"]) == 1
    assert [v.events for v in viewer.get(url, {"q": "S3"}).context["page"]] == [("BIO1", "CHE1")]


def test_a_clash_is_marked_with_its_student_wherever_it_shows(store_timetable, viewer):
    url = store_timetable(BIO1="P1").get_absolute_url()
    page = viewer.get(url)
    assertContains(page, "Hard rules are broken in 1 place")
    assertNotContains(page, "Every hard rule is kept")
    assertContains(page, "✕ 2 break a rule")
    assertContains(viewer.get(url, {"slot": "P1"}), "Breaks a hard rule:", count=2)
    assertContains(viewer.get(url + "broken-rules/"), "Affects s1")
    assert "breaks-hard-rules" in viewer.get(url + "download.csv")["Content-Disposition"]


def test_users_text_stays_text(plan, store_timetable, viewer):
    plan.exams.filter(code="ART1").update(title="=1+1<script>")
    plan.name = 'Jan"\r\n/exams'
    plan.save()
    url = store_timetable().get_absolute_url()
    assertNotContains(viewer.get(url, {"event": "ART1"}), "1<script>")
    download = viewer.get(url + "download.csv")
    assert download["Content-Disposition"] == 'attachment; filename="jan-exams-run-1.csv"'
    assertContains(download, "ART1,P1,HALL,2,2030-01-07,09:00,'=1+1")


def test_the_list_offers_to_compare_the_two_newest_timetables(plan, store_timetable, viewer):
    _, older, newer = (store_timetable() for _ in range(3))
    page = viewer.get(f"{plan.get_absolute_url()}timetables/")
    assert (page.context["before"], page.context["after"]) == (older, newer)
