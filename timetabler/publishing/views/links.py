"""Who can see a release from outside: the public page, and each person's own link."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.words import counted
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.publishing import releasing
from timetabler.publishing.editions import current_edition
from timetabler.publishing.models import PersonalLink, Publication
from timetabler.timetables.displays import display_of
from timetabler.timetables.reports.sheets import Sheet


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
def links(request: HttpRequest, plan: Plan) -> HttpResponse:
    """List the link of everybody who is in the current release."""
    display = display_of(plan)
    people = current_edition(plan.pk).diaries
    # Reversing the route once, and not for each of many thousands of people, keeps this quick.
    pattern = request.build_absolute_uri(PersonalLink(token="TOKEN").get_absolute_url())
    addresses = [
        (person, pattern.replace("TOKEN", token))
        for person, token in plan.links.values_list("person", "token")
        if person in people
    ]
    headings = (display.person.capitalize(), "Timetable")
    if extension := request.GET.get("format"):
        audit.record(request.user, Activity.EXPORT, "Downloaded the personal links.", plan)
        rows = [(person, address, f"{address}calendar.ics") for person, address in addresses]
        sheet = Sheet(title="Links", headings=(*headings, "Calendar"), rows=rows)
        return sheet.download(name=f"{plan.name[:60]} links", extension=extension)
    listing = Sheet(title="Links", headings=headings, rows=addresses).listing(request.GET)
    context = {"plan": plan, "tab": "releases", "display": display, "listing": listing}
    return render(request, "publishing/links.html", context)


@plan_view(Role.SCHEDULER)
@require_POST
def revoke(request: HttpRequest, plan: Plan) -> HttpResponse:
    person = request.POST.get("person", "").replace("\0", "").strip()
    if "everyone" in request.POST:
        whose = "everybody"
        revoked = releasing.revoke(plan.links.all())
    else:
        whose = person
        revoked = releasing.revoke(plan.links.filter(person=person))
    if revoked:
        audit.record(request.user, Activity.ACCESS, f"Revoked the link of {whose}.", plan)
        messages.success(request, f"Replaced {counted(revoked, 'link')}. Send out what is new.")
    else:
        messages.error(request, f"Nobody with the code “{person[:200]}” has a link.")
    return redirect("publishing:links", plan.pk)
