"""Making an institution after the first."""

from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.accounts import membership
from timetabler.accounts.models import Activity, Institution, Role
from timetabler.wording import one_line

LONGEST_NAME = 200
LONGEST_ADDRESS = 254


@transaction.atomic
def add_institution(name: str, *, administrator: str, time_zone: str | None = None) -> str:
    """Make an institution, and return the path of the link by which its administrator joins.

    Until somebody has joined, doing it again replaces the link, which may be lost or have expired.
    """
    name, administrator = one_line(name), administrator.strip().lower()
    _check(name, administrator, time_zone)
    alike = (each for each in Institution.objects.all() if each.name.casefold() == name.casefold())
    institution = next(alike, Institution(name=name))
    if institution.pk and institution.members.exists():
        raise ProblemError(f"{institution} exists already. Its administrators can invite others.")
    institution.time_zone = time_zone or institution.time_zone
    institution.save()
    institution.invitations.all().delete()
    path = membership.make_invitation(institution, administrator, Role.ADMINISTRATOR)
    institution.entries.create(
        who="The server's command line",
        activity=Activity.ACCESS,
        text=f"Invited {administrator} as the first administrator.",
    )
    return path


def _check(name: str, administrator: str, time_zone: str | None) -> None:
    if not 0 < len(name) <= LONGEST_NAME:
        raise ProblemError(f"An institution's name must have 1 to {LONGEST_NAME} characters.")
    if len(administrator) > LONGEST_ADDRESS:
        raise ProblemError(f"An e-mail address has at most {LONGEST_ADDRESS} characters.")
    try:
        validate_email(administrator)
    except ValidationError as error:
        raise ProblemError(f"“{administrator}” is not an e-mail address.") from error
    if time_zone is not None and time_zone not in available_timezones():
        raise ProblemError(f"“{time_zone}” is not a time zone. Give one such as Europe/London.")
