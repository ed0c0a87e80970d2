"""What holds for every route: the description, paging, and the shape of errors."""

import json
import re

import pytest

from tests.api.programs import at, error_of
from timetabler.api.v1 import plans


def test_the_description_is_whole(client):
    described = client.get("/api/v1/openapi.json").json()
    operations = [each for path in described["paths"].values() for each in path.values()]
    named = set(re.findall(r"#/components/schemas/(\w+)", json.dumps(described)))
    assert named <= described["components"]["schemas"].keys()
    assert len({each["operationId"] for each in operations}) == len(operations)
    assert all(each["security"] and each["description"] for each in operations)
    assert all("default" in each["responses"] for each in operations)


def test_the_manual_lists_every_route(client, settings):
    manual = (settings.ASSET_DIR / "docs/api.md").read_text()
    listed = set(re.findall(r"^\| `(GET|POST) (\S+)`", manual, re.MULTILINE))
    described = {
        (method.upper(), re.sub(r"{\w+}", "X", path.removeprefix("/api/v1")))
        for path, methods in client.get("/api/v1/openapi.json").json()["paths"].items()
        for method in methods
    }
    assert {(method, re.sub("[A-Z]+", "X", path)) for method, path in listed} == described


def test_a_list_is_paged(portal, institution):
    for name in "ABCDE":
        institution.plans.create(name=name)
    pages = [portal.read("/api/v1/plans", limit=2)]
    while pages[-1]["next"]:
        pages.append(portal.get(pages[-1]["next"]).json())
    assert ["".join(each["name"] for each in page["items"]) for page in pages] == ["AB", "CD", "E"]
    assert {page["count"] for page in pages} == {5}


def test_a_plan_for_schedulers_is_kept_from_a_viewer(plan, portal, sync):
    plan.schedulers_only = True
    plan.save()
    assert portal.read("/api/v1/plans")["items"] == []
    assert error_of(portal.get(at(plan)), 403)[0] == "Only schedulers can open this plan."
    assert sync.read("/api/v1/plans")["items"][0]["name"] == plan.name


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("/runs", {}, "seconds"),
        ("/runs", {"seconds": 0}, "seconds"),
        ("/runs", {"seconds": 5, "secnods": 5}, "secnods"),
        ("/runs", {"seconds": 5, "method": "guesswork"}, "method"),
        ("/runs", {"seconds": 5, "threads": 0}, "threads"),
        ("/runs", {"seconds": 5, "repair": True}, "start_from"),
        ("/runs", {"seconds": 5, "start_from": 10**30}, "start_from"),
        ("/runs?seed=1", {"seconds": 5}, "seed"),
        ("/releases", {"timetable": 0}, "timetable"),
        ("/releases", {"timetable": 1, "note": "\0"}, "note"),
    ],
)
def test_a_bad_request_names_its_field(sync, plan, path, body, field):
    _, details = error_of(sync.send(at(plan, path), **body), 422)
    assert [each["field"] for each in details] == [field]
    assert not plan.runs.exists()


def test_every_other_error_has_the_same_shape(sync, plan, monkeypatch):
    error_of(sync.get("/api/v1/"), 404)
    error_of(sync.post("/api/v1/nothing/here"), 404)
    error_of(sync.get(f"/api/v1/plans/{10**30}"), 404)
    error_of(sync.get(at(plan, "/releases/live")), 404)
    error_of(sync.get(at(plan, "/releases/newest")), 422)
    error_of(sync.get("/api/v1/plans?limit=1001"), 422)
    error_of(sync.post(at(plan, "/runs"), "{", content_type="application/json"), 400)
    error_of(sync.generic("POST", at(plan, "/uploads"), "x", "multipart/form-data"), 400)
    assert error_of(sync.delete(at(plan)), 405)[0] == "This takes GET."
    monkeypatch.setattr(plans, "working_draft", lambda plan: 1 / 0)
    assert "server's log" in error_of(sync.get(at(plan)), 500)[0]
