"""Every error has one shape: a sentence, and the details of what is wrong where."""

import logging
from collections.abc import Iterable
from http import HTTPStatus

from django.core.exceptions import ObjectDoesNotExist, PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import BaseModel, Field
from redis import RedisError

from solver.core.errors import ProblemError
from timetabler import broker
from timetabler.imports.views import NO_BROKER
from timetabler.runs import saving

logger = logging.getLogger("django.request")

INVALID = "The request is not valid."
NO_TOKEN = "Send a token that has not been revoked, in the header “Authorization: Bearer TOKEN”."


class Detail(BaseModel):
    message: str
    field: str | None = Field(default=None, description="The parameter that is at fault.")
    file: str | None = None
    line: int | None = None


class Error(BaseModel):
    error: str
    details: list[Detail]


class ApiError(Exception):
    def __init__(self, status: int, message: str, details: Iterable[Detail] = ()) -> None:
        super().__init__(message)
        self.status = status
        self.details = list(details)

    def response(self) -> HttpResponse:
        body = Error(error=str(self), details=self.details)
        response = JsonResponse(body.model_dump(), status=self.status)
        if self.status == HTTPStatus.UNAUTHORIZED:
            response["WWW-Authenticate"] = "Bearer"
        return response


def invalid(field: str, message: str) -> ApiError:
    return ApiError(
        HTTPStatus.UNPROCESSABLE_ENTITY, INVALID, [Detail(field=field, message=message)]
    )


def not_found(message: str) -> ApiError:
    return ApiError(HTTPStatus.NOT_FOUND, message)


def answer_to(request: HttpRequest, error: Exception) -> HttpResponse:
    return _as_api_error(request, error).response()


def _as_api_error(request: HttpRequest, error: Exception) -> ApiError:
    match error:
        case ApiError():
            return error
        case AuthenticationError():
            return ApiError(HTTPStatus.UNAUTHORIZED, NO_TOKEN)
        case PermissionDenied():
            return ApiError(HTTPStatus.FORBIDDEN, str(error))
        case Http404() | ObjectDoesNotExist():  # the second, if it has just been deleted
            return not_found("This does not exist, or belongs to another institution.")
        case ValidationError():
            details = [
                Detail(field=str(each["loc"][-1]), message=f"{each['msg']}.")
                for each in error.errors
            ]
            return ApiError(HTTPStatus.UNPROCESSABLE_ENTITY, INVALID, details)
        case HttpError():
            return ApiError(error.status_code, "The request's body is not JSON.")
        case SuspiciousOperation() | MultiPartParserError():
            return ApiError(HTTPStatus.BAD_REQUEST, "The request is damaged, or too large.")
        case ProblemError():
            return ApiError(HTTPStatus.CONFLICT, str(error))
        case RedisError():
            return ApiError(HTTPStatus.SERVICE_UNAVAILABLE, NO_BROKER)
    logger.error("Internal Server Error: %s", request.path, exc_info=error)
    if reason := saving.disk_problem(error):
        broker.CANNOT_SAVE.post(reason)
        return ApiError(HTTPStatus.INSUFFICIENT_STORAGE, reason)
    message = "Timetabler met a fault of its own, which is in the server's log."
    return ApiError(HTTPStatus.INTERNAL_SERVER_ERROR, message)
