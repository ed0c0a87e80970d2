"""A site with single sign-on."""

from contextlib import closing

import pytest

from timetabler.environment import sign_on_provider
from timetabler.signon.models import StudentClaim


@pytest.fixture(scope="session")
def running_provider():
    from tests.identity_provider import IdentityProvider  # slow to import, and seldom needed

    with closing(IdentityProvider()) as running:
        yield running


@pytest.fixture
def provider(running_provider, settings, db):
    running_provider.changes = {}
    settings.SIGN_ON = sign_on_provider(running_provider.register("http://testserver"))
    return running_provider


@pytest.fixture
def student_claim(institution):
    return StudentClaim.objects.create(
        institution=institution, code_claim="number", home_claim="home", home_value="example.edu"
    )
