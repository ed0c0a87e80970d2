"""Telling the office whether people can ask for their link."""

from django import template
from django.conf import settings

from timetabler.people.contacts import has_addresses
from timetabler.plans.models import Plan

register = template.Library()


@register.inclusion_tag("link_requests/state.html")
def link_request_state(plan: Plan) -> dict[str, bool]:
    return {"has_mail": settings.MAIL_CONFIGURED, "has_addresses": has_addresses(plan.pk)}
