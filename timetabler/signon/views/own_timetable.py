"""The one page that a student who has signed in may see."""

from functools import wraps

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from timetabler.accounts.access import Access, View
from timetabler.publishing.models import PersonalLink
from timetabler.publishing.views.readers import personal_context, render_for_reader
from timetabler.signon import students


def student_view(view: View) -> View:
    """Open a view to those who have a timetable of their own. It is given their `links`."""

    @wraps(view)
    def guarded(request: HttpRequest, **given: int) -> HttpResponse:
        if links := students.links_of(students.remembered(request)):
            return view(request, links=links, **given)
        if request.user.is_authenticated:
            raise PermissionDenied("You have not signed in as somebody who has a timetable.")
        return redirect_to_login(request.path)

    vars(guarded)["access"] = Access("student")
    return login_not_required(guarded)


def path_of(link: PersonalLink) -> str:
    return reverse("signon:plan_timetable", args=[link.plan_id])


@student_view
def timetable(
    request: HttpRequest, links: list[PersonalLink], plan_id: int | None = None
) -> HttpResponse:
    """Show it here, so that the secret link stays out of a shared computer's history."""
    link = next((each for each in links if plan_id in (None, each.plan_id)), None)
    if link is None:
        raise Http404
    plans = {path_of(each): each.plan for each in links}
    context = personal_context(link) | {"plans": plans}
    response = render_for_reader(request, "signon/timetable.html", link.plan, context)
    # Told to send no referrer at all, a browser hides the origin of the form that signs out.
    response["Referrer-Policy"] = "strict-origin"
    return response
