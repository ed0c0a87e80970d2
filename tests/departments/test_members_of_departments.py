"""Giving somebody the department role, and what they then land on."""

from pytest_django.asserts import assertContains, assertNotContains

from tests.department_fixtures import SCIENCE, acting_for

PASSWORD = "another long password"


def test_an_invited_department_lands_on_its_own_plans(opened, owner, client):
    fields = {"email": "new@example.edu", "role": "department"}
    assertContains(owner.post("/members/", fields), "Name at least one department")
    link = owner.post("/members/", fields | {"departments": " arts \n\nLaw\n"}).context["link"]
    assertContains(owner.get(f"/plans/{opened.pk}/departments/"), "Invited, and yet to join", 1)
    home = client.post(link, {"name": "New", "password": PASSWORD}, follow=True)
    assertContains(home, "January exams: Arts")
    assertNotContains(home, "Science")
    assertNotContains(home, "Queue")
    client.post("/sign-out/")
    again = {"username": "new@example.edu", "password": PASSWORD}
    assert client.post("/sign-in/", again, follow=True).redirect_chain[-1][0] == "/department/"


def test_an_administrator_changes_departments_and_roles(opened, owner, viewer):
    member = viewer.user.member
    page = owner.post(f"/members/{member.pk}/", {"role": "department"})
    assertContains(owner.post(page.url, {"departments": " "}), "Name at least one department")
    assert viewer.get(opened.get_absolute_url()).status_code == 200
    owner.post(page.url, {"departments": SCIENCE})
    assert viewer.get(opened.get_absolute_url()).status_code == 403
    assertContains(viewer.get(f"/plans/{opened.pk}/department/"), "Paper BIO1")
    assert owner.user.member.institution.entries.last().text.endswith(f"department ({SCIENCE}).")
    owner.post(f"/members/{member.pk}/", {"role": "viewer"})
    member.refresh_from_db()
    assert (member.role, member.departments) == ("viewer", [])
    own = owner.post(f"/members/{owner.user.member.pk}/departments/", {"departments": "Arts"})
    assertContains(own, "somebody else an administrator first")
    assert owner.get("/department/names/?q=ma").json() == {"suggestions": [[SCIENCE, ""]]}


def test_a_plan_is_seen_only_while_it_is_opened(divided, arts, teammate):
    own, office = f"/plans/{divided.pk}/department/", f"/plans/{divided.pk}/departments/"
    assert arts.get(own).status_code == 404
    assertContains(arts.get("/department/"), "Nothing is asked of you yet")
    assertContains(teammate.post(office, {"closes": "2001-01-01"}), "That day has passed")
    teammate.post(office, {"closes": "2999-01-01", "note": "Ring <us>."})
    assertContains(arts.get(own), "Ring &lt;us&gt;.")
    teammate.post(f"{office}close/", {"hide": "yes"})
    assert arts.get(own).status_code == 404


def test_one_member_may_act_for_several_departments(opened, institution):
    both = acting_for(institution, "dean", "Arts", SCIENCE)
    assertContains(both.get("/department/"), "Confirm your exams", 2)
    page = both.get(f"/plans/{opened.pk}/department/", {"department": SCIENCE})
    assert [form.event.code for form in page.context["forms"]] == ["BIO1", "CHE1"]


def test_other_kinds_of_plan_have_no_departments(institution, teammate):
    plan = institution.plans.create(name="Duties", kind="roster")
    for page in ("departments/", "departments/requests/", "departments/comments/", "department/"):
        assert teammate.get(f"/plans/{plan.pk}/{page}").status_code == 404
