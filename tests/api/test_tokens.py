"""Making and revoking tokens, and what the logs say of them."""

import re

from pytest_django.asserts import assertContains, assertNotContains

from tests.api.programs import at, error_of
from tests.test_routes import everything_stored
from timetabler.logs import without_secrets


def test_a_token_is_shown_once_and_works_until_it_is_revoked(owner, client, plan):
    made = owner.post("/tokens/", {"name": "Portal <b>", "role": "viewer"})
    secret = re.search(r'id="token">(\w+)<', made.text)[1]
    assert "no-store" in made["Cache-Control"]
    assert secret not in str(everything_stored())
    assert secret not in without_secrets(f"Bearer {secret}")
    listed = owner.get("/tokens/")
    assertNotContains(listed, secret)
    assertContains(listed, "Portal &lt;b&gt;")
    assertContains(listed, "Never")

    headers = {"Authorization": f"Bearer {secret}"}
    assert client.get(at(plan), headers=headers).json()["name"] == plan.name
    assertNotContains(owner.get("/tokens/"), "Never")

    revoke = f"/tokens/{plan.institution.tokens.get().pk}/revoke/"
    assertContains(owner.get(revoke), "Revoke token")
    assert client.get(at(plan), headers=headers).status_code == 200
    assertContains(owner.post(revoke, follow=True), "Revoked")
    error_of(client.get(at(plan), headers=headers), 401)
    assert list(plan.institution.entries.order_by("pk").values_list("text", flat=True)) == [
        f"Made the token “Portal <b>” ({secret[:8]}), as viewer.",
        f"Revoked the token “Portal <b>” ({secret[:8]}).",
    ]


def test_no_token_is_an_administrator_or_a_member(owner, sync):
    refused = owner.post("/tokens/", {"name": "Root", "role": "administrator"})
    assertContains(refused, "Select a valid choice")
    assertNotContains(owner.get("/members/"), "Nightly sync")
    assert not sync.token.user.is_active
    assert not sync.token.user.has_usable_password()


def test_the_history_and_the_audit_log_name_the_token(sync, owner, plan):
    sync.upload(plan, {"rooms.csv": "room,seats\nGYM,80\n"}, mode="add")
    assertContains(owner.get(f"{plan.get_absolute_url()}history/"), "Nightly sync (API)")
    entry = plan.institution.entries.get(activity="import")
    assert entry.who == f"Nightly sync (API) <token {sync.secret[:8]}>"
