"""Using a plan's data pages."""

from timetabler.plans.kinds import kind_of


def problem(plan):
    plan.refresh_from_db()
    return kind_of(plan).problem(plan)


def submit(client, plan, path, **changes):
    """Send a form as it was shown but for these changes, and return its complaints."""
    url = f"/plans/{plan.pk}/{path}"
    shown = {field.name: field.value() for field in client.get(url).context["form"]}
    answers = {name: value for name, value in (shown | changes).items() if value is not None}
    response = client.post(url, answers)
    plan.refresh_from_db()
    if response.status_code == 302:
        return ""
    return " ".join(each for errors in response.context["form"].errors.values() for each in errors)


def edit(client, plan, tab, which, **changes):
    row = getattr(plan, tab).get(code=which)
    return submit(client, plan, f"{tab}/{row.pk}/edit/", **changes)


def delete(client, plan, tab, rows):
    """Confirm a deletion, and return what the page warned of."""
    url = f"/plans/{plan.pk}/{tab}/delete/?" + "&".join(f"row={row.pk}" for row in rows)
    before, asked = problem(plan), client.get(url).context
    assert problem(plan) == before
    assert client.post(url, {"revision": plan.revision}).status_code == 302
    return asked["effects"]
