"""The Names tab: who has a name and an address, correcting one, and erasing them."""

from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple
from urllib.parse import urlencode

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.imports.contacts.erasing import erase_everybody, erase_people
from timetabler.imports.contacts.forms import ContactForm
from timetabler.listing import Column, RowListing
from timetabler.people.storing import store_contacts
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited, posted
from timetabler.searching import Query, fold
from timetabler.wording import count


class Person(NamedTuple):
    code: str
    name: str = ""
    surname: str = ""
    address: str = ""
    has_left: bool = False  # the plan's data no longer have them, though a release may


# The parts to which the list can be narrowed, by the value of `only`.
PARTS: dict[str, tuple[str, Callable[[Person], bool]]] = {
    "unnamed": ("Without a name", lambda person: not person.name and not person.has_left),
    "unreachable": ("Without an address", lambda each: not each.address and not each.has_left),
    "left": ("No longer in the plan", lambda person: person.has_left),
}


class _PeopleListing(RowListing):
    def matching(self, rows: list[Person], query: Query) -> list[Person]:
        return [row for row in rows if query.matches([row.code, row.name, row.address])]

    def sorted_by(self, rows: list[Person], column: Column, descending: bool) -> list[Person]:
        """Case and accents make no difference to the order."""
        return sorted(rows, key=lambda row: fold(str(column.text(row))), reverse=descending)


@plan_view(Role.SCHEDULER)
@never_cache
def names(request: HttpRequest, plan: Plan) -> HttpResponse:
    everybody = _everybody(plan)
    only = request.GET.get("only", "")
    rows = list(filter(PARTS[only][1], everybody)) if only in PARTS else everybody
    listing = _listing(plan).page(rows, request.GET)
    options = [(value, label) for value, (label, _) in PARTS.items()]
    listing["filters"] = [{"name": "only", "heading": "Who", "options": options, "chosen": only}]
    listing["filtered"] = only in PARTS
    counts = {value: sum(map(test, everybody)) for value, (_, test) in PARTS.items()}
    present = len(everybody) - counts["left"]
    context = {
        "listing": listing,
        "present": present,
        "named": present - counts["unnamed"],
        "reachable": present - counts["unreachable"],
        "counts": counts,
        "any_kept": plan.contacts.exists(),
    }
    return render(request, "people/names.html", {"plan": plan, "tab": "names", **context})


@plan_view(Role.SCHEDULER)
@never_cache
def edit(request: HttpRequest, plan: Plan) -> HttpResponse:
    code = request.GET.get("person", "")
    if "\0" in code:
        raise Http404
    held = plan.contacts.filter(code=code).values("name", "surname", "address").first()
    if held is None and code not in kind_of(plan).storage.people(plan):
        raise Http404
    back = f"{reverse('plans:names', args=[plan.pk])}?{urlencode({'q': code})}"
    form = ContactForm(posted(request), initial=dict(held or {}))
    if form.is_valid():
        with transaction.atomic():
            lock_plan(plan.pk)
            given = form.cleaned_data
            store_contacts(plan, names={code: given["name"]}, addresses={code: given["address"]})
            edited(request, plan, f"Saved the name and address of {code}.")
        return redirect(back)
    context = {"form": form, "code": code, "held": held is not None, "back": back}
    return render(request, "people/edit.html", {"plan": plan, "tab": "names", **context})


@plan_view(Role.SCHEDULER)
def erase(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Erase everybody's names and addresses, or one `person`'s, or `only` those of who has left."""
    everybody = "person" not in request.GET and "only" not in request.GET
    codes = list(plan.contacts.values_list("code", flat=True))
    if "person" in request.GET:
        codes = [code for code in codes if code == request.GET["person"]]
    elif "only" in request.GET:
        codes = sorted(set(codes) - kind_of(plan).storage.people(plan))
    what = f"names and addresses of {count(len(codes), 'people')}"
    if len(codes) == 1:
        what = f"name and address of {codes[0]}"
    if request.method != "POST":
        context = {"plan": plan, "tab": "names", "everybody": everybody, "what": what}
        return render(request, "people/erase.html", context)
    if everybody:
        erase_everybody(plan, signed_in_user(request))
    elif codes:
        erase_people(plan, signed_in_user(request), codes)
    messages.success(request, f"Erased the {what}.")
    return redirect("plans:names", plan.pk)


def _everybody(plan: Plan) -> list[Person]:
    """Return the plan's people and whoever else has a contact in it, in order of code."""
    present = kind_of(plan).storage.people(plan)
    found = {code: Person(code) for code in present}
    held = plan.contacts.values_list("code", "name", "surname", "address")
    for code, name, surname, address in held:
        found[code] = Person(code, name, surname, address, has_left=code not in present)
    return [found[code] for code in sorted(found)]


def _listing(plan: Plan) -> RowListing:
    page = reverse("plans:name_edit", args=[plan.pk])
    columns = [
        Column(
            "Person",
            attrgetter("code"),
            order=("code",),
            link=lambda person: f"{page}?{urlencode({'person': person.code})}",
        ),
        Column("Name", attrgetter("name"), order=("name",), wraps=True),
        Column("Surname", attrgetter("surname"), order=("surname",), wraps=True),
        Column("E-mail address", attrgetter("address"), order=("address",)),
    ]
    return _PeopleListing(noun="people", columns=columns, search=())
