"""Uploads that another version of Timetabler left in the broker."""

import pickle

import pytest
from django.core.cache import caches

from tests.imports.pages import confirm, preview
from timetabler.imports.changes import Preview

LEFT_BEHIND = {
    "a module that has gone": b"ctimetabler.tables.gone\nReading\n.",
    "a class that has moved": b"ctimetabler.imports.changes\nMoved\n.",
    "a class without its newer fields": pickle.dumps(Preview.__new__(Preview)),
    "another version's mark": pickle.dumps(("another", Preview(0, []))),
}


@pytest.mark.parametrize("pickled", LEFT_BEHIND.values(), ids=LEFT_BEHIND)
@pytest.mark.parametrize("part", ["preview", "staged"])
def test_the_user_is_asked_to_upload_again(owner, plan, held, part, pickled):
    page = preview(owner, plan, enrolments="student,exam\ns9,ART1\n")
    [key] = [key for key in held() if key.endswith(part)]
    caches["uploads"]._cache[key] = pickled
    assert "Upload them again." in confirm(owner, page).text
    assert not plan.uploads.exists()
    assert not plan.students.filter(code="s9").exists()
