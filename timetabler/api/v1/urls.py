"""The API's routes, and what holds for all of them."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern, path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError
from ninja.operation import Operation

from timetabler.accounts.access import View
from timetabler.api.v1 import errors, plans, publishing, runs, uploads
from timetabler.api.v1.access import SCHEDULER, Request

ERROR_ANSWER = {
    "description": "An error",
    "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}},
}


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients take their names from this, so it leaves out the module's."""
        return operation.view_func.__name__

    def get_openapi_schema(self, **arguments: Any) -> Any:
        """Add that any route may answer with an error."""
        schema = super().get_openapi_schema(**arguments)
        error = errors.Error.model_json_schema(ref_template="#/components/schemas/{model}")
        schema["components"]["schemas"].update(error.pop("$defs"), Error=error)
        for methods in schema["paths"].values():
            for operation in methods.values():
                operation["responses"]["default"] = ERROR_ANSWER
        return schema


def _in_time_zone(handler: Callable[..., Any]) -> Callable[..., Any]:
    """Run a handler in the institution's time zone, as pages are."""

    @wraps(handler)
    def zoned(request: Request, **arguments: Any) -> Any:
        with timezone.override(request.auth.institution.zone):
            return handler(request, **arguments)

    return zoned


def _without_a_query_on_posts(handler: Callable[..., Any]) -> Callable[..., Any]:
    """An option in the wrong place, such as `?dry_run=true`, must not be passed over."""

    @wraps(handler)
    def checked(request: Request, **arguments: Any) -> Any:
        if request.method == "POST" and request.GET:
            raise errors.invalid(next(iter(request.GET)), "Send it in the body, not the address.")
        return handler(request, **arguments)

    return checked


def _outside_the_pages(view: View) -> View:
    """Exempt a view from signing in, since it asks for a token, and keep its errors in JSON."""

    def answer(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        response = view(request, **arguments)
        if response.status_code != HTTPStatus.METHOD_NOT_ALLOWED:
            return response
        refusal = errors.ApiError(response.status_code, f"This takes {response['Allow']}.")
        in_json = refusal.response()
        in_json["Allow"] = response["Allow"]
        return in_json

    return login_not_required(csrf_exempt(never_cache(answer)))


def _unknown(request: HttpRequest, rest: str = "") -> HttpResponse:
    return errors.not_found("There is no such route. /api/v1/openapi.json lists them.").response()


api = Api(
    title="Timetabler",
    version="1",
    description="Upload tables, run the solver, publish, and read what is published.",
    urls_namespace="api",
    docs_url=None,  # its page would load scripts from a CDN
    auth=SCHEDULER,  # so that a route which names no role is not open
)
for kind_of_error in (Exception, Http404, HttpError, PermissionDenied, ValidationError):
    api.add_exception_handler(kind_of_error, errors.answer_to)  # type: ignore[arg-type]
api.add_decorator(_in_time_zone)
api.add_decorator(_without_a_query_on_posts)
for part in (plans, uploads, runs, publishing):
    api.add_router("", part.router)

app_name = "api"
urlpatterns = [
    path("", _outside_the_pages(_unknown), name="api-root"),
    *(
        path(str(each.pattern), _outside_the_pages(each.callback), name=each.name)
        for each in api.urls[0]
        if isinstance(each, URLPattern) and each.name != "api-root"
    ),
    path("<path:rest>", _outside_the_pages(_unknown), name="unknown"),
]
