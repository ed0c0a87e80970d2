"""/healthz, for launchers and monitors."""

from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from timetabler.accounts.access import public
from timetabler.runs import health


@public
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = health.check()
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)
