import pytest

from tests.api.programs import Program
from tests.imports.conftest import held  # noqa: F401
from timetabler.accounts.models import Role


@pytest.fixture
def sync(owner):
    return Program(owner, Role.SCHEDULER)


@pytest.fixture
def portal(owner):
    return Program(owner, Role.VIEWER, name="Portal")
