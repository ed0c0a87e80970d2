"""Every route, as each kind of visitor. A new one fails here until it declares who may use it."""

import re
from uuid import uuid4

import pytest
from django.apps import apps
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from timetabler.accounts import membership
from timetabler.accounts.models import Role
from timetabler.kinds.exams.lists import LISTS
from timetabler.plans.kinds import all_kinds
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
LEADING_ON = {"plans:timetable", "plans:reports"}  # to the pages of the present timetable
BY_ID = {"accounts:change_member", "accounts:withdraw"}
FOR_VIEWERS = {
    *[
        "accounts:password",
        "queue",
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
    *(f"plans:{name}" for name in ["list", "detail", "exam", "check", "check_summary"]),
    *(f"plans:{name}" for name in ("timetables", "compare", "releases")),
    *(f"plans:{name}" for name in ("solve", "timetable", "reports", "next", "states")),
    *(f"plans:{tab}" for kind in all_kinds() for tab in kind.lists if tab != "arrangements"),
}
OF_OTHER_KINDS = {f"plans:{t}" for k in all_kinds() for t in k.lists if t not in LISTS}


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
    known = {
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
                for secret in (plan.name, "example.edu&gt;", "teammate@", "new@example"):
                    assert secret not in theirs.text, name
            elif theirs.status_code == 302:  # they have made a sample plan of their own
                outsider.user.member.institution.plans.all().delete()
            expected = 404 if name in OF_OTHER_KINDS else 200 if name in FOR_VIEWERS else 403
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


def test_no_route_takes_a_post_without_its_csrf_token(routes, owner):
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(owner.user)
    assert [name for name, _, url in routes if strict.post(url).status_code != 403] == []


def test_pages_allow_no_inline_script(client, db):
    policy = client.get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
