"""Finding the timetables of somebody who has signed in.

A student gets no account, so every page for members takes them for a stranger. Their session
holds only what the provider calls them, and their links are looked up afresh for each page.
"""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Max, Q
from django.http import HttpRequest

from timetabler.people.contacts import people_with_address
from timetabler.plans.models import Plan
from timetabler.publishing.missing_links import add_missing_links
from timetabler.publishing.models import PersonalLink
from timetabler.signon.identity import EMAIL, Identity
from timetabler.signon.models import StudentClaim

SESSION_KEY = "student"


class Match(NamedTuple):
    """What one institution's claim says of somebody."""

    claim_id: int
    values: list[str]


def matches_of(identity: Identity) -> list[Match]:
    """Return a match for each institution that takes this person for one of its own."""
    matches = []
    for claim in StudentClaim.objects.order_by("pk"):
        if claim.is_in_force and _is_at_home(identity, claim):
            values = [_bare(value, claim) for value in identity.values_of(claim.code_claim)]
            if values:
                matches.append(Match(claim.pk, values))
    return matches


def links_of(matches: Iterable[Match]) -> list[PersonalLink]:
    """Return their link in each plan that has a release, the most recently published first."""
    theirs = Q(pk__in=[])
    for match in matches:
        claim = StudentClaim.objects.filter(pk=match.claim_id).first()
        if claim is None:
            continue
        plans = Plan.objects.filter(institution_id=claim.institution_id, releases__isnull=False)
        plan_ids = list(plans.values_list("pk", flat=True).distinct())
        add_missing_links(plan_ids)
        for plan_id in plan_ids:
            theirs |= Q(plan_id=plan_id, person__in=_codes_in(plan_id, claim, match.values))
    links = PersonalLink.objects.filter(theirs).select_related("plan__institution")
    return list(links.annotate(published=Max("plan__releases__at")).order_by("-published", "pk"))


def remember(request: HttpRequest, matches: list[Match]) -> None:
    request.session[SESSION_KEY] = {"user": request.user.pk, "matches": matches}


def remembered(request: HttpRequest) -> list[Match]:
    """Return nothing if somebody else has since signed in with a password in this browser."""
    stored = request.session.get(SESSION_KEY)
    if not stored or stored["user"] != request.user.pk:
        return []
    return [Match(*match) for match in stored["matches"]]


def _is_at_home(identity: Identity, claim: StudentClaim) -> bool:
    """Compare the whole value or, in one such as student@example.edu, the domain."""
    if not claim.home_claim:
        return True
    wanted = claim.home_value.lower()
    values = [value.lower() for value in identity.values_of(claim.home_claim)]
    return any(wanted in (value, value.rpartition("@")[2]) for value in values)


def _bare(value: str, claim: StudentClaim) -> str:
    """Take the institution's own domain off a code such as s123@example.edu."""
    code, _, domain = value.rpartition("@")
    is_scoped = code and claim.code_claim != EMAIL and domain.lower() == claim.home_value.lower()
    return code if is_scoped else value


def _codes_in(plan_id: int, claim: StudentClaim, values: list[str]) -> list[str]:
    """An address that several people share does not say which of them has signed in."""
    if claim.code_claim != EMAIL:
        return values
    people = people_with_address(plan_id, values[0])
    return [*values, *people] if len(people) == 1 else values
