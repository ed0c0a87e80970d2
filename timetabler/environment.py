"""The settings that come from the addresses of the site, its mail server and its broker."""

from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured
from redis.connection import parse_url

MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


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
