"""Names and addresses for the students of the small plan, and looking for traces of them."""

import re
import zlib

from django.apps import apps

from tests.imports.pages import confirm, preview, submit

# Their surnames are in the opposite order to their codes.
PEOPLE = """Student ID,Name,Email
s1,"Zwicky, Ottoline",ozw@students.example.edu
s2,Yusra Quennell,yqu@students.example.edu
s3,Björn Ölander,bol@students.example.edu
s4,Xanthe Abara,xab@students.example.edu
"""
TRACES = re.compile("Zwicky|Ottoline|Quennell|lander|Xanthe|Abara|students\\.example", re.I)


def ticked(client, page, *boxes):
    """Tick these boxes, or else both, on every file that has them."""
    boxes = boxes or ("keep_names", "keep_addresses")
    forms = page.context["forms"]
    return submit(
        client, page, **{f"f{each.number}_{box}": "on" for each in forms for box in boxes}
    )


def keep(client, plan, text=PEOPLE, name="list.csv"):
    data = text.encode() if isinstance(text, str) else text
    page = confirm(client, ticked(client, preview(client, plan, {name: data})))
    assert "Imported." in page.text, page.text
    plan.refresh_from_db()
    return page


def held(plan):
    return {each.code: (each.name, each.surname, each.address) for each in plan.contacts.all()}


def models_with_traces():
    """Name the models that hold a name or an address in any field, packed or not."""
    found = set()
    for model in apps.get_models():
        for row in model.objects.values_list():
            if any(TRACES.search(_as_text(value)) for value in row):
                found.add(model.__name__)
    return found


def _as_text(value):
    if isinstance(value, bytes | memoryview) and value:
        return zlib.decompress(bytes(value)[1:]).decode()
    return str(value)
