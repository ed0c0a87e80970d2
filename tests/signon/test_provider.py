"""The exchange with a real provider, and each answer that must be refused."""

import socket
import time
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

import pytest
import requests
from django.core.exceptions import ImproperlyConfigured
from joserfc.jwk import RSAKey
from pytest_django.asserts import assertContains, assertNotContains

from tests.web_fixtures import PageClient
from timetabler.environment import passwords_on, sign_on_provider
from timetabler.logs import without_secrets

OWNER = {"email": "owner@example.edu", "email_verified": True}
DESCRIPTION = "/.well-known/openid-configuration"
ENVIRONMENT = {
    "TIMETABLER_OIDC_ISSUER": "https://login.example.edu",
    "TIMETABLER_OIDC_CLIENT_ID": "timetabler",
    "TIMETABLER_OIDC_CLIENT_SECRET": "hush",
}


def assert_refused(browser, cause, caplog):
    assertContains(browser.page, "answer was refused", status_code=403)
    assert cause in caplog.text
    assert browser.get("/").status_code == 302


def test_the_request_has_a_state_a_nonce_and_a_challenge(provider, client):
    address = client.get("/sign-on/?again").url
    asked = dict(parse_qsl(urlsplit(address).query))
    assert address.startswith(f"{provider.url}/oauth2/authorize?")
    assert {"state", "nonce", "code_challenge"} <= set(asked)
    assert (asked["scope"], asked["prompt"]) == ("openid email profile", "login")
    assert "prompt" not in client.get("/sign-on/").url


@pytest.mark.parametrize(
    ("claim", "value"),
    [
        ("iss", "https://other.example.edu"),
        ("aud", "another-client"),
        ("nonce", "of another sign-in"),
        ("exp", 1_000_000_000),
    ],
)
def test_a_token_with_a_wrong_claim_is_refused(provider, owner, settings, caplog, claim, value):
    right = {"azp": settings.SIGN_ON.client_id, "exp": int(time.time()) + 60}
    assert provider.sign_in(**OWNER, **right).get("/").status_code == 200
    browser = provider.sign_in(**OWNER, **right | {claim: value})
    assert_refused(browser, "expired" if claim == "exp" else f"'{claim}'", caplog)


def test_a_provider_that_is_not_the_issuer_is_not_used(provider, client, caplog):
    provider.changes = {DESCRIPTION: {"issuer": "https://other.example.edu"}}
    assertContains(client.get("/sign-on/"), "answer was refused", status_code=403)
    assert "calls itself 'https://other.example.edu'" in caplog.text


def test_a_token_signed_with_another_key_is_refused(provider, owner, caplog):
    (key,) = requests.get(f"{provider.url}/jwks").json()["keys"]
    other = key | RSAKey.generate_key(2048).as_dict(private=False)
    provider.changes = {"/jwks": {"keys": [other]}}
    assert_refused(provider.sign_in(**OWNER), "bad_signature", caplog)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"/oauth2/token": {"id_token": None}}, "no ID token"),
        ({"/oauth2/token": {"id_token": "nonsense"}}, "decode_error"),
        ({"/userinfo": {"sub": "somebody else"}}, "different people"),
        ({"/jwks": {"keys": None}}, "keys"),
    ],
)
def test_a_faulty_answer_is_refused(provider, owner, caplog, changes, cause):
    provider.changes = changes
    assert_refused(provider.sign_in(**OWNER), cause, caplog)


def test_a_wrong_secret_is_explained_in_the_log_without_showing(provider, owner, settings, caplog):
    settings.SIGN_ON = replace(settings.SIGN_ON, client_secret="mistyped-secret")
    assert_refused(provider.sign_in(**OWNER), "invalid_client", caplog)
    assert "mistyped-secret" not in caplog.text + repr(settings.SIGN_ON)


def test_the_way_back_works_once_and_only_in_the_browser_that_left(provider, owner, client):
    way_back = provider.way_back(client, **OWNER)
    assertContains(PageClient().get(way_back), "has expired", status_code=400)
    assertContains(client.get(way_back.replace("state=", "state=x")), "expired", status_code=400)
    assert client.get(way_back).url == "/"
    assertContains(client.get(way_back), "has expired", status_code=400)


def test_cancelling_at_the_provider(provider, client):
    denied = requests.post(client.get("/sign-on/").url, {"action": "deny"}, allow_redirects=False)
    assertContains(client.get(denied.headers["Location"]), "cancelled", status_code=403)


def test_a_provider_that_is_down_leaves_passwords_working(provider, owner, client, settings):
    way_back = provider.way_back(client, **OWNER)
    with socket.socket() as closed:  # held, but not listening
        closed.bind(("127.0.0.1", 0))
        issuer = f"http://127.0.0.1:{closed.getsockname()[1]}"
        settings.SIGN_ON = replace(settings.SIGN_ON, issuer=issuer)
        assertContains(client.get("/sign-on/"), "is not answering", status_code=502)
        assertContains(client.get(way_back), "is not answering", status_code=502)
        assertContains(client.get("/sign-in/"), "Sign in with Example ID")
        client.post("/sign-in/", {"username": "owner@example.edu", "password": "a long password"})
    assert client.get("/").status_code == 200


def test_without_a_provider_the_pages_say_so(client, owner):
    assertNotContains(client.get("/sign-in/"), "/sign-on/")
    assertContains(client.get("/sign-in/"), "single sign-on is not set up")
    assertContains(client.get("/sign-on/"), "Single sign-on is not set up", status_code=404)
    assertContains(owner.get("/institution/sign-on/"), "TIMETABLER_OIDC_ISSUER")


def test_the_one_time_code_stays_out_of_the_log():
    line = "GET /sign-on/return/?code=abc&state=def HTTP/1.1"
    assert without_secrets(line) == "GET /sign-on/return/?[hidden] HTTP/1.1"


def test_the_environment_names_the_provider():
    provider = sign_on_provider(ENVIRONMENT | {"TIMETABLER_OIDC_SCOPES": "email, student"})
    assert provider.scopes == ("openid", "email", "profile", "student")
    assert passwords_on({}, provider)
    assert not passwords_on({"TIMETABLER_PASSWORDS": "off"}, provider)
    assert sign_on_provider(dict.fromkeys(ENVIRONMENT, "")) is None


@pytest.mark.parametrize(
    ("environment", "words"),
    [
        (ENVIRONMENT | {"TIMETABLER_OIDC_CLIENT_ID": ""}, "also needs TIMETABLER_OIDC_CLIENT_ID"),
        (ENVIRONMENT | {"TIMETABLER_OIDC_ISSUER": "http://login.example.edu"}, "may use http"),
        (ENVIRONMENT | {"TIMETABLER_OIDC_ISSUER": "login.example.edu"}, "must be like"),
        (ENVIRONMENT | {"TIMETABLER_PASSWORDS": "no"}, "on or off"),
        ({"TIMETABLER_PASSWORDS": "off"}, "nobody could sign in"),
    ],
)
def test_a_faulty_environment_is_explained(environment, words):
    with pytest.raises(ImproperlyConfigured, match=words):
        passwords_on(environment, sign_on_provider(environment))
