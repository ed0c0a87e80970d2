"""The message that brings somebody their link."""

from django.conf import settings
from django.template.loader import render_to_string

from timetabler.mail.outbox import Letter, send_later
from timetabler.people.contacts import people_with_address
from timetabler.plans.models import Plan
from timetabler.publishing.editions import Edition
from timetabler.wording import one_line

PURPOSE = "A link that was asked for"


def send_link(plan: Plan, edition: Edition, address: str) -> None:
    """Queue one message with the link of whoever has this address, if the release has them."""
    address = address.lower()
    people = [each for each in people_with_address(plan.pk, address) if edition.diary_of(each)]
    links = list(plan.links.filter(person__in=people))
    if not links:
        return
    # The site's own address, since a request may name any host that the site answers to.
    context = {"plan": plan, "links": links, "site": settings.SITE_URL}
    letter = Letter(
        person=links[0].person,
        address=address,
        subject=one_line(f"Your timetable: {plan.name}"),
        body=render_to_string("link_requests/letter.txt", context),
    )
    send_later(plan.institution, plan=plan, purpose=PURPOSE, letters=[letter], urgent=True)
