"""A token, with which a program acts for an institution."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from timetabler.accounts.models import Institution, Member, Role

ROLES = [(role.value, role.label) for role in (Role.VIEWER, Role.SCHEDULER)]


class Token(models.Model):
    """It acts as a `user` of its own, so that whatever names who acted names the token.

    That user is no member, and has no password and no address, so nobody can sign in as it.
    """

    institution = models.ForeignKey(Institution, models.CASCADE, related_name="tokens")
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=100)
    role = models.CharField(max_length=20, choices=ROLES)
    digest = models.CharField(max_length=64, unique=True)  # of the secret
    beginning = models.CharField(max_length=8)  # of the secret, by which people tell it from others
    created = models.DateTimeField(default=timezone.now)
    last_used = models.DateField(null=True)
    revoked = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    def as_member(self) -> Member:
        """Return a member that is never stored, so that the pages' own rules judge the token."""
        return Member(user=self.user, institution=self.institution, role=self.role)
