import pytest
from django.core.cache import caches


@pytest.fixture(autouse=True)
def held(settings, monkeypatch):
    """The keys under which anything of an upload's files is held."""
    monkeypatch.delenv("REDIS_URL", raising=False)
    memory = {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}
    settings.CACHES = {"default": memory, "uploads": memory | {"LOCATION": "uploads"}}
    caches["uploads"].clear()
    return lambda: [key for key in caches["uploads"]._cache if not key.endswith(":progress")]
