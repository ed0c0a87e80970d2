"""People, the institution that each belongs to, and their role in it."""

from typing import ClassVar
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())

    def create_user(self, email: str, name: str, password: str | None = None) -> "User":
        user = self.model(email=email.lower(), name=name)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    """Signs in by e-mail address, which is kept in lower case."""

    email = models.EmailField("e-mail address", unique=True)
    name = models.CharField(max_length=200)
    is_active = models.BooleanField(default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"


class Institution(models.Model):
    name = models.CharField(max_length=200)
    time_zone = models.CharField(max_length=64, default="UTC")

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class Role(models.TextChoices):
    """Each role may do all that those before it may.

    A department comes first, so that a view refuses it unless it asks for that very role.
    """

    DEPARTMENT = "department"
    VIEWER = "viewer"
    SCHEDULER = "scheduler"
    ADMINISTRATOR = "administrator"


class Member(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="member")
    institution = models.ForeignKey(Institution, models.CASCADE, related_name="members")
    role = models.CharField(max_length=20, choices=Role)
    # With the department role, the departments that they act for, named as in the plans' data.
    departments = models.JSONField(default=list, blank=True)

    def __str__(self) -> str:
        return f"{self.user} at {self.institution}"

    def holds(self, role: Role) -> bool:
        """Say whether the member has this role or a higher one."""
        return Role.values.index(self.role) >= Role.values.index(role)

    @property
    def is_department(self) -> bool:
        return self.role == Role.DEPARTMENT

    @property
    def can_schedule(self) -> bool:
        return self.holds(Role.SCHEDULER)

    @property
    def can_administer(self) -> bool:
        return self.holds(Role.ADMINISTRATOR)


class SetupLink(models.Model):
    """The secret in the first administrator's link. There is at most one, until it is used."""

    token = models.CharField(max_length=64)

    def __str__(self) -> str:
        return "The set-up link"


class Invitation(models.Model):
    institution = models.ForeignKey(Institution, models.CASCADE, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Role)
    departments = models.JSONField(default=list, blank=True)  # as on a member
    digest = models.CharField(max_length=64, unique=True)  # of the token in its link
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"The invitation of {self.email}"


class Activity(models.TextChoices):
    """What sort of thing an entry of the audit log records."""

    IMPORT = "import"
    EDIT = "edit"
    RELEASE = "release"
    EXPORT = "export"
    ACCESS = "access"


class Entry(models.Model):
    """A line of the audit log. It names its user and plan as text, and so outlives them."""

    institution = models.ForeignKey(Institution, models.CASCADE, related_name="entries")
    at = models.DateTimeField(default=timezone.now)
    who = models.TextField(blank=True)
    activity = models.CharField(max_length=10, choices=Activity)
    plan_id = models.BigIntegerField(null=True, db_index=True)
    plan_name = models.TextField(blank=True)
    text = models.TextField()

    def __str__(self) -> str:
        return self.text
