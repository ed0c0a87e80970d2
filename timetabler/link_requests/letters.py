"""The message that brings somebody their link."""

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string

from timetabler.mail import outbox
from timetabler.mail.models import MailingState
from timetabler.people.contacts import people_with_address
from timetabler.plans.locks import keep_plan
from timetabler.plans.models import Plan
from timetabler.publishing.editions import Edition
from timetabler.wording import one_line

PURPOSE = "Links that were asked for"


@transaction.atomic
def send_link(plan: Plan, edition: Edition, address: str) -> None:
    """Queue one message with the link of whoever has this address, if the release has them.

    A plan's requests share one mailing. If that has been paused, they begin another.
    """
    keep_plan(plan.pk)
    # Revoking and erasing take this lock too, so the link and the address are read after it.
    not_paused = (MailingState.SENDING, MailingState.DONE)
    mailings = outbox.lock(plan.mailings.filter(purpose=PURPOSE, state__in=not_paused))
    letter = _letter_to(address.lower(), plan, edition)
    if letter is None:
        return
    if mailings:
        outbox.send_more(mailings[-1], [letter])
    else:
        outbox.send_later(
            plan.institution, plan=plan, purpose=PURPOSE, letters=[letter], urgent=True
        )


def _letter_to(address: str, plan: Plan, edition: Edition) -> outbox.Letter | None:
    people = [each for each in people_with_address(plan.pk, address) if edition.diary_of(each)]
    links = list(plan.links.filter(person__in=people))
    if not links:
        return None
    # The site's own address, since a request may name any host that the site answers to.
    context = {"plan": plan, "links": links, "site": settings.SITE_URL}
    return outbox.Letter(
        person=links[0].person,
        also_for=tuple(link.person for link in links[1:]),
        address=address,
        subject=one_line(f"Your timetable: {plan.name}"),
        body=render_to_string("link_requests/letter.txt", context),
    )
