"""What the views of forms share."""

from django.http import HttpRequest, QueryDict


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data. Unlike `request.POST or None`, an empty submission still counts as one."""
    return request.POST if request.method == "POST" else None
