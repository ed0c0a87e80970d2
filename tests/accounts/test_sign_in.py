def test_signing_in_ignores_case_and_returns_to_the_page(client, owner, plan):
    answers = {"username": "OWNER@example.edu", "password": "a long password"}
    response = client.post(client.get(plan.get_absolute_url()).url, answers)
    assert response.url == plan.get_absolute_url()


def test_a_wrong_password_is_refused(client, owner):
    response = client.post("/sign-in/", {"username": "owner@example.edu", "password": "wrong"})
    assert "do not match" in response.text
    assert "set-up link" not in response.text
    assert client.get("/").status_code == 302


def test_a_new_installation_points_to_the_link(client, db):
    assert "set-up link" in client.get("/sign-in/").text


def test_signing_out(owner):
    owner.post("/sign-out/")
    assert owner.get("/").status_code == 302


def test_an_account_without_an_institution_is_told_so(owner):
    owner.user.member.delete()
    response = owner.get("/")
    assert response.status_code == 403
    assert "does not belong" in response.text
