"""Who can see a release from outside: the public page, and each person's own link."""

from collections.abc import Iterator
from dataclasses import replace

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.words import counted
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.publishing import releasing
from timetabler.publishing.models import PersonalLink, Publication, Release
from timetabler.timetables.displays import (
    attendants_in,
    display_for,
    people_in,
    roles_of,
)
from timetabler.timetables.reports.sheets import Recipe, SheetRow, download


@plan_view(Role.SCHEDULER)
@require_POST
def switch_public(request: HttpRequest, plan: Plan) -> HttpResponse:
    publication = get_object_or_404(Publication, plan=plan)
    publication.public = request.POST.get("public") == "on"
    publication.save(update_fields=["public"])
    state = "on" if publication.public else "off"
    audit.record(request.user, Activity.RELEASE, f"Switched the public page {state}.", plan)
    return redirect("plans:releases", plan.pk)


@plan_view(Role.SCHEDULER)
def links(request: HttpRequest, plan: Plan) -> HttpResponseBase:
    """List the link of everybody who is in the current release.

    The staff who attend have a list of their own, so that a mail merge to students leaves them out.
    """
    release = Release.objects.filter(plan=plan).defer("seating").first()
    if release is None:
        raise Http404
    display = display_for(release.timetable)
    attendants = attendants_in(release.timetable)
    of_staff = request.GET.get("role") == "staff"
    if of_staff:
        releasing.make_links(plan, attendants)  # an earlier version made none for them
    people = attendants if of_staff else people_in(release.timetable)
    # Reversing the route once, and not for each of many thousands of people, keeps this quick.
    pattern = request.build_absolute_uri(PersonalLink(token="TOKEN").get_absolute_url())

    def addresses() -> Iterator[tuple[str, str]]:
        for person, token in plan.links.values_list("person", "token").iterator():
            if person in people:
                yield person, pattern.replace("TOKEN", token)

    def merge_rows() -> Iterator[SheetRow]:
        for person, address in addresses():
            yield person, address, f"{address}calendar.ics"

    headings = ("Staff" if of_staff else display.person.capitalize(), "Timetable")
    roles = roles_of(release.timetable)
    if of_staff:
        roles = replace(roles, staff=attendants)
    if extension := request.GET.get("format"):
        audit.record(request.user, Activity.EXPORT, "Downloaded the personal links.", plan)
        merge = roles.added_to(
            Recipe(title="Links", headings=(*headings, "Calendar"), rows=merge_rows)
        )
        name = f"{plan.name[:60]} links"
        return download(merge.headings, merge.rows, name=name, extension=extension)
    recipe = roles.added_to(Recipe(title="Links", headings=headings, rows=addresses))
    listing = recipe.sheet().listing(request.GET)
    context = {
        "plan": plan,
        "tab": "releases",
        "display": display,
        "listing": listing,
        "has_staff": bool(attendants),
        "of_staff": of_staff,
    }
    return render(request, "publishing/links.html", context)


@plan_view(Role.SCHEDULER)
@require_POST
def revoke(request: HttpRequest, plan: Plan) -> HttpResponse:
    person = request.POST.get("person", "").replace("\0", "").strip()
    if "everyone" in request.POST:
        whose = "everybody"
        revoked = releasing.revoke(plan, plan.links.all())
    else:
        whose = person
        revoked = releasing.revoke(plan, plan.links.filter(person=person))
    if revoked:
        audit.record(request.user, Activity.ACCESS, f"Revoked the link of {whose}.", plan)
        messages.success(request, f"Replaced {counted(revoked, 'link')}. Send out what is new.")
    else:
        messages.error(request, f"Nobody with the code “{person[:200]}” has a link.")
    return redirect("publishing:links", plan.pk)
