"""/healthz, for launchers and monitors."""

from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from timetabler.accounts.access import public
from timetabler.runs import health, saving


@public
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = health.check()
    if problem := saving.problem():
        return JsonResponse({**parts, "database": False, "problem": problem}, status=503)
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)
