"""Links that begin a what-if from the thing in question."""

from typing import NamedTuple
from urllib.parse import urlencode

from django import template
from django.urls import reverse

from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable
from timetabler.whatifs.offers import offered_for, what_ifs_of

register = template.Library()


class Link(NamedTuple):
    label: str
    url: str


@register.simple_tag
def what_ifs_for(timetable: Timetable) -> list[Link]:
    """Return a link to each what-if that the timetable's data allow."""
    plan = timetable.plan
    return [
        Link(label, reverse("whatifs:add", args=[plan.pk, timetable.pk, slug]))
        for slug, label in offered_for(timetable)
    ]


@register.simple_tag
def what_ifs_about(timetable: Timetable, noun: str, code: str) -> list[Link]:
    """Return the what-ifs that begin from one thing, such as the "period" P1."""
    plan = timetable.plan
    offered = dict(offered_for(timetable))
    links = []
    for slug, offer in what_ifs_of(plan).offers.items():
        if noun in offer.about and slug in offered:
            url = reverse("whatifs:add", args=[plan.pk, timetable.pk, slug])
            links.append(Link(offer.about[noun], f"{url}?{urlencode({noun: code})}"))
    return links


@register.simple_tag
def what_if_of_rows(plan: Plan, table: str) -> Link | None:
    """Return the what-if that suits a table's rows best. A query can then name the row."""
    tables = kind_of(plan).schema.tables
    if table not in tables or not plan.timetables.exists():
        return None
    noun = tables[table].one
    offers = what_ifs_of(plan).offers
    slugs = [slug for slug, offer in offers.items() if noun in offer.about]
    if not slugs:
        return None
    slug = next((slug for slug in slugs if offers[slug].table == table), slugs[0])
    return Link(offers[slug].about[noun], reverse("plans:what_if", args=[plan.pk, slug]))
