import pytest
from django.urls import reverse

from timetabler.accounts.models import Role
from timetabler.kinds.exams.lists import LISTS
from timetabler.kinds.exams.urls import plan_pages
from timetabler.plans import urls

PLAN_ROUTES = [
    each
    for each in (*urls.urlpatterns, *plan_pages)
    if each.callback.access.scope == "plan"
    and each.callback.access.role != Role.DEPARTMENT
    and each.default_args.get("tab", "exams") in LISTS
]
every_plan_route = pytest.mark.parametrize("route", PLAN_ROUTES, ids=lambda route: route.name)


def address(route, plan):
    known = {"plan_id": plan.pk, "exam_id": plan.exams.first().pk}
    known |= {"table": "rooms", "source": "exams", "slug": "merge"}
    if tab := route.default_args.get("tab"):
        known["row_id"] = LISTS[tab].rows(plan).first().pk
        if LISTS[tab].actions:
            known["slug"] = LISTS[tab].actions[-1].slug
    url = reverse(f"plans:{route.name}", kwargs={k: known[k] for k in route.pattern.converters})
    column = ""
    if route.name.endswith("_cell"):
        column = next(each.key for each in LISTS[tab].columns if each.edits)
    elif route.name.endswith("_set"):
        column = next(iter(LISTS[tab].settable))
    return f"{url}?row={known.get('row_id')}&column={column}"


@every_plan_route
def test_only_members_reach_a_plan(route, full_plan, client, outsider, teammate, viewer):
    url = address(route, full_plan)
    assert client.get(url).url.startswith("/sign-in/")
    assert outsider.get(url).status_code == outsider.post(url).status_code == 404
    assert teammate.get(url).status_code == (405 if route.name == "pin" else 200)
    reading = route.name in {"detail", "exam", "check", "check_summary", *LISTS} - {"arrangements"}
    assert viewer.get(url).status_code == viewer.post(url).status_code == (200 if reading else 403)


@pytest.mark.parametrize("name", ["new", "sample", "benchmark"])
def test_a_viewer_cannot_make_plans(name, viewer, institution):
    assert viewer.post(reverse(f"plans:{name}"), {"name": "Mine"}).status_code == 403
    assert not institution.plans.exists()


def test_the_list_holds_only_the_institutions_plans(plan, viewer, outsider):
    assert plan.name in viewer.get("/").text
    assert list(outsider.get("/").context["plans"]) == []


def test_an_exam_is_reached_only_through_its_own_plan(owner, plan, empty_plan):
    url = reverse("plans:exam", args=[empty_plan.pk, plan.exams.first().pk])
    assert owner.get(url).status_code == owner.post(f"{url}pin/").status_code == 404
