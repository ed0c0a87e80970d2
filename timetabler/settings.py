"""Django's settings. Whatever differs between installations comes from the environment."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any

import dj_database_url
import platformdirs

from timetabler import registry
from timetabler.environment import (
    checked_redis_url,
    mail_rate,
    mail_settings,
    passwords_on,
    sign_on_provider,
    site_host,
)
from timetabler.secret_key import stored_secret_key

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
ASSET_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent

DATA_DIR = Path(
    os.environ.get("TIMETABLER_DATA_DIR") or platformdirs.user_data_dir("timetabler")
).resolve()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

SECRET_KEY = os.environ.get("TIMETABLER_SECRET_KEY") or stored_secret_key(DATA_DIR)
DEBUG = False
ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    *os.environ.get("TIMETABLER_HOSTS", "").replace(",", " ").split(),
]
# The port is the Compose file's, which cannot build this address: Compose 1 nests no variables.
LOCAL_URL = f"http://127.0.0.1:{os.environ.get('TIMETABLER_PORT') or 8000}"
SITE_URL = (os.environ.get("TIMETABLER_URL") or LOCAL_URL).rstrip("/")
ALLOWED_HOSTS.append(site_host(SITE_URL))
if SITE_URL.startswith("https:"):
    # A proxy in front ends TLS, and says so.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 86400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
# A page's address may be a secret link, which a proxy would log as the referrer of its styles.
SECURE_REFERRER_POLICY = "strict-origin"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

MAIL_CONFIGURED = bool(os.environ.get("TIMETABLER_EMAIL_URL"))
if MAIL_CONFIGURED:
    globals().update(mail_settings(os.environ["TIMETABLER_EMAIL_URL"]))
DEFAULT_FROM_EMAIL = os.environ.get("TIMETABLER_EMAIL_FROM") or f"timetabler@{site_host(SITE_URL)}"
MAIL_PER_MINUTE = mail_rate(os.environ.get("TIMETABLER_EMAIL_PER_MINUTE") or "600")

SIGN_ON = sign_on_provider(os.environ)
PASSWORDS_ON = passwords_on(os.environ, SIGN_ON)

# How long a silent worker keeps its runs.
LEASE = timedelta(seconds=max(int(os.environ.get("TIMETABLER_LEASE_SECONDS") or 30), 5))

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "csp",
    "django_cotton",
    "django_htmx",
    "lucide",
    "timetabler.accounts",
    "timetabler.plans",
    *registry.KINDS.values(),
    "timetabler.people",
    "timetabler.mail",
    "timetabler.imports",
    "timetabler.timetables",
    "timetabler.editing",
    "timetabler.runs",
    "timetabler.publishing",
    "timetabler.link_requests",
    "timetabler.signon",
    "timetabler.whatifs",
    "timetabler.departments",
    "timetabler.season",
    "timetabler.exports",
    "timetabler.api",
    "timetabler.kinds.exams.examday",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "timetabler.timetables.middleware.DeletedMeanwhileMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "timetabler.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSET_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.contrib.humanize.templatetags.humanize",
                "timetabler.plans.templatetags.words",
                "timetabler.timetables.templatetags.verdicts",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "timetabler.accounts.ways_in.for_templates",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSET_DIR / "static"]
WHITENOISE_USE_FINDERS = True

DATABASES: dict[str, Any] = {
    "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "timetabler.sqlite3"}
}
if os.environ.get("DATABASE_URL"):
    DATABASES["default"] = dj_database_url.parse(os.environ["DATABASE_URL"])
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    # A transaction that takes its write lock late fails at once instead of waiting its turn.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL; "
        "PRAGMA secure_delete=ON; PRAGMA temp_store=MEMORY; PRAGMA cache_size=-64000",
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Pending uploads are held in the broker's memory, or else in this process's.
CACHES: dict[str, Any] = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "uploads": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "LOCATION": "uploads"},
}
if os.environ.get("REDIS_URL"):
    CACHES["uploads"] = {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        # In a list, since Django would split a string at any comma in the password.
        "LOCATION": [checked_redis_url(os.environ["REDIS_URL"])],
        "KEY_PREFIX": "timetabler-upload",
        "OPTIONS": {"socket_connect_timeout": 2, "socket_timeout": 30},
    }
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a preview has one for each column of each file

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 86400
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
# By account and not by address: behind a proxy, or on a campus, many people share one.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]  # which asks for the address
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "timetabler.accounts.throttling.account_of"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "plans:list"
LOGOUT_REDIRECT_URL = "accounts:sign_in"

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"

# With debug off, Django would only mail its errors.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"hide_secrets": {"()": "timetabler.logs.HideSecrets"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "filters": ["hide_secrets"]}},
    "loggers": {"django": {"handlers": ["console"], "level": "ERROR", "propagate": False}},
}
