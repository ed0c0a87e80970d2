"""The settings that come from the addresses of the site and of the services that it uses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured
from redis.connection import parse_url

MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
LOOPBACK = ("localhost", "127.0.0.1", "::1")
USUAL_SCOPES = ("openid", "email", "profile")


@dataclass(frozen=True, kw_only=True)
class Provider:
    """An OpenID Connect provider, and this site's registration with it."""

    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    name: str  # as in "Sign in with ..."
    scopes: tuple[str, ...]
    verified_claim: str  # which says that the address is verified


def site_host(url: str) -> str:
    """Return the host of the site's address, which must have no path."""
    site = urlsplit(url)
    if site.scheme not in ("http", "https") or not site.hostname or site.path:
        raise ImproperlyConfigured("TIMETABLER_URL must be like https://timetable.example.edu.")
    return site.hostname


def checked_redis_url(url: str) -> str:
    """Return the broker's address if redis-py can read it."""
    try:
        parse_url(url)
    except ValueError as error:
        raise ImproperlyConfigured(f"REDIS_URL cannot be read: {error}") from error
    return url


def mail_rate(text: str) -> int:
    """Return how many messages may be sent in a minute."""
    if not text.strip().isdecimal() or int(text) < 1:
        raise ImproperlyConfigured(
            f"TIMETABLER_EMAIL_PER_MINUTE must be a whole number, 1 or more, and not {text!r}."
        )
    return int(text)


def mail_settings(url: str) -> dict[str, Any]:
    """Return Django's EMAIL_ settings for a mail server's address."""
    server = urlsplit(url)
    if server.scheme not in MAIL_PORTS or not server.hostname:
        schemes = ", ".join(f"{each}://" for each in MAIL_PORTS)
        raise ImproperlyConfigured(
            f"TIMETABLER_EMAIL_URL must name a host, after one of {schemes}."
        )
    return {
        "EMAIL_HOST": server.hostname,
        "EMAIL_PORT": server.port or MAIL_PORTS[server.scheme],
        "EMAIL_HOST_USER": unquote(server.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(server.password or ""),
        "EMAIL_USE_TLS": server.scheme == "smtp+tls",
        "EMAIL_USE_SSL": server.scheme == "smtps",
        "EMAIL_TIMEOUT": 15,
    }


def sign_on_provider(environment: Mapping[str, str]) -> Provider | None:
    """Return the provider that the environment names, if any, without contacting it."""

    def given(name: str) -> str:
        return environment.get(f"TIMETABLER_OIDC_{name}", "").strip()

    needed = ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")
    missing = [f"TIMETABLER_OIDC_{name}" for name in needed if not given(name)]
    if len(missing) == len(needed):
        return None
    if missing:
        raise ImproperlyConfigured(f"Single sign-on also needs {' and '.join(missing)}.")
    if not _is_issuer(given("ISSUER")):
        raise ImproperlyConfigured(
            "TIMETABLER_OIDC_ISSUER must be like https://login.example.edu, without /.well-known/. "
            "Only a provider on this computer may use http."
        )
    more_scopes = given("SCOPES").replace(",", " ").split()
    return Provider(
        issuer=given("ISSUER"),
        client_id=given("CLIENT_ID"),
        client_secret=given("CLIENT_SECRET"),
        name=given("NAME") or "your university account",
        scopes=tuple(dict.fromkeys([*USUAL_SCOPES, *more_scopes])),
        verified_claim=given("VERIFIED_CLAIM") or "email_verified",
    )


def passwords_on(environment: Mapping[str, str], provider: Provider | None) -> bool:
    choice = environment.get("TIMETABLER_PASSWORDS", "").strip().lower() or "on"
    if choice not in ("on", "off"):
        raise ImproperlyConfigured("TIMETABLER_PASSWORDS must be on or off.")
    if choice == "off" and provider is None:
        raise ImproperlyConfigured(
            "TIMETABLER_PASSWORDS is off and single sign-on is not set up, so nobody could sign in."
        )
    return choice == "on"


def _is_issuer(url: str) -> bool:
    try:
        issuer = urlsplit(url)
    except ValueError:
        return False
    if not issuer.hostname or issuer.query or "/.well-known/" in issuer.path:
        return False
    return issuer.scheme == "https" or (issuer.scheme == "http" and issuer.hostname in LOOPBACK)
