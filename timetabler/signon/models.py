"""How an institution recognises its students among those whom the provider vouches for."""

from django.db import models

from timetabler.accounts.models import Institution


class StudentClaim(models.Model):
    """`code_claim` holds a student's code. The `home_` pair says that they are this institution's.

    A change makes a new row, which signs out the students whom the old one let in.
    """

    institution = models.OneToOneField(Institution, models.CASCADE, related_name="student_claim")
    code_claim = models.CharField(max_length=200)
    home_claim = models.CharField(max_length=200, blank=True)
    home_value = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.code_claim

    @property
    def is_in_force(self) -> bool:
        """Two institutions may use the same codes, so a code alone will do only for one."""
        return bool(self.home_claim) or not has_several_institutions()


def has_several_institutions() -> bool:
    return Institution.objects.count() > 1
