import pytest

from timetabler.accounts import first_admin
from timetabler.accounts.models import Institution, Role, User
from timetabler.secret_key import stored_secret_key

pytestmark = pytest.mark.django_db

ANSWERS = {
    "institution": "Example University",
    "time_zone": "Europe/London",
    "name": "Registrar",
    "email": "Registrar@Example.edu",
    "password": "seventeen green desks",
}


def test_the_link_makes_a_signed_in_administrator_once(client):
    path = first_admin.setup_path()
    assert first_admin.setup_path() == path
    assert "No plans yet" in client.post(path, ANSWERS, follow=True).text
    member = User.objects.get(email="registrar@example.edu").member
    assert (member.role, member.institution.time_zone) == (Role.ADMINISTRATOR, "Europe/London")
    assert first_admin.setup_path() is None
    assert client.post(path, ANSWERS | {"email": "other@example.edu"}).status_code == 404
    assert User.objects.count() == 1


def test_a_mistyped_link_makes_nobody(client):
    assert client.post(first_admin.setup_path()[:-2] + "/", ANSWERS).status_code == 404
    assert not User.objects.exists()


def test_only_one_of_two_requests_that_both_saw_the_link_open_wins():
    token = first_admin.setup_path().split("/")[2]
    assert first_admin.create_first_admin(token, **ANSWERS)
    assert first_admin.create_first_admin(token, **ANSWERS | {"email": "b@example.edu"}) is None
    assert Institution.objects.count() == 1


@pytest.mark.parametrize("fault", [{"password": "short"}, {"time_zone": "Mars"}, {"email": "x"}])
def test_a_mistake_does_not_use_the_link_up(client, fault):
    path = first_admin.setup_path()
    assert set(client.post(path, ANSWERS | fault).context["form"].errors) == set(fault)
    assert first_admin.setup_path() == path


def test_the_secret_key_is_made_once_and_kept_private(tmp_path):
    key = stored_secret_key(tmp_path)
    assert len(key) >= 50
    assert stored_secret_key(tmp_path) == key
    assert [file.stat().st_mode & 0o777 for file in tmp_path.iterdir()] == [0o600]
