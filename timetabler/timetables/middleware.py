"""The answer to a request whose plan or timetable is deleted while it is being answered."""

from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.views.defaults import page_not_found

from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable

MODELS_BY_ARGUMENT = {"plan_id": Plan, "timetable_id": Timetable}


class DeletedMeanwhileMiddleware(MiddlewareMixin):
    """Answers "not found", as the same request would have been answered a moment later."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        lacks_a_row = isinstance(error, ObjectDoesNotExist | DatabaseError)
        if not lacks_a_row or isinstance(error, OperationalError) or not request.resolver_match:
            return None
        for argument, model in MODELS_BY_ARGUMENT.items():
            pk = request.resolver_match.kwargs.get(argument)
            if pk is not None and not model._default_manager.filter(pk=pk).exists():
                return page_not_found(request, Http404())
        return None
