"""Send requests to the installation in TIMETABLER_DATA_DIR, and describe each answer.

`python -m tests.released.browser VISITS` repeats a file of recorded visits and prints the answers.
It knows only addresses, form fields and table names, so that it runs on any release.
"""

import csv
import io
import json
import sqlite3
import sys
import warnings
import zipfile
from datetime import datetime
from html.parser import HTMLParser
from pathlib import Path
from zoneinfo import ZoneInfo

import django
from django.conf import settings
from django.contrib.auth import get_user_model
from django.contrib.auth.tokens import default_token_generator
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection
from django.test import Client
from icalendar import Calendar, vRecur

LONDON = ZoneInfo("Europe/London")
SESSION = "theadministratorsstoredsession00"
LIBRARY_TABLES = ("django_", "auth_", "axes_", "sqlite_")


class Form(HTMLParser):
    """The names of a page's fields, and the values that it sends if nothing is touched."""

    def __init__(self, page):
        super().__init__()
        self.names, self.values = set(), {}
        self.field, self.tag, self.first_option = None, None, False
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        given, self.tag = dict(attrs), tag
        if tag == "option":
            if "selected" in given:
                self.values.setdefault(self.field, [])
                if self.first_option:
                    self.values[self.field].clear()
                self.values[self.field].append(given["value"])
            elif self.first_option and self.field not in self.values:
                self.values[self.field] = [given.get("value", "")]
            return
        if tag not in ("input", "select", "textarea", "button"):
            return
        self.field = given.get("name")
        if self.field in (None, "csrfmiddlewaretoken"):
            return
        self.names.add(self.field)
        self.first_option = tag == "select" and "multiple" not in given
        if tag == "input" and given.get("type") in ("checkbox", "radio"):
            if "checked" in given:
                self.values.setdefault(self.field, []).append(given.get("value", "on"))
        elif tag == "input" and given.get("type") != "file":
            self.values[self.field] = [given.get("value") or ""]

    def handle_data(self, data):
        if self.tag == "textarea":
            self.values[self.field] = [data.strip()]

    def handle_endtag(self, tag):
        self.tag = None


def stored_rows():
    with connection.cursor() as cursor:
        return {
            table: cursor.execute(f"SELECT * FROM {table}").fetchall()
            for table in connection.introspection.table_names()
            if not table.startswith(LIBRARY_TABLES)
        }


def scores():
    query = "SELECT id, snapshot_id, hard, cost FROM timetables_timetable"
    with connection.cursor() as cursor:
        return set(cursor.execute(query).fetchall())


def read_csv(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def contents(media_type, body):
    """What other programs read from a download: its tables by name, or its lines."""
    if media_type == "text/csv":
        return {"tables": {"download": read_csv(body)}}
    if media_type == "application/zip":
        archive = zipfile.ZipFile(io.BytesIO(body))
        return {"tables": {Path(n).name: read_csv(archive.read(n)) for n in archive.namelist()}}
    if media_type == "text/calendar":
        return {"lines": calendar_lines(body)}
    return {}


def calendar_lines(body):
    """A feed's entries as the release wrote them: on London's clock, each with one weekly rule."""
    series = {}
    for event in Calendar.from_ical(body).events:
        series.setdefault(event["uid"].partition("_")[0], []).append(event)
    lines = []
    for first, *later in series.values():
        if isinstance(first.start, datetime):
            start, end = first.start.astimezone(LONDON), first.end.astimezone(LONDON)
            first.start, first.end = start, end
            if later:
                last = later[-1]
                weeks = (last.start.astimezone(LONDON).date() - start.date()).days // 7
                weeks += last.get("rrule", {"COUNT": [1]})["COUNT"][0]
                first["rrule"] = vRecur(freq="weekly", count=weeks)
            elif "rrule" in first:
                first["rrule"].pop("BYDAY", None)
        lines += first.to_ical().decode().splitlines()
    kept = ("UID", "DTSTART;", "DTEND;", "SUMMARY", "LOCATION", "RRULE", "SEQUENCE")
    return [line for line in lines if line.startswith(kept)]


class Browser:
    """The administrator's browser. Each visit begins on the data as they were when it was made."""

    def __init__(self):
        connection.ensure_connection()
        self.untouched = sqlite3.connect(":memory:")
        connection.connection.backup(self.untouched)
        self.client = Client(HTTP_HOST="localhost", raise_request_exception=False)
        self.begin_visit()

    def begin_visit(self):
        connection.ensure_connection()
        self.untouched.backup(connection.connection)
        self.client.cookies.clear()
        self.client.cookies[settings.SESSION_COOKIE_NAME] = SESSION

    def send(self, request):
        """Follow redirects, and describe the last answer and what the request stored."""
        if "sql" in request:
            with connection.cursor() as cursor:
                cursor.execute(request["sql"])
            return {}
        if "get" in request:
            return self._describe(self.client.get(self._address(request["get"]), follow=True))
        fields = dict(request["fields"])
        if request.get("with_the_page's_fields"):
            fields = self.form.values | fields
        for field, files in request.get("files", {}).items():
            fields[field] = [SimpleUploadedFile(n, text.encode()) for n, text in files.items()]
        rows_before, scores_before = stored_rows(), scores()
        response = self.client.post(self._address(request["post"]), fields, follow=True)
        rows = stored_rows()
        return self._describe(response) | {
            "accepted": bool(response.redirect_chain),
            "written": sorted(table for table in rows if rows[table] != rows_before[table]),
            "scores": [list(row) for row in sorted(scores() - scores_before)],
        }

    def _address(self, address):
        """An upload's address and a reset link are different each time."""
        if "{reset}" in address:
            user = get_user_model().objects.get(pk=1)
            return address.replace("{reset}", default_token_generator.make_token(user))
        return address.replace("{here}", self.here) if "{here}" in address else address

    def _describe(self, response):
        with warnings.catch_warnings(action="ignore"):  # of reading an event stream whole
            self.body = b"".join(response)
        self.here = response.request["PATH_INFO"]
        media_type = response["Content-Type"].partition(";")[0]
        self.form = Form(self.body.decode() if media_type == "text/html" else "")
        return {
            "status": response.status_code,
            "type": media_type,
            "at_sign_in": self.here == "/sign-in/",
            "fields": sorted(self.form.names),
            **contents(media_type, self.body),
        }


if __name__ == "__main__":
    django.setup()
    call_command("migrate", verbosity=0)
    browser = Browser()
    for line in Path(sys.argv[1]).read_text().splitlines():
        step = json.loads(line)
        if step["first"]:
            browser.begin_visit()
        print(json.dumps(browser.send(step["request"])))
