"""Matching somebody to their account or their invitation, by a verified address."""

from django.utils import timezone

from timetabler.accounts import membership
from timetabler.accounts.models import Invitation, User
from timetabler.signon.identity import Identity
from timetabler.signon.refusals import Refusal

LONGEST_NAME = 200


def account_of(identity: Identity, invitation_id: str) -> User | None:
    """Return the member who has this address, or make one from an open invitation to it.

    `invitation_id` is that of the link by which they came, if any. It only chooses among their own.
    """
    if not identity.is_verified:
        return None
    members = User.objects.filter(email=identity.address, is_active=True, member__isnull=False)
    if user := members.first():
        return user
    invitations = list(
        Invitation.objects.filter(email=identity.address, expires__gt=timezone.now())
    )
    followed = [each for each in invitations if str(each.pk) == invitation_id]
    invitations = followed or invitations
    if not invitations:
        return None
    if len(invitations) > 1:
        raise Refusal(
            "You have several invitations",
            "An account belongs to one institution. Open the link in the invitation that you want.",
        )
    names = identity.values_of("name") or [identity.address]
    return membership.join(invitations[0], name=names[0][:LONGEST_NAME], password=None)


def has_expired_invitation(identity: Identity) -> bool:
    invitations = Invitation.objects.filter(email=identity.address, expires__lte=timezone.now())
    return identity.is_verified and invitations.exists()
