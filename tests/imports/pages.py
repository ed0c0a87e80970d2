"""Going through an upload as a browser would."""

from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.fields, self.select = {}, None

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "select":
            self.select = given["name"]
        elif tag == "option" and ("selected" in given or self.select not in self.fields):
            self.fields[self.select] = given["value"]
        elif tag == "input" and given.get("type") not in ("checkbox", "radio"):
            self.fields[given["name"]] = given.get("value", "")
        elif tag == "input" and "checked" in given:
            self.fields[given["name"]] = given.get("value", "on")


def form_fields(page):
    """What the page's forms would send if nothing were touched."""
    parser = _Fields()
    parser.feed(page)
    return parser.fields


def preview(client, plan, files=None, **tables):
    files = (files or {}) | {f"{name}.csv": text.encode() for name, text in tables.items()}
    sent = [SimpleUploadedFile(name, data) for name, data in files.items()]
    return client.post(f"/plans/{plan.pk}/upload/", {"tables": sent}, follow=True)


def submit(client, page, **changes):
    """`f0_table="rooms"` sets that field of the first file, and None unticks a box."""
    fields = form_fields(page.text) | {k.replace("_", "-", 1): v for k, v in changes.items()}
    sent = {name: value for name, value in fields.items() if value is not None}
    return client.post(f"{page.request['PATH_INFO']}submit/", sent, follow=True)


def confirm(client, page, **changes):
    return submit(client, page, confirm="", **changes)


def upload(client, plan, files=None, **tables):
    page = confirm(client, preview(client, plan, files, **tables))
    plan.refresh_from_db()
    assert "Imported." in page.text, page.text
    return page


def preview_replacing(client, plan, files=None, **tables):
    page = preview(client, plan, files, **tables)
    uses = {f"f{form.number}_use": "replace" for form in page.context["forms"]}
    return submit(client, page, **uses)


def agree(client, page):
    """Import, having ticked the box about what that removes."""
    return confirm(client, page, remove=page.context["preview"].large_removals)


def upload_replacing(client, plan, files=None, **tables):
    page = agree(client, preview_replacing(client, plan, files, **tables))
    plan.refresh_from_db()
    assert "Imported." in page.text, page.text
    return page
