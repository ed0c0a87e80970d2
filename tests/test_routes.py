"""Every route, as each kind of visitor. A new one fails here until it declares who may use it."""

import re
from urllib.parse import urlencode
from uuid import uuid4

import pytest
from django.apps import apps
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from tests.api.programs import Program, error_of
from tests.department_fixtures import SCIENCE, ask, comment, decide
from timetabler.accounts import membership
from timetabler.accounts.models import Role
from timetabler.api import tokens
from timetabler.departments import consulting
from timetabler.kinds.exams.lists import LISTS
from timetabler.plans.kinds import all_kinds, kind_of
from timetabler.publishing.releasing import publish

PUBLIC = {
    *(
        f"accounts:{name}"
        for name in ["setup", "join", "sign_in", "sign_out", "forgotten", "reset"]
    ),
    *(f"publishing:{name}" for name in ("public", "personal", "calendar")),
    "publishing:picker",
    "publishing:picked_calendar",
    "link_requests:ask",
    "signon:start",
    "signon:finish",
    "healthz",
}
# To the pages of the present timetable, or to the list of plans.
LEADING_ON = {"plans:timetable", "plans:reports", "departments:home"}
BY_ID = {"accounts:change_member", "accounts:departments", "accounts:withdraw", "tokens:revoke"}
FOR_EVERY_MEMBER = {"accounts:password", "plans:list", "departments:home"}
OF_A_REQUEST = {"departments:change", "departments:withdraw"}
OF_A_DEPARTMENT = {
    *(f"departments:{name}" for name in ("events", "own_requests", "ask", "suggest", "timetable")),
    *OF_A_REQUEST,
    "plans:periods_asked",
}
FOR_VIEWERS = {
    *[
        "queue",
        "exports:download",
        "runs:detail",
        "runs:events",
        "runs:progress",
        "runs:best",
        "editing:history",
        "workspace:news",
        "browsing:search",
        "workspace:parts",
        "publishing:drift",
        "publishing:timetable_drift",
        "timetables:advice",
    ],
    *["reports:index", "reports:report", "reports:print"],
    *(f"timetables:{name}" for name in ("detail", "breaches", "figure", "download")),
    *(f"plans:{name}" for name in ["detail", "exam", "courses", "check", "check_summary"]),
    *(f"plans:{name}" for name in ("timetables", "compare", "releases")),
    *(f"plans:{name}" for name in ("solve", "timetable", "reports", "next", "states")),
    *(f"plans:{tab}" for kind in all_kinds() for tab in kind.lists if tab != "arrangements"),
}
OF_OTHER_KINDS = {f"plans:{t}" for k in all_kinds() for t in k.lists if t not in LISTS}
OF_OTHER_KINDS.add("plans:courses")
CODES_ONLY = [{"name": "code", "heading": "", "text": ""}]

# The API's routes: those that need no token, and each other with the least role of each method.
OPEN_IN_THE_API = {"api:openapi-json": 200, "api:api-root": 404, "api:unknown": 404}
API = {
    "api:plans": {"get": Role.VIEWER},
    "api:plan": {"get": Role.VIEWER},
    "api:uploads": {"post": Role.SCHEDULER},
    "api:upload": {"get": Role.SCHEDULER},
    "api:runs": {"get": Role.VIEWER, "post": Role.SCHEDULER},
    "api:run": {"get": Role.VIEWER},
    "api:stop_run": {"post": Role.SCHEDULER},
    "api:releases": {"get": Role.VIEWER, "post": Role.SCHEDULER},
    "api:publishing": {"get": Role.SCHEDULER},
    "api:release": {"get": Role.VIEWER},
    "api:events": {"get": Role.VIEWER},
    "api:differences": {"get": Role.VIEWER},
    "api:people_affected": {"get": Role.VIEWER},
    "api:person": {"get": Role.VIEWER},
    "api:layouts": {"get": Role.VIEWER},
    "api:export": {"get": Role.VIEWER},
}


def walk(patterns, namespace="", arguments=()):
    for each in patterns:
        names = (*arguments, *each.pattern.converters)
        if isinstance(each, URLResolver):
            inner = f"{each.namespace}:" if each.namespace else namespace
            yield from walk(each.url_patterns, inner, names)
        else:
            yield f"{namespace}{each.name}", names, each.callback


def everything_stored():
    models = (m for m in apps.get_models() if m.__module__.startswith("timetabler."))
    return {model: list(model.objects.order_by("pk").values()) for model in models}


@pytest.fixture
def routes(plan, draft, start, owner, teammate):
    plan.name = "Winter finals"
    plan.save()
    publish(draft, owner.user, after=0, note="", override=False)
    membership.invite(owner.user.member, "new@example.edu", Role.VIEWER)
    layout = plan.institution.layouts.create(kind=plan.kind, name="Codes", columns=CODES_ONLY)
    known = {
        "layout_id": layout.pk,
        "token_id": Program(owner, Role.VIEWER, name="Secret portal").token.pk,
        "plan_id": plan.pk,
        "timetable_id": draft.pk,
        "number": start().number,
        "exam_id": plan.exams.first().pk,
        "member_id": teammate.user.member.pk,
        "invitation_id": plan.institution.invitations.get().pk,
        "upload_id": uuid4(),
        "rule": "back_to_back",
        "slug": "by-date",
        "by": "master",
    }
    query = f"?before={draft.pk}&after={draft.pk}&format=csv"
    return [
        (name, view, reverse(name, kwargs={each: known.get(each, 1) for each in arguments}) + query)
        for name, arguments, view in walk(get_resolver().url_patterns)
        if not name.startswith("api:")
    ]


def test_every_route_keeps_to_its_declared_rule(routes, plan, client, outsider, viewer, teammate):
    assert [name for name, view, _ in routes if not hasattr(view, "access")] == []
    assert {name for name, view, _ in routes if view.access.scope == "public"} == PUBLIC
    assert {name for name, view, _ in routes if view.access.role == Role.VIEWER} == FOR_VIEWERS
    before = everything_stored()
    for name, view, url in routes:
        for method in () if name in PUBLIC else ("get", "post"):
            assert getattr(client, method)(url).url.startswith("/sign-in/"), name
            theirs = getattr(outsider, method)(url)
            if view.access.scope == "plan" or (method == "post" and name in BY_ID):
                assert theirs.status_code == 404, name
            elif theirs.status_code == 200:
                for secret in (
                    plan.name,
                    "example.edu&gt;",
                    "teammate@",
                    "new@example",
                    "Secret portal",
                ):
                    assert secret not in theirs.text, name
            elif theirs.status_code == 302:  # they have made a sample plan of their own
                outsider.user.member.institution.plans.all().delete()
            may_open = name in FOR_VIEWERS or name in FOR_EVERY_MEMBER
            expected = 404 if name in OF_OTHER_KINDS else 200 if may_open else 403
            answer = getattr(viewer, method)(url, follow=name in LEADING_ON)
            assert answer.status_code == expected, name
            if view.access.role == Role.ADMINISTRATOR:
                assert getattr(teammate, method)(url).status_code == 403, name
    assert everything_stored() == before


def test_a_student_who_has_signed_in_reaches_only_their_own_timetable(
    routes, provider, student_claim, client
):
    student = provider.sign_in(number="s5", home="example.edu")
    own = {name for name, view, _ in routes if view.access.scope == "student"}
    assert own == {"signon:timetable", "signon:plan_timetable"}
    before = everything_stored()
    for name, _, url in routes:
        if name in own:
            assert re.findall(r"Paper (\w+)", student.get(url).text) == ["DAN1"]
        elif name not in PUBLIC:
            for method in ("get", "post"):
                answer, strangers = getattr(student, method)(url), getattr(client, method)(url)
                assert answer.status_code in (302, 401), name
                assert answer.get("Location") == strangers.get("Location"), name
    assert student.get("/student/").status_code == 200
    assert everything_stored() == before


@pytest.fixture
def heard_from_science(opened, science, teammate, store_timetable):
    """Science has an accepted and a waiting request, and a comment on a newly shared draft."""
    opened.exams.filter(code="BIO1").update(staff=["Dr Private"])
    ask(science, opened, exams="BIO1\nART1", kind="different_days", reason="Private reason")
    decide(teammate, opened.requests.get(), reply="Private reply")
    ask(science, opened, exams="CHE1", reason="Private reason")
    consulting.share(store_timetable(), teammate.user)
    comment(science, opened, "BIO1", "Private comment")
    assert (opened.requests.count(), opened.comments.count()) == (2, 1)


def test_a_department_reaches_only_its_own_pages(routes, heard_from_science, arts):
    open_to_it = {name for name, view, _ in routes if view.access.role == Role.DEPARTMENT}
    assert open_to_it == FOR_EVERY_MEMBER | OF_A_DEPARTMENT
    before = everything_stored()
    for name, view, url in routes:
        for method in () if name in PUBLIC else ("get", "post"):
            answer = getattr(arts, method)(url, follow=name in open_to_it)
            if name in open_to_it:
                assert answer.status_code in (200, 404, 405), name
            elif view.access.scope in ("plan", "institution"):
                assert answer.status_code == 403, name
            else:  # for students or programs, to whom a member is a stranger
                assert answer.status_code in (302, 401, 403), name
            assert not re.search(r"\bs[1-5]\b(?![ .,-]*\d)|Private|Science", answer.text), name
    assert everything_stored() == before


def test_a_department_cannot_guess_its_way_to_anothers_pages(
    routes, plan, heard_from_science, arts, science
):
    own = f"/plans/{plan.pk}/department/"
    before = everything_stored()
    for name, _, url in routes:
        if name in OF_A_DEPARTMENT:
            url = f"{url}&{urlencode({'department': SCIENCE})}"
            assert (arts.get(url).status_code, arts.post(url).status_code) == (404, 404), name
    for asked in plan.requests.all():
        url = f"{own}requests/{asked.pk}/"
        assert science.get(url, follow=True).status_code == 200
        answers = [arts.get(url), arts.post(url), arts.post(f"{url}withdraw/")]
        assert [answer.status_code for answer in answers] == [404, 404, 404]
    for source in kind_of(plan).suggestions:
        expected = 200 if source in ("exams", "rooms") else 404
        assert arts.get(f"{own}suggest/{source}/").status_code == expected, source
    suggested = arts.get(f"{own}suggest/exams/").json()["suggestions"]
    assert suggested == [[code, f"Paper {code}"] for code in ("ART1", "DAN1", "BIO1", "CHE1")]
    assert everything_stored() == before


def test_a_token_opens_no_page(routes, owner):
    program = Program(owner, Role.SCHEDULER)
    for name, view, url in routes:
        if view.access.scope != "public":
            assert program.get(url).url.startswith("/sign-in/"), name


def test_every_route_of_the_api_keeps_to_its_role(routes, plan, draft, client, owner, outsider):
    publish(draft, owner.user, after=1, note="", override=False)
    scheduler, viewer = Program(owner, Role.SCHEDULER), Program(owner, Role.VIEWER)
    theirs, revoked = Program(outsider, Role.SCHEDULER), Program(owner, Role.SCHEDULER)
    tokens.revoke(owner.user.member, revoked.token)
    wrong = Client(headers={"Authorization": f"Bearer {scheduler.secret[:8]}"})
    for program in (scheduler, viewer, theirs):
        program.read("/api/v1/plans")  # which notes that the token is in use
    rooms = {"rooms.csv": "room,seats\nHALL,10\n"}
    upload = scheduler.upload(plan, rooms, mode="add", dry_run="true").json()["url"]
    known = {
        "plan_id": plan.pk,
        "upload_id": upload.rpartition("/")[2],
        "layout_id": plan.institution.layouts.get().pk,
        "release": "live",
        "code": "s1",
    }
    bodies = {"api:runs": {"seconds": 5}, "api:releases": {"timetable": draft.pk}}
    urls = {
        name: reverse(name, kwargs={each: known.get(each, 1) for each in arguments})
        for name, arguments, _ in walk(get_resolver().url_patterns)
        if name.startswith("api:")
    }
    assert urls.keys() == API.keys() | OPEN_IN_THE_API.keys()
    assert {name: client.get(urls[name]).status_code for name in OPEN_IN_THE_API} == OPEN_IN_THE_API

    def call(caller, name, method):
        if (name, method) == ("api:uploads", "post"):
            return Program.upload(caller, plan, rooms, mode="add")
        if method == "post":
            return caller.post(urls[name], bodies.get(name, {}), content_type="application/json")
        return getattr(caller, method)(urls[name])

    before = everything_stored()
    for name, roles in API.items():
        for method in {"get", "post", "put", "patch", "delete"} - roles.keys():
            error_of(call(scheduler, name, method), 405)
        for method, role in roles.items():
            for stranger in (client, owner, wrong, revoked):  # the owner has only a session
                error_of(call(stranger, name, method), 401)
            if name == "api:plans":
                assert theirs.read(urls[name])["items"] == []
            else:
                error_of(call(theirs, name, method), 404)
            assert call(viewer, name, method).status_code == (200 if role == Role.VIEWER else 403)
            if method == "get":
                assert call(scheduler, name, method).status_code == 200, name
    assert everything_stored() == before

    posts = [name for name, roles in API.items() if "post" in roles]
    assert [call(scheduler, name, "post").status_code for name in posts] == [200, 202, 200, 201]

    plan.institution.plans.update(schedulers_only=True)
    for name, roles in API.items():
        if "get" in roles and name != "api:plans":
            error_of(call(viewer, name, "get"), 403)


def test_no_route_takes_a_post_without_its_csrf_token(routes, owner):
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(owner.user)
    assert [name for name, _, url in routes if strict.post(url).status_code != 403] == []


def test_pages_allow_no_inline_script(client, db):
    policy = client.get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
