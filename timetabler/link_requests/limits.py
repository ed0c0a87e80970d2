"""How often a link may be asked for. Every address counts alike, whether or not it is known."""

from dataclasses import dataclass
from datetime import timedelta
from ipaddress import IPv6Address, IPv6Network, ip_address

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.crypto import salted_hmac

from timetabler.link_requests.models import Tally
from timetabler.plans.locks import keep_plan


@dataclass(frozen=True, kw_only=True)
class Limit:
    most: int
    within: timedelta
    refusal: str


# Generous, because a campus puts thousands of people behind one network address.
BY_NETWORK = Limit(
    most=600,
    within=timedelta(minutes=10),
    refusal="Very many people on your network have just asked. Try again in ten minutes.",
)
# These keep anybody from filling a mailbox.
BY_ADDRESS = (
    Limit(
        most=3,
        within=timedelta(hours=1),
        refusal="That address has been entered several times. Try again in an hour.",
    ),
    Limit(
        most=6,
        within=timedelta(days=1),
        refusal="That address has been entered too often today. Try again tomorrow.",
    ),
)


def count_request(plan_id: int, *, address: str, client: str) -> Limit | None:
    """Count a request from the `client`'s network address, and return any limit that stops it."""
    Tally.objects.filter(until__lte=timezone.now()).delete()
    if not _take(plan_id, BY_NETWORK, f"network {_network_of(client)}"):
        return BY_NETWORK
    for limit in BY_ADDRESS:
        if not _take(plan_id, limit, f"address {address.lower()}"):
            return limit
    return None


@transaction.atomic
def _take(plan_id: int, limit: Limit, who: str) -> bool:
    """Use one of the requests that the limit allows, and say whether any was left."""
    keep_plan(plan_id)
    key = salted_hmac(__name__, f"{limit.within} {who}", algorithm="sha256").hexdigest()
    tally, _ = Tally.objects.get_or_create(
        plan_id=plan_id, key=key, defaults={"until": timezone.now() + limit.within}
    )
    with_room = Tally.objects.filter(pk=tally.pk, count__lt=limit.most)
    return with_room.update(count=F("count") + 1) > 0


def _network_of(client: str) -> str:
    """Take a whole IPv6 subnet as one client, since a computer may use any address in it."""
    try:
        address = ip_address(client)
    except ValueError:
        return client
    if not isinstance(address, IPv6Address):
        return client
    return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
