"""A release as an earlier version left it."""

from tests.examday.test_examday import release
from timetabler.publishing.models import Publication


def publish_without_staff_links(plan, store_timetable, client):
    """Lee attends ART1, and has no link."""
    with plan.changing():
        plan.exams.filter(code="ART1").update(staff=["Lee"])
    release(store_timetable(), client)
    plan.links.get(person="Lee").delete()
    Publication.objects.update(has_all_links=False)
