"""The page for an error that no view expected."""

import sys
from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from timetabler import broker
from timetabler.runs import saving


def server_error(request: HttpRequest) -> HttpResponse:
    """Say so if the disk is to blame, since then the user can ask for the remedy."""
    reason = saving.disk_problem(sys.exception())
    if not reason:
        return defaults.server_error(request)
    broker.CANNOT_SAVE.post(reason)
    page = render_to_string("507.html", {"reason": reason})
    return HttpResponse(page, status=HTTPStatus.INSUFFICIENT_STORAGE)
